/* Reads the rows of a table of stages. */
#include <string.h>

#include "base/encoding.h"
#include "base/local_time.h"
#include "format/stages/stage_clock.h"
#include "format/stages/stage_layout.h"
#include "format/table/dialect.h"

#define MNE_ORIGIN "orig_time :"

struct table {
    struct scoring *scoring;
    struct infile *file;
    struct stage_layout layout;
    struct stage_clock clock;
    struct cells *row;
    double last_end_s, first_epoch;
    size_t other_events;
    char *first_other_event;
};

static const struct cell *cell_at(const struct table *table, size_t column)
{
    return cells_get(table->row, column);
}

static bool take_duration(const struct cell *cell, double *duration_s)
{
    if (cell->kind <= CELL_MISSING)
        return true;
    *duration_s = cell->kind == CELL_STAMP ? cell->stamp.clock_s : cell->value;
    return (cell->kind == CELL_NUMBER || cell->kind == CELL_STAMP) && *duration_s >= 0 &&
           *duration_s <= STREAM_MAX_SECONDS;
}

/* Luna's end may also be +30, "..." for the next start, or "." for none. */
static bool take_end(struct table *table, const struct cell *cell, struct stage_span *span)
{
    if (g_str_equal(cell->text, "..."))
        span->duration_s = UNTIL_THE_NEXT;
    if (cell->kind <= CELL_MISSING || cell->text[strspn(cell->text, ".")] == '\0')
        return table->layout.start != NO_COLUMN;
    if (*cell->text == '+' && table->layout.start != NO_COLUMN)
        return take_duration(cell, &span->duration_s);
    double length_s;
    if (!stage_clock_read(&table->clock, cell, &table->last_end_s, &length_s))
        return false;
    table->last_end_s += length_s;
    span->duration_s = table->last_end_s - span->start_s;
    return span->duration_s > 0 || (span->duration_s == 0 && table->layout.start != NO_COLUMN);
}

/* Epochs count from 1, unless the first is 0. */
static bool take_line_number(struct table *table, struct stage_span *span)
{
    const struct cell *epoch = cell_at(table, table->layout.epoch);
    table->scoring->has_no_times = true;
    span->start_s = table->scoring->spans->len;
    if (table->layout.epoch == NO_COLUMN)
        return true;
    if (table->scoring->spans->len == 0)
        table->first_epoch = epoch->value != 0;
    span->start_s = epoch->value - table->first_epoch;
    return epoch->kind == CELL_NUMBER && span->start_s >= 0 && span->start_s <= SCORING_MAX_SPANS;
}

static bool take_times(struct table *table, struct stage_span *span)
{
    const struct stage_layout *layout = &table->layout;
    if (layout->start == NO_COLUMN && layout->end == NO_COLUMN && layout->duration == NO_COLUMN)
        return take_line_number(table, span);
    span->start_s = table->last_end_s;
    if (layout->start != NO_COLUMN &&
        !stage_clock_read(&table->clock, cell_at(table, layout->start), &span->start_s,
                          &span->duration_s))
        return false;
    if (layout->duration == NO_COLUMN)
        return layout->end == NO_COLUMN || take_end(table, cell_at(table, layout->end), span);
    bool ok = take_duration(cell_at(table, layout->duration), &span->duration_s);
    table->last_end_s = span->start_s + (span->duration_s > 0 ? span->duration_s : EPOCH_S);
    return ok;
}

static bool take_number(struct table *table, const struct cell *cell, enum stage *stage,
                        GError **error)
{
    struct scoring *scoring = table->scoring;
    scoring->has_numbers = true;
    if (scoring->numbers.count == 0)
        return infile_fail(table->file, error,
                           "labs number the stages differently; say what the numbers mean, as in "
                           "--stage-numbers " STAGE_NUMBERS_EXAMPLE);
    return stage_numbers_find(&scoring->numbers, cell->value, stage) ||
           infile_fail(table->file, error,
                       "%.20s has no meaning as a stage; add it to --stage-numbers, with ? if it "
                       "means unscored",
                       cell->text);
}

static bool take_row(struct table *table, GError **error)
{
    struct stage_span span = {.stage = STAGE_UNSCORED};
    const struct cell *stage = cell_at(table, table->layout.stage);
    bool is_other = !stage_parse(stage->text, &span.stage);
    if (stage->kind == CELL_NUMBER &&
        (!table->layout.has_other_events || !table->layout.has_words)) {
        if (!take_number(table, stage, &span.stage, error))
            return false;
    } else if (is_other && table->layout.has_other_events) {
        if (table->other_events++ == 0)
            table->first_other_event = encoding_to_utf8(stage->text, FALLBACK_WINDOWS);
        return true;
    } else if (is_other && stage->kind > CELL_MISSING) {
        g_autofree char *text = encoding_to_utf8(stage->text, FALLBACK_WINDOWS);
        return infile_fail(table->file, error, "\"%.40s\" is no stage; write W, N1, N2, N3, R or ?",
                           text);
    }
    if (!take_times(table, &span))
        return infile_fail(table->file, error,
                           "expected seconds from the recording's start and a stage, as in 30,N2 "
                           "under the heading start_s,stage");
    return scoring_add(table->scoring, span, table->file->name, error);
}

/* MNE's onsets count from this time. */
static void take_origin(struct table *table, const char *comment)
{
    const char *origin = comment ? strstr(comment, MNE_ORIGIN) : NULL;
    if (!origin)
        return;
    g_autofree char *text = g_strdup(origin + strlen(MNE_ORIGIN));
    text[strcspn(text, ",;\"\t")] = '\0';
    table->clock.shift_s =
        scoring_shift_s(table->scoring, table->file->name, local_time_from_iso(g_strstrip(text)));
}

static bool read_rows(struct table *table, GError **error)
{
    GError *problem = NULL;
    size_t lines_seen = 0;
    for (const char *line; (line = infile_line(table->file, &problem));) {
        take_origin(table, line_comment(line));
        if (*line && lines_seen++ >= table->layout.lines_above &&
            stage_layout_split(&table->layout, line, table->row) && !take_row(table, error))
            return false;
    }
    if (table->other_events > 0)
        event_list_notice(table->scoring->notices, 0,
                          "%s: left out %zu row%s with no stage, such as \"%.40s\"",
                          table->file->name, table->other_events,
                          table->other_events == 1 ? "" : "s", table->first_other_event);
    return !pass_on(problem, error);
}

bool scoring_read_table(struct scoring *scoring, struct infile *file, GError **error)
{
    g_auto(GStrv) lines = dialect_peek_lines(file, error);
    if (!lines)
        return false;
    struct table table = {.scoring = scoring,
                          .file = file,
                          .layout = stage_layout_find(lines, file->name, scoring->notices),
                          .clock = {.scoring = scoring, .name = file->name},
                          .row = cells_new()};
    bool ok = read_rows(&table, error);
    cells_free(table.row);
    g_free(table.first_other_event);
    return ok;
}
