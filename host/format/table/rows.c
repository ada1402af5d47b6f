#include "format/table/rows.h"

#define DAY_S 86400.0

void rows_begin(struct rows *rows, struct infile *file, const struct layout *layout)
{
    *rows = (struct rows){.file = file,
                          .layout = layout,
                          .cells = rows->cells ? rows->cells : cells_new(),
                          .lines_to_skip = layout->lines_before};
}

void rows_clear(struct rows *rows)
{
    g_clear_pointer(&rows->cells, cells_free);
}

static const struct cell *cell_of(const struct rows *rows, const struct column *column)
{
    return cells_get(rows->cells, column ? (size_t)(column - rows->layout->columns) : SIZE_MAX);
}

static bool has_other_unit(const struct cell *cell, const struct column *column)
{
    return cell->kind == CELL_NUMBER && cell->unit && cell->unit != column->cell_unit;
}

const struct cell *rows_number(const struct rows *rows, const struct column *column)
{
    const struct cell *cell = cell_of(rows, column);
    return cell->kind == CELL_NUMBER && !rows->is_damaged && !has_other_unit(cell, column) ? cell
                                                                                           : NULL;
}

/* Where the date is missing or unclear, midnight shows as the clock going back. */
static double follow_stamp(struct rows *rows, const struct stamp *stamp)
{
    if (!rows->has_stamp)
        rows->first_stamp = *stamp;
    else if (stamp->day_s != 0 && rows->first_stamp.day_s != 0)
        rows->day_s = stamp->day_s - rows->first_stamp.day_s;
    else if (stamp->clock_s < rows->clock_s - DAY_S / 2)
        rows->day_s += DAY_S;
    rows->has_stamp = true;
    rows->clock_s = stamp->clock_s;
    return rows->day_s + stamp->clock_s - stamp->zone_s;
}

static int parse_status(const char *text)
{
    for (int status = 0; *text && status < SAMPLE_STATUS_COUNT; status++) {
        if (g_ascii_strcasecmp(text, sample_status_name(status)) == 0)
            return status;
    }
    return -1;
}

static void take_row(struct rows *rows)
{
    const struct layout *layout = rows->layout;
    const struct cell *time = cell_of(rows, layout->time),
                      *index = rows_number(rows, layout->index);
    rows->time = NAN;
    if (layout->time && layout->time->tally[CELL_STAMP] > 0) {
        if (time->kind == CELL_STAMP && !rows->is_damaged)
            rows->time = follow_stamp(rows, &time->stamp);
    } else if (rows_number(rows, layout->time)) {
        rows->time = time->value;
    }
    rows->index = index ? index->value : NAN;
    rows->status = parse_status(cell_of(rows, layout->status)->text);
    rows->status = MAX(rows->status, SAMPLE_OK);
    rows->count++;
}

enum line_kind {
    LINE_ROW,
    LINE_FLAWED_ROW,
    LINE_DAMAGED_ROW,
    LINE_MESSAGE
};

/* Is this text, where a number should be, a message or a label such as "Mean"? */
static bool opens_message(const struct cells *cells, size_t at, const struct column *column)
{
    const char *text = cells->at[at].text;
    if (g_ascii_isdigit(text[*text == '-']))
        return false;
    if (cells->tally[CELL_NUMBER] == 0)
        return true;
    return (at == 0 || column->role != ROLE_SIGNAL) && !strpbrk(text, "0123456789");
}

static enum line_kind judge_line(const struct rows *rows)
{
    const struct layout *layout = rows->layout;
    const struct cells *cells = rows->cells;
    if (rows->is_lead_off)
        return LINE_ROW;
    size_t good = 0, bad = 0;
    for (size_t i = 0; i < MIN(cells->count, layout->column_count); i++) {
        const struct column *column = &layout->columns[i];
        const struct cell *cell = &cells->at[i];
        bad += has_other_unit(cell, column);
        good += column->role == ROLE_SIGNAL && cell->kind == CELL_NUMBER;
        if (cell->kind < CELL_STAMP || !column_holds_values(column) || column->role > ROLE_INDEX ||
            (cell->kind == CELL_STAMP && column->role == ROLE_TIME))
            continue;
        if (good + bad == 0 && opens_message(cells, i, column))
            return LINE_MESSAGE;
        bad++;
    }
    bool is_cut = cells->count < layout->least_cells ||
                  (layout->is_ours && !rows->file->line_is_whole &&
                   parse_status(cell_of(rows, layout->status)->text) < 0);
    bool has_more_numbers =
        cells->filled > layout->column_count && cells->at[cells->filled - 1].kind == CELL_NUMBER;
    /* With times, the next whole row shows what is missing. */
    if (is_cut || has_more_numbers)
        return layout->time || layout->index || !rows->file->line_is_whole ? LINE_MESSAGE
                                                                           : LINE_DAMAGED_ROW;
    return bad > 0 ? LINE_FLAWED_ROW : LINE_ROW;
}

bool rows_next(struct rows *rows, GError **error)
{
    for (const char *line; (line = infile_line(rows->file, error));) {
        if (rows->lines_to_skip > 0) {
            rows->lines_to_skip -= *line != '\0';
            continue;
        }
        cells_split(rows->cells, line, rows->layout->dialect);
        if (rows->cells->filled == 0 ||
            (rows->cells->at[0].kind == CELL_TEXT && line_comment(line)))
            continue;
        rows->is_lead_off = rows->cells->tally[CELL_LEAD_OFF] > 0 &&
                            cell_of(rows, rows->layout->status)->kind != CELL_LEAD_OFF;
        enum line_kind kind = judge_line(rows);
        if (kind != LINE_ROW && rows->odd_lines++ == 0)
            rows->first_odd_line = rows->file->line_number;
        if (kind == LINE_MESSAGE)
            continue;
        rows->is_damaged = kind == LINE_DAMAGED_ROW;
        take_row(rows);
        return true;
    }
    return false;
}
