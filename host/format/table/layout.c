/* Finds the rows among titles and messages, and the header above them. */
#include "format/table/layout.h"

#include <string.h>

#include "base/number.h"

#define MOST_TITLE_LINES 20

struct head {
    char **lines;
    struct cells *cells;
    struct layout *layout;
};

static struct cells *split(const struct head *head, const char *line)
{
    cells_split(head->cells, line, head->layout->dialect);
    return head->cells;
}

static bool has_values(const struct head *head, const char *line)
{
    const size_t *tally = split(head, line)->tally;
    return !line_comment(line) && tally[CELL_NUMBER] + tally[CELL_LEAD_OFF] > 0;
}

/* The commonest among lines with values. The later wins a tie, as titles come first. */
static size_t find_width(const struct head *head)
{
    g_autofree size_t *votes = g_new0(size_t, TABLE_MAX_COLUMNS + 2);
    size_t width = 0;
    for (char **line = head->lines; *line; line++) {
        if (!has_values(head, *line))
            continue;
        size_t count = head->cells->count;
        votes[count] += !head->cells->tally[CELL_LEAD_OFF];
        width = votes[count] >= votes[width] ? count : width;
    }
    return width;
}

static void observe_rows(const struct head *head, char **from, size_t width)
{
    struct layout *layout = head->layout;
    memset(layout->columns, 0, width * sizeof *layout->columns);
    for (char **line = from; *line; line++) {
        if (!has_values(head, *line) || head->cells->count != width)
            continue;
        for (size_t i = 0; i < width; i++)
            column_observe(&layout->columns[i], &head->cells->at[i]);
    }
    for (size_t i = 0; i < width; i++) {
        if (column_holds_values(&layout->columns[i]) &&
            (i == 0 || !layout->columns[i].tally[CELL_EMPTY]))
            layout->least_cells = i + 1;
    }
}

/* As pandas names columns: 0,1,2 or ,0,1. */
static bool is_numbered_header(const struct cells *cells)
{
    size_t from = cells->at[0].kind == CELL_EMPTY;
    for (size_t i = from; i < cells->count; i++) {
        if (!g_str_equal(cells->at[i].text, number_short((double)(i - from), 0).text))
            return false;
    }
    return cells->count > (from ? 1 : 3);
}

static bool is_row(const struct head *head, const char *line)
{
    const struct layout *layout = head->layout;
    if (!has_values(head, line))
        return false;
    if (head->cells->tally[CELL_LEAD_OFF])
        return true;
    for (size_t i = 0; i < layout->column_count; i++) {
        if (column_holds_values(&layout->columns[i]) &&
            cells_get(head->cells, i)->kind == CELL_TEXT)
            return false;
    }
    return head->cells->filled >= layout->least_cells &&
           !(line == head->lines[0] && is_numbered_header(head->cells));
}

static bool is_unit_row(const struct cells *cells)
{
    size_t units = 0;
    for (size_t i = 0; i < cells->count; i++) {
        g_autofree char *text = dialect_to_utf8(cells->at[i].text);
        units += column_is_unit(text);
    }
    return units > 0 && 2 * units > cells->tally[CELL_TEXT];
}

/* Above a lone column, a name must be told from a title or a sketch's greeting. */
static bool is_lone_name(const char *text, const struct column *column)
{
    g_autofree char *name = dialect_to_utf8(text);
    const char *pattern = column->decimals > 0 ? "^[^\\s:]+( [^\\s:]+){0,2}$"
                                               : "^((EEG|ECG|EMG|EOG) )?[^\\s:]+( [([].*)?$";
    return g_regex_match_simple(pattern, name, 0, 0) &&
           !g_regex_match_simple("\\d[.,]\\d|^\\d", name, 0, 0) &&
           !strchr(".!=-*", name[strlen(name) - 1]);
}

/* Of "# Format: time,voltage". */
static const char *skip_lead_in(const char *text)
{
    const char *comment = line_comment(text), *colon = comment ? strchr(comment, ':') : NULL;
    return colon ? colon + 1 : comment ? comment : text;
}

