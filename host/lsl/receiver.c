#include "lsl/receiver.h"

#include "base/local_time.h"
#include "base/number.h"
#include "lsl/scale.h"
#include "os/clock.h"

#define BLOCK_ROWS       2048       /* as in a port's blocks */
#define MOST_HELD_VALUES (16 << 20) /* bounds the memory if a sender floods the input */
#define MOST_JUMPS_TOLD  20         /* so that a broken clock does not flood the notices */

/* muse-lsl advances its stamps by two packets more than it has lost. */
#define MUSE_CHANNELS       5
#define MUSE_PACKET_SAMPLES 12
#define MUSE_EXTRA_PACKETS  2

void lsl_receiver_init(struct lsl_receiver *receiver, struct reader *reader, const char *name,
                       const struct lsl_inlet *inlet, double rate_hz)
{
    size_t count = (size_t)inlet->stream.channel_count;
    *receiver = (struct lsl_receiver){reader,
                                      name,
                                      inlet->stream,
                                      g_memdup2(inlet->channels, count * sizeof *inlet->channels),
                                      rate_hz > 0 ? rate_hz : inlet->stream.rate_hz,
                                      .offset_s = NAN,
                                      .values = g_array_new(FALSE, FALSE, sizeof(double)),
                                      .channels = g_new0(struct samples, count)};
    stamp_timeline_init(&receiver->timeline, receiver->rate_hz);
    if (g_str_has_prefix(inlet->stream.source_id, "Muse") && count == MUSE_CHANNELS) {
        receiver->timeline.packet_samples = MUSE_PACKET_SAMPLES;
        receiver->timeline.extra_packets = MUSE_EXTRA_PACKETS;
    }
    for (size_t i = 0; i < count; i++)
        samples_reserve(&receiver->channels[i], BLOCK_ROWS);
}

void lsl_receiver_clear(struct lsl_receiver *receiver)
{
    samples_free(receiver->channels, (size_t)receiver->stream.channel_count);
    stamp_timeline_clear(&receiver->timeline);
    g_array_unref(receiver->values);
    g_free(receiver->described);
}

void lsl_receiver_add(struct lsl_receiver *receiver, const struct lsl_message *samples)
{
    for (guint i = 0; i < samples->values->len; i++) {
        double value = g_array_index(samples->values, double, i) *
                       receiver->described[i % (guint)receiver->stream.channel_count].factor;
        g_array_append_val(receiver->values, value);
    }
    for (guint i = 0; i < samples->stamps->len; i++)
        stamp_timeline_add(
            &receiver->timeline,
            (struct stamped){g_array_index(samples->stamps, double, i), samples->arrival_s});
    if (receiver->values->len > MOST_HELD_VALUES)
        stamp_timeline_break(&receiver->timeline);
    receiver->received += samples->stamps->len;
    receiver->offset_s = samples->offset_s;
}

static void update_clock(struct lsl_receiver *receiver)
{
    const struct stamp_timeline *timeline = &receiver->timeline;
    struct stream_info *info = &receiver->reader->info;
    info->clock_ratio = stamp_timeline_ratio(timeline);
    if (timeline->clock.doubted == 0)
        info->acquired =
            (struct acquisition){stamp_timeline_time_of(timeline, 0, receiver->offset_s),
                                 timeline->pace.period_s * receiver->rate_hz};
}

void lsl_receiver_describe(struct lsl_receiver *receiver)
{
    struct reader *reader = receiver->reader;
    struct stream_info *info = &reader->info;
    info->channel_count = (size_t)receiver->stream.channel_count;
    info->channels = g_new(struct channel, info->channel_count);
    lsl_choose_scales(&receiver->stream, receiver->described, receiver->values, receiver->name,
                      info->channels, reader->events);
    for (size_t i = 0; i < info->channel_count; i++)
        info->channels[i].rate_hz = receiver->rate_hz;
    double zero_s = stamp_timeline_time_of(&receiver->timeline, 0, receiver->offset_s);
    info->start_us = local_time_now() - clock_now_us() + llround(zero_s * 1e6);
    info->keeps_backlog = true;
    update_clock(receiver);

    if (receiver->timeline.uses_arrivals)
        event_list_tell(reader->events, EVENT_WARNING,
                        "%s: its time stamps do not count seconds, so gaps are judged by when "
                        "samples arrive",
                        receiver->name);
    else if (!stamp_timeline_is_even(&receiver->timeline))
        event_list_notice(
            reader->events, 0,
            "%s: its time stamps are uneven, so a gap shorter than %s ms passes unseen",
            receiver->name,
            number_short(1e3 * stamp_timeline_least_gap_s(&receiver->timeline), 0).text);
}

