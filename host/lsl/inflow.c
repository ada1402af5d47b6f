#include "lsl/inflow.h"

#include "base/local_time.h"
#include "base/number.h"
#include "lsl/scale.h"
#include "os/clock.h"

#define BLOCK_ROWS       2048
#define MOST_HELD_VALUES (16 << 20) /* from a sender that floods us */
#define MOST_JUMPS_TOLD  20

void inflow_init(struct inflow *inflow, struct reader *reader, const char *name,
                 const struct lsl_inlet *inlet, double rate_hz)
{
    size_t count = (size_t)inlet->stream.channel_count;
    *inflow = (struct inflow){reader,
                              name,
                              inlet->stream,
                              g_memdup2(inlet->channels, count * sizeof *inlet->channels),
                              rate_hz > 0 ? rate_hz : inlet->stream.rate_hz,
                              .offset_s = NAN,
                              .values = g_array_new(FALSE, FALSE, sizeof(double)),
                              .channels = g_new0(struct samples, count)};
    stamp_timeline_init(&inflow->timeline, inflow->rate_hz);
    for (size_t i = 0; i < count; i++)
        samples_reserve(&inflow->channels[i], BLOCK_ROWS);
}

void inflow_clear(struct inflow *inflow)
{
    samples_free(inflow->channels, (size_t)inflow->stream.channel_count);
    stamp_timeline_clear(&inflow->timeline);
    g_array_unref(inflow->values);
    g_free(inflow->described);
}

void inflow_add(struct inflow *inflow, const struct lsl_news *samples)
{
    for (guint i = 0; i < samples->values->len; i++) {
        double value = g_array_index(samples->values, double, i) *
                       inflow->described[i % (guint)inflow->stream.channel_count].factor;
        g_array_append_val(inflow->values, value);
    }
    for (guint i = 0; i < samples->stamps->len; i++)
        stamp_timeline_add(
            &inflow->timeline,
            (struct stamped){g_array_index(samples->stamps, double, i), samples->arrival_s});
    if (inflow->values->len > MOST_HELD_VALUES)
        stamp_timeline_break(&inflow->timeline);
    inflow->received += samples->stamps->len;
    inflow->offset_s = samples->offset_s;
}

static void update_clock(struct inflow *inflow)
{
    const struct stamp_timeline *timeline = &inflow->timeline;
    struct stream_info *info = &inflow->reader->info;
    info->clock_ratio = stamp_timeline_ratio(timeline);
    if (timeline->clock.doubted == 0)
        info->acquired = (struct acquisition){stamp_timeline_time_of(timeline, 0, inflow->offset_s),
                                              timeline->pace.period_s * inflow->rate_hz};
}

void inflow_describe(struct inflow *inflow)
{
    struct reader *reader = inflow->reader;
    struct stream_info *info = &reader->info;
    info->channel_count = (size_t)inflow->stream.channel_count;
    info->channels = g_new(struct channel, info->channel_count);
    lsl_choose_scales(&inflow->stream, inflow->described, inflow->values, inflow->name,
                      info->channels, reader->events);
    for (size_t i = 0; i < info->channel_count; i++)
        info->channels[i].rate_hz = inflow->rate_hz;
    double zero_s = stamp_timeline_time_of(&inflow->timeline, 0, inflow->offset_s);
    info->start_us = local_time_now() - clock_now_us() + llround(zero_s * 1e6);
    info->keeps_backlog = true;
    update_clock(inflow);

    if (inflow->timeline.uses_arrivals)
        event_list_tell(reader->events, EVENT_WARNING,
                        "%s: its time stamps do not count seconds, so gaps are judged by when "
                        "samples arrive",
                        inflow->name);
    else if (!stamp_timeline_is_even(&inflow->timeline))
        event_list_notice(
            reader->events, 0,
            "%s: its time stamps are uneven, so a gap shorter than %s ms passes unseen",
            inflow->name,
            number_short(1e3 * stamp_timeline_least_gap_s(&inflow->timeline), 0).text);
}

int64_t inflow_index_at(const struct inflow *inflow, double time_s)
{
    struct acquisition acquired = inflow->reader->info.acquired;
    double stream_s = acquired.pace > 0 ? (time_s - acquired.zero_s) / acquired.pace : 0;
    return llround(fmin(fmax(stream_s, 0), 2 * STREAM_MAX_SECONDS) * inflow->rate_hz);
}

