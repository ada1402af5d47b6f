#include "source/sketch.h"

#include <string.h>

#include "base/number.h"
#include "format/table/dialect.h"
#include "format/table/rows.h"
#include "source/sketch_scale.h"
#include "source/stale.h"

#define NO_VALUE       INT32_MIN /* beyond every channel's counts, so a lost sample */
#define LARGEST_TIME_S 4e12
#define CLOCK_SLACK    1.05

#define SIFT_EVERY_US  250000
#define LEAST_IN_NOISE 40

struct sketch {
    char *name, *columns_option;
    struct layout layout;
    struct rows rows;
    GArray *doubts; /* notices of the latest understanding */

    const struct column *columns[FRAME_MAX_COUNTS]; /* one for each channel */
    struct channel channels[FRAME_MAX_COUNTS];
    size_t channel_count;
    double rate_hz; /* 0 until described */

    double last_index, most_index, periods;
    int64_t first_us;
    bool told_of_odd_line, told_of_extras, told_of_range, told_of_digits, told_of_change;
};

struct sketch *sketch_new(const char *name, const char *columns)
{
    struct sketch *sketch = g_new0(struct sketch, 1);
    sketch->name = g_strdup(name);
    sketch->columns_option = g_strdup(columns);
    sketch->doubts = event_list_new();
    return sketch;
}

void sketch_free(struct sketch *sketch)
{
    if (!sketch)
        return;
    rows_clear(&sketch->rows);
    layout_clear(&sketch->layout);
    g_array_unref(sketch->doubts);
    g_free(sketch->columns_option);
    g_free(sketch->name);
    g_free(sketch);
}

static void rewind_lines(struct sketch *sketch)
{
    const struct column *index = sketch->layout.index;
    rows_begin(&sketch->rows, NULL, &sketch->layout);
    sketch->last_index = NAN;
    sketch->most_index = index ? floor(index->most / index->step) : 0;
    sketch->periods = 0;
}

/* A garbled digit must not open a gap, so no more can be missed than there has been time for. */
static int32_t count_missed(struct sketch *sketch, int64_t arrival_us)
{
    const struct column *counter = sketch->layout.index;
    double index = sketch->rows.index, missed = index - sketch->last_index - 1;
    sketch->first_us = sketch->periods++ == 0 ? arrival_us : sketch->first_us;
    sketch->last_index = isnan(index) ? sketch->last_index + 1 : index;
    if (isnan(missed))
        return 0;
    if (missed < -1 && counter->wraps > 0)
        missed += sketch->most_index - floor(counter->least / counter->step) + 1;
    double elapsed_s = (double)(arrival_us - sketch->first_us) * 1e-6;
    double room = sketch->rate_hz > 0
                      ? (elapsed_s + 0.1) * sketch->rate_hz * CLOCK_SLACK - sketch->periods
                      : 16;
    missed = missed > 0 && missed <= fmin(room, INT32_MAX) ? missed : 0;
    sketch->periods += missed;
    return (int32_t)missed;
}

/* A line that is not whole is passed over: a time or a counter shows whether it was a sample. */
static bool time_line(struct sketch *sketch, const char *line, struct frame *frame)
{
    const struct rows *rows = &sketch->rows;
    if (rows_take_line(&sketch->rows, line) != ROW_SAMPLE || rows->is_flawed)
        return false;
    double time_s = sketch->layout.time ? rows->time * sketch->layout.time->unit_s : NAN;
    *frame = (struct frame){.arrival_us = frame->arrival_us,
                            .has_stamp = fabs(time_s) < LARGEST_TIME_S,
                            .missed = count_missed(sketch, frame->arrival_us),
                            .status = rows->is_lead_off ? SAMPLE_LOST : (uint8_t)rows->status};
    frame->stamp_us = frame->has_stamp ? llround(time_s * 1e6) : 0;
    return true;
}

static bool understand(struct sketch *sketch, char **lines, const double *arrivals_s,
                       GError **error)
{
    struct first_lines first = {lines, arrivals_s, sketch->name, sketch->columns_option};
    rows_clear(&sketch->rows);
    layout_clear(&sketch->layout);
    g_array_set_size(sketch->doubts, 0);
    bool ok = layout_from_lines(&sketch->layout, &first, sketch->doubts, error);
    if (ok)
        rewind_lines(sketch);
    return ok;
}

/*
 * Understands the survey's lines, and makes frames of those that are samples. It can be done again
 * when there are more. Afterwards, the next line to take is the survey's first.
 */
static bool sketch_understand(struct sketch *sketch, struct survey *survey, GError **error)
{
    struct survey_item *items = (struct survey_item *)survey->items->data;
    g_autofree const char **lines = g_new0(const char *, survey->items->len + 1);
    g_autofree double *arrivals_s = g_new0(double, survey->items->len + 1);
    for (guint i = 0, count = 0; i < survey->items->len; i++) {
        lines[count] = survey_line(&items[i]);
        arrivals_s[count] = (double)items[i].frame.arrival_us * 1e-6;
        count += lines[count] != NULL;
    }
    bool ok = understand(sketch, (char **)lines, arrivals_s, error);
    for (guint i = 0; i < survey->items->len; i++) {
        if (survey_line(&items[i]))
            items[i].kind = ok && time_line(sketch, items[i].text, &items[i].frame) ? SURVEY_FRAME
                                                                                    : SURVEY_LINE;
    }
    survey_count_frames(survey);
    if (ok)
        rewind_lines(sketch);
    return ok;
}

