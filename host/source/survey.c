#include "source/survey.h"

#include "base/number.h"
#include "base/text.h"
#include "format/common/device_scale.h"
#include "source/timeline.h"

#define SURVEY_US        2500000
#define MAX_ITEMS        16384 /* for bytes with no times */
#define MAX_UNFRAMED     65536
#define LEAST_FRAMES     10
#define LEAST_SPAN_S     0.5
#define SLOW_HZ          1.0
#define USUAL_RATE_ERROR 0.01

struct survey *survey_new(void)
{
    struct survey *survey = g_new0(struct survey, 1);
    survey->items = g_array_new(FALSE, FALSE, sizeof(struct survey_item));
    survey->texts = g_string_chunk_new(256);
    return survey;
}

void survey_free(struct survey *survey)
{
    if (!survey)
        return;
    g_array_unref(survey->items);
    g_string_chunk_free(survey->texts);
    g_free(survey);
}

void survey_add_frame(struct survey *survey, const struct frame *frame)
{
    struct survey_item item = {SURVEY_FRAME, *frame, NULL};
    g_array_append_val(survey->items, item);
    if (survey->frames++ == 0)
        survey->first_us = frame->arrival_us;
    survey->last_us = frame->arrival_us;
}

void survey_add_text(struct survey *survey, enum survey_kind kind, int64_t time_us,
                     const char *text)
{
    struct survey_item item = {
        kind, {.arrival_us = time_us}, g_string_chunk_insert_const(survey->texts, text)};
    g_array_append_val(survey->items, item);
}

bool survey_is_full(const struct survey *survey)
{
    return survey->items->len >= MAX_ITEMS;
}

bool survey_is_enough(const struct survey *survey, int64_t bytes)
{
    return survey->last_us - survey->first_us >= SURVEY_US ||
           (survey->frames == 0 && bytes > MAX_UNFRAMED);
}

void frame_merge(struct frame *into, const struct frame *from)
{
    for (size_t i = 0; i < FRAME_MAX_COUNTS; i++) {
        if (from->present & 1U << i)
            into->counts[i] = from->counts[i];
    }
    into->present |= from->present;
}

static void add_channel(struct layout *layout, const struct device_channel *from, size_t slot,
                        double rate_hz)
{
    struct channel *channel = &layout->channels[layout->count];
    layout->slots[layout->count++] = slot;
    *channel = (struct channel){.rate_hz = rate_hz, .spans_decades = from->spans_decades};
    text_copy(channel->label, sizeof channel->label, from->label);
    channel_take_device_scale(channel, from);
    layout->lead = 1U << layout->slots[0];
    layout->known |= 1U << slot;
}

void layout_of_fixed_device(struct layout *layout, const struct device *device, double rate_hz)
{
    *layout = (struct layout){0};
    for (size_t i = 0; i < device->channel_count; i++)
        add_channel(layout, &device->channels[i], i, rate_hz > 0 ? rate_hz : device->rate_hz);
}

const struct frame *survey_frame(const struct survey *survey, guint index)
{
    const struct survey_item *item = &g_array_index(survey->items, struct survey_item, index);
    return item->kind == SURVEY_FRAME ? &item->frame : NULL;
}

void survey_drop_frames_before(struct survey *survey, guint index)
{
    survey->first_us = survey_frame(survey, index)->arrival_us;
    guint kept = 0;
    for (guint i = 0; i < index; i++) {
        struct survey_item item = g_array_index(survey->items, struct survey_item, i);
        survey->frames -= item.kind == SURVEY_FRAME;
        if (item.kind == SURVEY_MARKER)
            g_array_index(survey->items, struct survey_item, kept++) = item;
    }
    g_array_remove_range(survey->items, kept, index - kept);
}

/* The mean step of the stamps, leaving out gaps and restarts. */
static double period_by_stamps(const struct survey *survey)
{
    g_autoptr(GArray) steps = g_array_new(FALSE, FALSE, sizeof(double));
    const struct frame *before = NULL, *frame;
    for (guint i = 0; i < survey->items->len; i++) {
        if (!(frame = survey_frame(survey, i)) || !frame->has_stamp)
            continue;
        if (before && frame->stamp_us >= before->stamp_us)
            g_array_append_vals(steps,
                                &(double){(double)(frame->stamp_us - before->stamp_us) * 1e-6}, 1);
        before = frame;
    }
    if (steps->len < LEAST_FRAMES)
        return 0;
    g_array_sort(steps, number_compare);
    double longest_s = 1.499 * g_array_index(steps, double, steps->len / 2) + 0.001, sum_s = 0;
    guint count = 0;
    for (; count < steps->len && g_array_index(steps, double, count) <= longest_s; count++)
        sum_s += g_array_index(steps, double, count);
    return sum_s / count;
}

