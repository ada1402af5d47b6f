#include "format/stages/stage_table.h"

#include <string.h>

#include "format/table/dialect.h"

#define NO_COLUMN    SIZE_MAX
#define LONGEST_SLIP 4 /* a first line this short is a mistyped stage, not a title */

struct columns {
    size_t start, duration, stage;
};

static size_t find_column(const struct cells *heading, const char *const *names)
{
    for (; *names; names++) {
        for (size_t i = 0; i < heading->filled; i++) {
            g_autofree char *name = g_ascii_strdown(heading->at[i].text, -1);
            if (g_str_equal(g_strdelimit(name, " ", '_'), *names))
                return i;
        }
    }
    return NO_COLUMN;
}

/* Returns whether the row is a heading, or a title above one. */
static bool find_columns(const struct cells *row, struct columns *columns)
{
    *columns = (struct columns){
        find_column(row, (const char *[]){"start_s", "onset_s", "time_s", "start", "onset", "time",
                                          "seconds", NULL}),
        find_column(row, (const char *[]){"duration_s", "duration", NULL}),
        find_column(row, (const char *[]){"stage", "sleep_stage", "description", "annotation",
                                          "label", "text", NULL}),
    };
    enum stage stage;
    if (columns->stage != NO_COLUMN ||
        (row->filled == 1 && row->at->kind == CELL_TEXT && !stage_parse(row->at->text, &stage) &&
         strlen(row->at->text) > LONGEST_SLIP))
        return true;
    *columns = row->filled > 1 ? (struct columns){0, NO_COLUMN, 1}
                               : (struct columns){NO_COLUMN, NO_COLUMN, 0};
    return false;
}

static bool take_seconds(const struct cells *row, size_t column, double *seconds)
{
    if (column == NO_COLUMN)
        return true;
    const struct cell *cell = cells_get(row, column);
    *seconds = cell->value;
    return cell->kind == CELL_NUMBER && cell->value >= 0 && cell->value <= STREAM_MAX_SECONDS;
}

static bool take_row(const struct infile *file, const struct cells *row, struct columns columns,
                     GArray *spans, GError **error)
{
    struct stage_span span = {(double)spans->len * EPOCH_S, 0, STAGE_UNSCORED};
    const struct cell *stage = cells_get(row, columns.stage);
    if (spans->len == STAGE_TABLE_MAX_ROWS)
        return infile_fail(file, error, "over %d stages; split the list", STAGE_TABLE_MAX_ROWS);
    if (!take_seconds(row, columns.start, &span.start_s) ||
        !take_seconds(row, columns.duration, &span.duration_s))
        return infile_fail(file, error,
                           "expected seconds from the recording's start and a stage, as in 30,N2 "
                           "under the heading start_s,stage");
    if (stage->kind == CELL_NUMBER)
        return infile_fail(file, error,
                           "labs number the stages differently; write W, N1, N2, N3, R or ?");
    if (stage->kind > CELL_MISSING && !stage_parse(stage->text, &span.stage)) {
        g_autofree char *text = dialect_to_utf8(stage->text);
        return infile_fail(file, error, "\"%.40s\" is no stage; write W, N1, N2, N3, R or ?", text);
    }
    g_array_append_val(spans, span);
    return true;
}

static bool read_rows(struct infile *file, struct dialect dialect, struct cells *row, GArray *spans,
                      GError **error)
{
    struct columns columns = {.stage = NO_COLUMN};
    GError *problem = NULL;
    for (const char *line; (line = infile_line(file, &problem));) {
        cells_split(row, line, dialect);
        if (row->filled == 0 || line_comment(line) || g_str_has_prefix(line, "sep="))
            continue;
        if (columns.stage == NO_COLUMN && find_columns(row, &columns))
            continue;
        if (!take_row(file, row, columns, spans, error))
            return false;
    }
    return !pass_on(problem, error);
}

/* The last line ahead shows the separator, since a title may hold any. */
static struct dialect find_dialect(char **lines)
{
    struct dialect dialect = {',', '.'};
    for (; *lines; lines++) {
        const char *line = g_strstrip(*lines);
        if (!*line || line_comment(line))
            continue;
        const char *mark = strpbrk(line, ";\t|");
        if (mark)
            dialect.separator = *mark;
        else if (strchr(line, ','))
            dialect = (struct dialect){',', '.'};
        else if (g_ascii_isdigit(*line) && strchr(line, ' '))
            dialect.separator = ' ';
        for (const char *comma = line; mark && (comma = strchr(comma + 1, ','));) {
            if (g_ascii_isdigit(comma[-1]) && g_ascii_isdigit(comma[1]))
                dialect.decimal_mark = ',';
        }
    }
    return dialect;
}

bool stage_table_read(struct infile *file, GArray *spans, GError **error)
{
    if (!infile_begin_text(file, error))
        return false;
    g_auto(GStrv) lines = dialect_peek_lines(file, error);
    if (!lines)
        return false;
    struct cells *row = cells_new();
    bool ok = read_rows(file, find_dialect(lines), row, spans, error);
    cells_free(row);
    return ok;
}