void sketch_assume_plain_lines(struct sketch *sketch)
{
    understand(sketch, (char *[]){"0", NULL}, &(double){0}, NULL);
}

/* One constant may be an electrode that is railed for now. A pair round the signals is an axis. */
static void leave_out_axis(struct layout *layout)
{
    struct column *low = NULL, *high = NULL, *end = layout->columns + layout->column_count;
    double least = INFINITY, most = -INFINITY;
    for (struct column *column = layout->columns; column < end; column++) {
        if (column->role != ROLE_SIGNAL || column->is_settled)
            continue;
        if (column->is_spare_input) {
            low = low && low->first <= column->first ? low : column;
            high = high && high->first >= column->first ? high : column;
        } else {
            least = fmin(least, column->least);
            most = fmax(most, column->most);
        }
    }
    bool is_pair = low && low != high && low->first < most && high->first > least;
    for (struct column *column = layout->columns; least < most && column < end; column++) {
        if (column->role == ROLE_SIGNAL && column->is_spare_input &&
            (column->hint == HINT_LIMIT || (is_pair && (column == low || column == high)))) {
            column->use = ROLE_IGNORED;
            column->why_unused = "constant";
        }
    }
}

/* Those that do not move come last, as commands take the first channel unless told otherwise. */
static bool list_channels(struct sketch *sketch, GError **error)
{
    const struct layout *layout = &sketch->layout;
    size_t count = layout->column_count;
    for (size_t i = 0; i < 2 * count; i++) {
        const struct column *column = &layout->columns[i < count ? i : i - count];
        if (column->use != ROLE_SIGNAL || column->is_spare_input != (i >= count))
            continue;
        if (sketch->channel_count == FRAME_MAX_COUNTS)
            return fail(error,
                        "%s: sends more than the limit of %d signals; choose among them with "
                        "--columns, such as --columns signal:%d",
                        sketch->name, FRAME_MAX_COUNTS, FRAME_MAX_COUNTS);
        sketch_scale_choose(layout, column, &sketch->channels[sketch->channel_count]);
        sketch->columns[sketch->channel_count++] = column;
    }
    return sketch->channel_count > 0 ||
           fail(error,
                "%s: its lines hold no signal, only times, counters or text; if they do, say "
                "where with --columns, such as --columns skip,signal",
                sketch->name);
}

bool sketch_describe(struct sketch *sketch, double given_hz, double measured_hz,
                     struct frame_layout *layout, struct stream_info *info, GArray *notices,
                     GError **error)
{
    leave_out_axis(&sketch->layout);
    if (!list_channels(sketch, error))
        return false;
    const struct column *time = sketch->layout.time;
    double claimed_hz = sketch->layout.claimed_rate_hz;
    sketch->rate_hz = given_hz > 0 ? given_hz : claimed_hz > 0 ? claimed_hz : measured_hz;
    layout->count = sketch->channel_count;
    layout->lead = 1;
    layout->known = (1U << layout->count) - 1;
    layout->has_whole_counts = true;
    layout->stamp_tick_s = time ? pow(10, -time->decimals) * time->unit_s : 0;
    for (size_t i = 0; i < layout->count; i++) {
        layout->slots[i] = i;
        layout->channels[i] = sketch->channels[i];
        layout->channels[i].rate_hz = sketch->rate_hz;
    }
    for (guint i = 0; i < sketch->doubts->len; i++)
        event_list_notice(notices, 0, "%s", g_array_index(sketch->doubts, struct event, i).text);
    layout_describe(&sketch->layout, sketch->name, info, notices);
    return true;
}

static bool is_news(bool *was_told)
{
    bool is_new = !*was_told;
    *was_told = true;
    return is_new;
}

static int32_t count_of(struct sketch *sketch, size_t at, GArray *notices)
{
    const struct column *column = sketch->columns[at];
    const struct channel *channel = &sketch->channels[at];
    bool is_count = column->scale || column->per_raw != 0;
    const struct cell *cell = rows_number(&sketch->rows, column - (column->per_raw != 0));
    if (!cell)
        return NO_VALUE;
    double exact = is_count ? cell->value : (cell->value - channel->offset) / channel->gain;
    double count = rint(exact);
    if (count < channel->count_min || count > channel->count_max) {
        if (is_news(&sketch->told_of_range))
            event_list_tell(notices, EVENT_WARNING,
                            "%s: \"%s\" reached %s, far beyond its first seconds; such values "
                            "count as lost unless --columns makes room, as in signal:max=%s",
                            sketch->name, channel->label, number_general(cell->value).text,
                            number_general(pow(10, ceil(log10(2 * fabs(cell->value) + 1)))).text);
        return NO_VALUE;
    }
    if (fabs(exact - count) > 1e-3 && is_news(&sketch->told_of_digits))
        event_list_notice(notices, 0,
                          "%s: \"%s\" is kept in steps of %s, so values such as %s are rounded",
                          sketch->name, channel->label, number_general(channel->gain).text,
                          number_general(cell->value).text);
    return (int32_t)count;
}