/* How well would the line do as the header? 0 for not at all. Leaves it in the cells. */
static int rate_header(const struct head *head, const char *line)
{
    const struct layout *layout = head->layout;
    const char *comment = line_comment(line);
    const struct cells *cells = split(head, *line == '"' ? line : skip_lead_in(line));
    size_t names = cells->tally[CELL_TEXT] + cells->tally[CELL_NUMBER], wanted = 0;
    for (size_t i = 0; i < layout->column_count; i++)
        wanted += column_holds_values(&layout->columns[i]);
    bool lacks_first = cells->at[0].kind == CELL_EMPTY || cells->at[0].kind == CELL_STAMP;
    if (cells->tally[CELL_TEXT] == 0 || strstr(line, ":0x") || cells->filled > TABLE_MAX_COLUMNS ||
        2 * (names + lacks_first) <= wanted || cells->count < layout->least_cells ||
        (comment && (cells->count != layout->column_count || wanted < 2)))
        return 0;
    size_t last = layout->column_count - 1;
    if (last == (cells->at[0].kind == CELL_STAMP) && cells->filled == last + 1)
        return is_lone_name(cells->at[last].text, &layout->columns[last]) ? 6 : 0;
    struct column first = {0};
    g_autofree char *name = dialect_to_utf8(cells->at[0].text);
    column_set_name(&first, name);
    bool starts_well = first.role == ROLE_TIME || first.role == ROLE_INDEX;
    bool fits = cells->filled <= layout->column_count;
    if (!starts_well && !fits && (layout->column_count == 1 || layout->dialect.separator == ' '))
        return 0;
    return 1 + fits + 2 * starts_well + 4 * !cells->tally[CELL_NUMBER];
}

static void take_names(const struct head *head, const char *unit_line)
{
    struct layout *layout = head->layout;
    const struct cells *cells = head->cells;
    layout->column_count = MAX(layout->column_count, cells->filled);
    layout->is_ours = g_ascii_strcasecmp(cells->at[0].text, "time_s") == 0 &&
                      g_ascii_strcasecmp(cells->at[cells->filled - 1].text, "status") == 0 &&
                      layout->columns[cells->filled - 1].tally[CELL_TEXT] > 0;
    for (size_t i = 0; i < cells->filled; i++) {
        g_autofree char *name =
            dialect_to_utf8(layout->is_ours ? cells->at[i].text : skip_lead_in(cells->at[i].text));
        if (layout->is_ours && i > 0 && i + 1 < cells->filled)
            column_set_own_name(&layout->columns[i], name);
        else if (cells->at[i].kind != CELL_STAMP)
            column_set_name(&layout->columns[i], name);
    }
    for (size_t i = 0; unit_line && i < split(head, unit_line)->filled; i++) {
        g_autofree char *unit = dialect_to_utf8(cells->at[i].text);
        if (i < layout->column_count && column_is_unit(unit))
            g_strlcpy(layout->columns[i].unit, g_strstrip(g_strdelimit(unit, "()[]", ' ')),
                      sizeof layout->columns[i].unit);
    }
}

static void find_header(const struct head *head, size_t first_row)
{
    const char *unit_line = NULL, *header = NULL;
    if (first_row > 1 && is_unit_row(split(head, head->lines[first_row - 1])) &&
        rate_header(head, head->lines[first_row - 2]))
        unit_line = head->lines[--first_row];
    int best = 1;
    size_t after_header = first_row;
    for (size_t i = 0; i < first_row; i++) {
        int rating = rate_header(head, head->lines[i]);
        if (rating < best)
            continue;
        best = rating;
        header = head->lines[i];
        after_header = i + 1;
    }
    /* A flawed first row is still a row. */
    while (after_header < first_row && !strpbrk(head->lines[after_header], "0123456789"))
        after_header++;
    head->layout->lines_before = unit_line ? first_row + 1 : after_header;
    if (header && rate_header(head, header))
        take_names(head, unit_line);
}

