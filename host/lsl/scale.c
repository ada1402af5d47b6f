#include "lsl/scale.h"

#include "format/common/range.h"

static struct values_seen measure(const GArray *values, size_t channel, size_t count)
{
    double least = INFINITY, most = -INFINITY;
    for (size_t i = channel; i < values->len; i += count) {
        double value = g_array_index(values, double, i);
        least = isfinite(value) ? fmin(least, value) : least;
        most = isfinite(value) ? fmax(most, value) : most;
    }
    return most < least ? (struct values_seen){0}
                        : (struct values_seen){.least = least, .most = most};
}

static void choose_counts(struct channel *channel, double factor, const struct lsl_stream *stream,
                          const struct values_seen *seen)
{
    if (lsl_has_floats(stream) || !range_fits_24_bits(range_peak(seen) / fabs(factor))) {
        range_choose(channel, RANGE_LIVE_FLOATS, seen);
        return;
    }
    int bits = stream->format == LIBLSL_INT8 ? 8 : stream->format == LIBLSL_INT16 ? 16 : 24;
    channel->gain = factor;
    range_set_bits(channel, bits, true);
}

void lsl_choose_scales(const struct lsl_stream *stream, const struct lsl_channel *described,
                       const GArray *values, const char *name, struct channel *channels,
                       GArray *events)
{
    size_t count = (size_t)stream->channel_count;
    const struct channel *assumed = NULL, *too_small = NULL;
    for (size_t i = 0; i < count; i++) {
        struct channel *channel = &channels[i];
        *channel = described[i].about;
        if (channel->gain != 0)
            continue;
        struct values_seen seen = measure(values, i, count);
        if (!*channel->unit && described[i].is_voltage && lsl_has_floats(stream) &&
            !range_is_below_noise(&seen, 1)) {
            channel_set_unit(channel, "uV");
            assumed = channel;
        }
        double microvolts = channel_microvolts_per_unit(channel);
        if (!too_small && microvolts > 0 && range_is_below_noise(&seen, microvolts))
            too_small = channel;
        choose_counts(channel, described[i].factor, stream, &seen);
    }
    if (assumed)
        event_list_notice(
            events, 0, "%s: states no unit, so microvolts are assumed, as is usual in LSL", name);
    if (too_small)
        event_list_tell(
            events, EVENT_WARNING,
            "%s: \"%s\" is said to be in %s, but stays under half a microvolt; check the "
            "unit at its sender",
            name, too_small->label, too_small->unit);
}