static void watch_constants(struct sketch *sketch, GArray *notices)
{
    const struct layout *layout = &sketch->layout;
    for (size_t i = 0; i < layout->column_count && !sketch->told_of_change; i++) {
        const struct column *column = &layout->columns[i];
        const struct cell *cell = rows_number(&sketch->rows, column);
        if (column->role == ROLE_SIGNAL && column->use != ROLE_SIGNAL && cell &&
            cell->value != column->first && is_news(&sketch->told_of_change))
            event_list_tell(notices, EVENT_WARNING,
                            "%s: column %zu was left out as a constant, but now it changes; to "
                            "record it, start again with signal for it in --columns",
                            sketch->name, i + 1);
    }
}

bool sketch_take_line(struct sketch *sketch, const char *line, struct frame *frame, GArray *notices)
{
    bool is_sample = time_line(sketch, line, frame);
    if (sketch->rows.odd_lines > 0 && is_news(&sketch->told_of_odd_line))
        event_list_notice(notices, 0, "%s: lines such as %s do not fit the others, and are skipped",
                          sketch->name, sketch->rows.first_odd_line);
    if (!sketch->told_of_extras)
        sketch->told_of_extras = rows_tell_of_extras(&sketch->rows, sketch->name, notices);
    if (!is_sample)
        return false;
    frame->present = (uint16_t)((1U << sketch->channel_count) - 1);
    for (size_t i = 0; i < sketch->channel_count; i++)
        frame->whole_counts[i] = count_of(sketch, i, notices);
    watch_constants(sketch, notices);
    return true;
}

const char *sketch_next_marker(struct sketch *sketch)
{
    return sketch->rows.kind == ROW_NONE ? NULL : rows_next_marker(&sketch->rows);
}

/* Greetings have numbers in them too, so only understood lines can show which ones are stale. */
static bool sift(struct line_survey *lines, GError **error)
{
    struct survey *survey = lines->survey;
    if (!sketch_understand(lines->sketch, survey, error))
        return false;
    size_t frames = survey->frames;
    if (!lines->has_dropped_stale)
        stale_drop(survey, 0, 0);
    lines->has_dropped_stale = true;
    return survey->frames == frames || sketch_understand(lines->sketch, survey, error);
}

static void keep_last_bytes(struct line_survey *lines, const uint8_t *bytes, size_t length)
{
    size_t fresh = MIN(length, LINE_SURVEY_KEPT_BYTES);
    size_t old = MIN(lines->last_byte_count, LINE_SURVEY_KEPT_BYTES - fresh);
    memmove(lines->last_bytes, lines->last_bytes + lines->last_byte_count - old, old);
    memcpy(lines->last_bytes + old, bytes + length - fresh, fresh);
    lines->last_byte_count = old + fresh;
    lines->last_bytes[lines->last_byte_count] = '\0';
}

void line_survey_watch(struct line_survey *lines, const uint8_t *bytes, size_t length,
                       int64_t time_us)
{
    keep_last_bytes(lines, bytes, length);
    if (!survey_has_enough_lines(lines->survey) || time_us < lines->sifted_us + SIFT_EVERY_US)
        return;
    lines->sifted_us = time_us;
    g_autoptr(GError) problem = NULL;
    lines->has_enough = sift(lines, &problem) ? survey_has_enough_lines(lines->survey)
                                              : problem->code == ERROR_USAGE;
}

static bool has_lines(const struct survey *survey)
{
    for (guint i = 0; i < survey->items->len; i++) {
        if (survey_line(&g_array_index(survey->items, struct survey_item, i)))
            return true;
    }
    return false;
}

bool line_survey_end(struct line_survey *lines, const char *name, GError **error)
{
    g_autoptr(GError) problem = NULL;
    bool is_understood = sift(lines, &problem);
    /* Noise has a digit between two line ends now and then. */
    if ((!is_understood || lines->survey->frames < LEAST_IN_NOISE) &&
        dialect_is_garbled(lines->last_bytes, lines->last_byte_count))
        return fail(error,
                    "%s: its bytes are no text, as at a wrong baud rate; give --baud the speed in "
                    "the sketch's Serial.begin(), or name another --device",
                    name);
    if (is_understood || has_lines(lines->survey))
        return !pass_on(g_steal_pointer(&problem), error);
    g_autofree char *quoted = dialect_quote(lines->last_bytes);
    return fail(error,
                "%s: sends text such as %s, but no whole lines of up to 500 characters; end each "
                "sample with Serial.println()",
                name, quoted);
}
