#include "format/edf/write/edf_scale.h"

#include "base/label.h"
#include "format/edf/header/edf_notes.h"

#define FINE_STEP_UV 0.1 /* below the noise of any electrode */

/* By how many counts the header's limits may move a value. */
#define NEGLIGIBLE_ERROR 0.01
#define TOLERABLE_ERROR  0.5

#define PLAIN_LEAST (-9999999) /* that need no exponent in a header */
#define PLAIN_MOST  99999999

static double value_of(const struct channel *channel, double count)
{
    return count * channel->gain + channel->offset;
}

static double limit_error(const struct channel *channel, double count)
{
    double value = value_of(channel, count);
    return fabs((edf_as_written(value) - value) / channel->gain);
}

static double rounding_error(const struct channel *channel)
{
    return limit_error(channel, channel->count_min) + limit_error(channel, channel->count_max);
}

/* Moves the counts, such as unsigned ones, into the file's signed range. */
static bool fit_counts(struct channel *channel, int32_t largest)
{
    if (channel->has_spare_count) {
        int32_t low = MIN(channel->count_min, channel->spare_count);
        int32_t high = MAX(channel->count_max, channel->spare_count);
        channel->has_spare_count = (int64_t)high - low <= 2 * (int64_t)largest + 1;
        channel->count_min = channel->has_spare_count ? low : channel->count_min;
        channel->count_max = channel->has_spare_count ? high : channel->count_max;
    }
    if ((int64_t)channel->count_max - channel->count_min > 2 * (int64_t)largest + 1)
        return false;
    int32_t shift = MAX(channel->count_max, largest) - largest +
                    (MIN(channel->count_min, -largest - 1) + largest + 1);
    channel->count_min -= shift;
    channel->count_max -= shift;
    channel->spare_count -= channel->has_spare_count ? shift : 0;
    channel->offset += shift * channel->gain;
    if (channel->count_min == channel->count_max)
        channel->count_min < 0 ? channel->count_max++ : channel->count_min--;
    return true;
}

/* The nearest number on that side (+1 or -1) of the value that a header can hold, or NAN. */
static double round_outward(double value, double side)
{
    for (int decimals = EDF_NUMBER_WIDTH - 2; pow(10, -decimals) < EDF_LARGEST_NUMBER; decimals--) {
        double scale = pow(10, decimals);
        double rounded = side * ceil(side * value * scale - 1e-7) / scale + 0.0; /* never -0 */
        if (fabs(edf_as_written(rounded) - rounded) <= 1e-14 * fabs(rounded))
            return edf_as_written(rounded);
    }
    return NAN;
}

static double round_count_outward(const struct channel *channel, int32_t count, double side)
{
    double value = round_outward(value_of(channel, count), side * copysign(1, channel->gain));
    return round((value - channel->offset) / channel->gain);
}

/* 59950.123 has nine characters, but 59950.12 is a count too. */
static void widen_to_round_limits(struct channel *channel, int32_t largest)
{
    double low = round_count_outward(channel, channel->count_min, -1);
    double high = round_count_outward(channel, channel->count_max, 1);
    if (!(low >= INT32_MIN && high <= INT32_MAX))
        return;
    struct channel wider = *channel;
    wider.count_min = MIN((int32_t)low, channel->count_min);
    wider.count_max = MAX((int32_t)high, channel->count_max);
    if (fit_counts(&wider, largest) && rounding_error(&wider) < NEGLIGIBLE_ERROR)
        *channel = wider;
}

static bool keep_counts(struct channel *channel, int32_t largest)
{
    if (!fit_counts(channel, largest))
        return false;
    if (!(rounding_error(channel) < NEGLIGIBLE_ERROR))
        widen_to_round_limits(channel, largest);
    return rounding_error(channel) < TOLERABLE_ERROR;
}

/* Spreads all of the file's counts over the channel's range. */
static bool choose_new_counts(struct channel *channel, int32_t largest)
{
    double one = value_of(channel, channel->count_min),
           other = value_of(channel, channel->count_max);
    double low = round_outward(fmin(one, other), -1), high = round_outward(fmax(one, other), 1);
    channel->count_min = -largest - 1;
    channel->count_max = largest;
    channel->gain = (high - low) / (2.0 * largest + 1);
    channel->offset = high - largest * channel->gain;
    channel->has_spare_count = false;
    return channel->gain > 0;
}

static bool needs_exponent(const struct channel *channel)
{
    double one = value_of(channel, channel->count_min),
           other = value_of(channel, channel->count_max);
    return fmin(one, other) < PLAIN_LEAST || fmax(one, other) > PLAIN_MOST;
}

static bool try_fit(struct edf_signal *signal, const struct channel *channel, int32_t largest,
                    bool in_microvolts, bool (*fit)(struct channel *, int32_t))
{
    signal->channel = *channel;
    signal->unit_factor = in_microvolts ? channel_microvolts_per_unit(channel) : 1;
    signal->channel.gain *= signal->unit_factor;
    signal->channel.offset *= signal->unit_factor;
    if (in_microvolts)
        channel_set_unit(&signal->channel, "uV");
    if (signal->unit_factor > 1 && needs_exponent(&signal->channel))
        return false;
    return signal->unit_factor > 0 && fit(&signal->channel, largest);
}

/* Volts are written as microvolts where eight characters would not hold their limits. */
static bool fit_exactly(struct edf_signal *signal, const struct channel *channel, int32_t largest)
{
    return (try_fit(signal, channel, largest, false, keep_counts) &&
            rounding_error(&signal->channel) < NEGLIGIBLE_ERROR) ||
           try_fit(signal, channel, largest, true, keep_counts) ||
           try_fit(signal, channel, largest, false, keep_counts);
}

bool edf_scale_fit(struct edf_signal *signal, const struct channel *channel, size_t sample_size)
{
    int32_t largest = edf_largest_count(sample_size);
    bool is_exact = fit_exactly(signal, channel, largest);
    signal->is_rounded = !is_exact && !channel->spans_decades;
    if (!is_exact && channel->spans_decades) {
        signal->channel = *channel;
        signal->log = edf_log_choose(channel);
        edf_log_describe(signal->log, &signal->channel);
    }
    if (signal->is_rounded && !try_fit(signal, channel, largest, true, choose_new_counts) &&
        !try_fit(signal, channel, largest, false, choose_new_counts))
        return false;

    const struct channel *fitted = &signal->channel;
    signal->has_fill = true;
    signal->fill_is_spare = fitted->has_spare_count;
    signal->fill = fitted->has_spare_count ? fitted->spare_count : edf_count_nearest_zero(fitted);
    return true;
}

bool edf_scale_is_fine(const struct edf_signal *signal, const struct channel *channel)
{
    if (!signal->is_rounded ||
        signal->channel.gain <= fabs(channel->gain) * signal->unit_factor / 2)
        return true;
    double step_uv = signal->channel.gain * channel_microvolts_per_unit(&signal->channel);
    bool holds_triggers = label_is_status(channel->label); /* every bit counts */
    return step_uv > 0 && step_uv <= FINE_STEP_UV && !holds_triggers;
}