bool inflow_is_behind(const struct inflow *inflow)
{
    return inflow->taken < inflow->timeline.placed->len;
}

static void tell_of_bad_value(struct inflow *inflow, const struct channel *channel, double value)
{
    GArray *events = inflow->reader->events;
    if (!isfinite(value) && !inflow->has_told_of_nan)
        event_list_tell(events, EVENT_NOTICE,
                        "%s: \"%s\" has a value that is no number; all such count as lost",
                        inflow->name, channel->label);
    if (isfinite(value) && !inflow->has_told_of_range)
        event_list_tell(
            events, EVENT_WARNING,
            "%s: \"%s\" has the value %s, beyond the range of %s that its first seconds "
            "gave it; all such count as lost",
            inflow->name, channel->label, number_general(value).text,
            number_general(channel->count_max * channel->gain + channel->offset).text);
    *(isfinite(value) ? &inflow->has_told_of_range : &inflow->has_told_of_nan) = true;
}

static void append_row(struct inflow *inflow, const double *row, bool is_suspect)
{
    const struct stream_info *info = &inflow->reader->info;
    for (size_t i = 0; i < info->channel_count; i++) {
        const struct channel *channel = &info->channels[i];
        struct samples *samples = &inflow->channels[i];
        double count = rint((row[i] - channel->offset) / channel->gain);
        if (count >= channel->count_min && count <= channel->count_max) {
            samples->values[samples->count] = row[i];
            samples->status[samples->count++] = is_suspect ? SAMPLE_SUSPECT : SAMPLE_OK;
        } else {
            tell_of_bad_value(inflow, channel, row[i]);
            samples_append_lost(samples, 1);
        }
    }
}

static int64_t count_missing(const struct inflow *inflow, int64_t until)
{
    return until - inflow->channels->first - (int64_t)inflow->channels->count;
}

static bool append_gap(struct inflow *inflow, int64_t until, GError **error)
{
    int64_t missing = count_missing(inflow, until);
    if (!stream_check_gap(missing, inflow->rate_hz, inflow->name, error))
        return false;
    size_t count = (size_t)CLAMP(missing, 0, (int64_t)(BLOCK_ROWS - inflow->channels->count));
    for (int32_t i = 0; i < inflow->stream.channel_count; i++)
        samples_append_lost(&inflow->channels[i], count);
    return true;
}

static bool append_placed(struct inflow *inflow, GError **error)
{
    GArray *placed = inflow->timeline.placed;
    size_t width = (size_t)inflow->stream.channel_count;
    while (inflow_is_behind(inflow) && inflow->channels->count < BLOCK_ROWS) {
        struct stamp_place place = g_array_index(placed, struct stamp_place, inflow->taken);
        if (count_missing(inflow, place.index) == 0)
            append_row(inflow, &g_array_index(inflow->values, double, width * inflow->taken++),
                       place.is_suspect);
        else if (inflow->channels->count > 0)
            break; /* deliver these first: the gap may be refused */
        else if (!append_gap(inflow, place.index, error))
            return false;
    }
    if (inflow->taken > 0 && !inflow_is_behind(inflow)) {
        g_array_remove_range(inflow->values, 0, (guint)(width * inflow->taken));
        g_array_set_size(placed, 0);
        inflow->taken = 0;
    }
    return true;
}

enum source_result inflow_take(struct inflow *inflow, bool is_finished, struct samples **channels,
                               GError **error)
{
    *channels = inflow->channels;
    samples_advance(inflow->channels, (size_t)inflow->stream.channel_count);
    update_clock(inflow);
    for (; inflow->jumps_told < MIN(inflow->timeline.clock.jumps, MOST_JUMPS_TOLD);
         inflow->jumps_told++)
        event_list_notice(
            inflow->reader->events, (double)inflow->channels->first / inflow->rate_hz,
            "%s: its time stamps jumped or stood still; this computer's clock sized any gap",
            inflow->name);
    if (!append_placed(inflow, error))
        return SOURCE_FAILED;
    if (!is_finished || inflow->channels->count > 0)
        return SOURCE_BLOCK;
    if (!append_gap(inflow, inflow->end_index, error))
        return SOURCE_FAILED;
    return inflow->channels->count > 0 ? SOURCE_BLOCK : SOURCE_END;
}