int64_t lsl_receiver_index_at(const struct lsl_receiver *receiver, double time_s)
{
    struct acquisition acquired = receiver->reader->info.acquired;
    double stream_s = acquired.pace > 0 ? (time_s - acquired.zero_s) / acquired.pace : 0;
    return llround(fmin(fmax(stream_s, 0), 2 * STREAM_MAX_SECONDS) * receiver->rate_hz);
}

bool lsl_receiver_is_behind(const struct lsl_receiver *receiver)
{
    return receiver->taken < receiver->timeline.placed->len;
}

static void tell_of_bad_value(struct lsl_receiver *receiver, const struct channel *channel,
                              double value)
{
    GArray *events = receiver->reader->events;
    if (!isfinite(value) && !receiver->has_told_of_nan)
        event_list_tell(events, EVENT_NOTICE,
                        "%s: \"%s\" has a value that is no number; all such count as lost",
                        receiver->name, channel->label);
    if (isfinite(value) && !receiver->has_told_of_range)
        event_list_tell(
            events, EVENT_WARNING,
            "%s: \"%s\" has the value %s, beyond the range of %s that its first seconds "
            "gave it; all such count as lost",
            receiver->name, channel->label, number_general(value).text,
            number_general(channel->count_max * channel->gain + channel->offset).text);
    *(isfinite(value) ? &receiver->has_told_of_range : &receiver->has_told_of_nan) = true;
}

static void append_row(struct lsl_receiver *receiver, const double *row, bool is_suspect)
{
    const struct stream_info *info = &receiver->reader->info;
    for (size_t i = 0; i < info->channel_count; i++) {
        const struct channel *channel = &info->channels[i];
        struct samples *samples = &receiver->channels[i];
        double count = rint((row[i] - channel->offset) / channel->gain);
        if (count >= channel->count_min && count <= channel->count_max) {
            samples->values[samples->count] = row[i];
            samples->status[samples->count++] = is_suspect ? SAMPLE_SUSPECT : SAMPLE_OK;
        } else {
            tell_of_bad_value(receiver, channel, row[i]);
            samples_append_lost(samples, 1);
        }
    }
}

static int64_t count_missing(const struct lsl_receiver *receiver, int64_t until)
{
    return until - receiver->channels->first - (int64_t)receiver->channels->count;
}

static bool append_gap(struct lsl_receiver *receiver, int64_t until, GError **error)
{
    int64_t missing = count_missing(receiver, until);
    if (!stream_check_gap(missing, receiver->rate_hz, receiver->name, error))
        return false;
    size_t count = (size_t)CLAMP(missing, 0, (int64_t)(BLOCK_ROWS - receiver->channels->count));
    for (int32_t i = 0; i < receiver->stream.channel_count; i++)
        samples_append_lost(&receiver->channels[i], count);
    return true;
}

static bool append_placed(struct lsl_receiver *receiver, GError **error)
{
    GArray *placed = receiver->timeline.placed;
    size_t width = (size_t)receiver->stream.channel_count;
    while (lsl_receiver_is_behind(receiver) && receiver->channels->count < BLOCK_ROWS) {
        struct stamp_place place = g_array_index(placed, struct stamp_place, receiver->taken);
        if (count_missing(receiver, place.index) == 0)
            append_row(receiver,
                       &g_array_index(receiver->values, double, width * receiver->taken++),
                       place.is_suspect);
        else if (receiver->channels->count > 0)
            break; /* deliver these first: the gap may be refused */
        else if (!append_gap(receiver, place.index, error))
            return false;
    }
    if (receiver->taken > 0 && !lsl_receiver_is_behind(receiver)) {
        g_array_remove_range(receiver->values, 0, (guint)(width * receiver->taken));
        g_array_set_size(placed, 0);
        receiver->taken = 0;
    }
    return true;
}

enum source_result lsl_receiver_take(struct lsl_receiver *receiver, bool is_finished,
                                     struct samples **channels, GError **error)
{
    *channels = receiver->channels;
    samples_advance(receiver->channels, (size_t)receiver->stream.channel_count);
    update_clock(receiver);
    for (; receiver->jumps_told < MIN(receiver->timeline.clock.jumps, MOST_JUMPS_TOLD);
         receiver->jumps_told++)
        event_list_notice(
            receiver->reader->events, (double)receiver->channels->first / receiver->rate_hz,
            "%s: its time stamps jumped or stood still; this computer's clock sized any gap",
            receiver->name);
    if (!append_placed(receiver, error))
        return SOURCE_FAILED;
    if (!is_finished || receiver->channels->count > 0)
        return SOURCE_BLOCK;
    if (!append_gap(receiver, receiver->end_index, error))
        return SOURCE_FAILED;
    return receiver->channels->count > 0 ? SOURCE_BLOCK : SOURCE_END;
}