static double find_claimed_rate(const char *preamble)
{
    g_autoptr(GRegex) pattern = g_regex_new(
        "(?:sampl\\w*[ _]?(?:rate|freq\\w*)|\\b(?:s?rate|fs|sfreq|sampling at|data rate)\\b|"
        "частота дискретизации)(?:[ _]?[([]?hz[)\\]]?)?[ \\t:=~,;\"]*(\\d+(?:[.,]\\d+)?) *(k?)",
        G_REGEX_CASELESS, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    for (g_regex_match(pattern, preamble, 0, &match); g_match_info_matches(match);
         g_match_info_next(match, NULL)) {
        g_autofree char *number = g_strdelimit(g_match_info_fetch(match, 1), ",", '.');
        g_autofree char *kilo = g_match_info_fetch(match, 2);
        int start = 0;
        g_match_info_fetch_pos(match, 0, &start, NULL);
        g_autofree char *before = g_ascii_strdown(preamble + MAX(start - 6, 0), MIN(start, 6));
        if (!strstr(before, "baud") && !strstr(before, "heart") && !strstr(before, "bit"))
            return g_ascii_strtod(number, NULL) * (*kilo ? 1000 : 1);
    }
    return 0;
}

static bool find_marker_header(const struct head *head)
{
    for (size_t i = 0; head->lines[i] && i < MOST_TITLE_LINES; i++) {
        if (g_regex_match_simple("^\\W*onset_s\\W+duration_s", head->lines[i],
                                 G_REGEX_CASELESS | G_REGEX_RAW, 0)) {
            head->layout->lines_before = i + 1;
            return true;
        }
    }
    return false;
}

static bool read_head(const struct head *head, const char *name, GArray *notices, GError **error)
{
    struct layout *layout = head->layout;
    layout->is_marker_list = find_marker_header(head);
    if (layout->is_marker_list)
        return true;
    size_t width = layout->column_count = find_width(head), first_row = 0;
    if (width > TABLE_MAX_COLUMNS)
        return fail(error,
                    "%s: has more than the limit of %d channels; save it with a row for each "
                    "sample and a column for each channel",
                    name, STREAM_MAX_CHANNELS);
    layout->columns = g_new0(struct column, TABLE_MAX_COLUMNS);
    observe_rows(head, head->lines, width);
    g_autoptr(GString) preamble = g_string_new("");
    for (; head->lines[first_row] && !is_row(head, head->lines[first_row]); first_row++) {
        g_autofree char *line = dialect_to_utf8(head->lines[first_row]);
        g_string_append_printf(preamble, "%s\n", line);
    }
    if (!head->lines[first_row])
        return fail(error,
                    "%s: not a recording: its text has no rows of numbers; if it came from a "
                    "port, check the baud rate",
                    name);
    layout->lines_before = first_row;
    observe_rows(head, head->lines + first_row, width);
    find_header(head, first_row);
    layout->claimed_rate_hz = find_claimed_rate(preamble->str);
    layout_assign_roles(layout, preamble->str);
    for (size_t i = 0; i < first_row; i++) {
        if (!g_utf8_validate(head->lines[i], -1, NULL) && rate_header(head, head->lines[i])) {
            event_list_notice(notices, 0,
                              "%s: is not UTF-8, so its code page is a guess; if names look "
                              "wrong, save it as UTF-8",
                              name);
            break;
        }
    }
    return true;
}

bool layout_find(struct layout *layout, struct infile *file, GArray *notices, GError **error)
{
    *layout = (struct layout){.kind = "text table"};
    g_auto(GStrv) lines = dialect_peek_lines(file, error);
    if (!lines || !dialect_find(&layout->dialect, lines, file->name, notices, error))
        return false;
    struct head head = {lines, cells_new(), layout};
    bool ok = read_head(&head, file->name, notices, error);
    cells_free(head.cells);
    return ok;
}

void layout_clear(struct layout *layout)
{
    g_free(layout->columns);
    *layout = (struct layout){0};
}