/* A straight line through arrivals. Reads come in clumps, so the ends alone would mislead. */
struct line {
    double count, sum_s, moment_s, first_s, last_s;
};

static void line_add(struct line *line, double time_s)
{
    line->first_s = line->count > 0 ? line->first_s : time_s;
    line->last_s = time_s;
    line->sum_s += time_s - line->first_s;
    line->moment_s += line->count++ * (time_s - line->first_s);
}

static double line_period_s(const struct line *line, double least_span_s)
{
    double count = line->count;
    if (count < LEAST_FRAMES || line->last_s - line->first_s <= least_span_s)
        return 0;
    return (line->moment_s - (count - 1) / 2 * line->sum_s) / (count * (count * count - 1) / 12);
}

/* Samples may be missing at a pause, so the longest run without one counts, if it is long. */
double survey_period_by_arrivals(const struct survey *survey, guint from)
{
    struct line all = {0}, run = {0}, longest = {0};
    for (guint i = from; i < survey->items->len; i++) {
        const struct frame *frame = survey_frame(survey, i);
        if (!frame)
            continue;
        double time_s = (double)frame->arrival_us * 1e-6;
        if (time_s - run.last_s > TIMELINE_PAUSE_S)
            run = (struct line){0};
        line_add(&all, time_s);
        line_add(&run, time_s);
        if (run.last_s - run.first_s > longest.last_s - longest.first_s)
            longest = run;
    }
    double period_s = line_period_s(&longest, LEAST_SPAN_S);
    return period_s > 0 ? period_s : line_period_s(&all, LEAST_SPAN_S);
}

/* A few seconds cannot tell 500 from 499.3. The measured rate that is stored later can. */
static double likely_rate(double period_s)
{
    static const double usual_hz[] = {50, 100, 125, 128, 200, 250, 256, 360, 400, 500, 512, 1000};
    if (period_s < 1 / STREAM_MAX_RATE_HZ)
        return 0;
    for (size_t i = 0; i < G_N_ELEMENTS(usual_hz); i++) {
        if (fabs(usual_hz[i] * period_s - 1) < USUAL_RATE_ERROR)
            return usual_hz[i];
    }
    return period_s > 0.02 ? fmax(0.1, round(10 / period_s) / 10) : round(1 / period_s);
}

bool layout_from_survey(struct layout *layout, const struct survey *survey,
                        const struct device *device, const void *decoder_state, double rate_hz)
{
    size_t seen[FRAME_MAX_COUNTS] = {0}, lead = 0;
    for (guint i = 0; i < survey->items->len; i++) {
        for (size_t k = 0; survey_frame(survey, i) && k < device->channel_count; k++)
            seen[k] += survey_frame(survey, i)->present >> k & 1;
    }
    for (size_t k = 1; k < device->channel_count; k++) {
        double hz = device->channels[k].rate_hz, lead_hz = device->channels[lead].rate_hz;
        if (seen[k] > 0 && (seen[lead] == 0 || (hz == lead_hz && seen[k] > 2 * seen[lead])))
            lead = k;
    }

    *layout = (struct layout){.stamp_period_s = period_by_stamps(survey)};
    if (rate_hz == 0)
        rate_hz = device->channels[lead].rate_hz;
    if (rate_hz == 0)
        rate_hz = likely_rate(layout->stamp_period_s > 0 ? layout->stamp_period_s
                                                         : survey_period_by_arrivals(survey, 0));
    for (size_t i = 0; i <= device->channel_count; i++) {
        size_t k = i == 0 ? lead : i - 1;
        struct device_channel channel = device->channels[k];
        bool is_assumed = channel.is_usual && (survey->frames == 0 || survey->was_cut_short);
        bool is_wanted = i == 0 || (k != lead && (seen[k] > 0 || is_assumed));
        bool is_slow = channel.rate_hz == SLOW_HZ && device->channels[lead].rate_hz != SLOW_HZ &&
                       rate_hz > SLOW_HZ;
        layout->known |= is_wanted ? 1U << k : 0;
        if (is_wanted && device->refine(decoder_state, k, &channel)) {
            add_channel(layout, &channel, k, is_slow ? SLOW_HZ : rate_hz);
            layout->slow |= is_slow ? 1U << k : 0;
        }
    }
    return rate_hz > 0;
}
