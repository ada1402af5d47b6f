#include "format/common/range.h"

#include "base/text.h"

#define MOST_COUNTS   1e9  /* twice this, as with headroom, still fits 32 bits */
#define MOST_DECIMALS 15   /* a double holds no more digits */
#define WIDEST_POWER  15   /* of ten, either way, for the step of binary numbers */
#define ROUND_24      8e6  /* fits 24 bits, and an EDF header's eight characters at any decimal */
#define PEAK_TO_SWING 1000 /* the step is chosen as if the swing were at least peak / this */

#define HEADROOM       0.1 /* so that the peaks of stored values do not look like a rail */
#define LEAST_HEADROOM 16  /* counts; the same for a nearly flat column */

#define LARGEST_ON_CHIP 4095 /* of a microcontroller's 12-bit ADC */
#define TEXT_GROWTH     32   /* how many times the first swing may grow */
#define OFFSET_COUNTS   1e6  /* a live offset is a multiple of this, so the limits stay round */

#define STEP_UV       0.025 /* reaches 200 mV, past the rails of an OpenBCI board */
#define FULLEST       0.95  /* a first peak above this share of the range doubles the step */
#define LEAST_PEAK_UV 0.5   /* of anything that was measured on a person */

/* For live floats that are no voltage. */
#define SWING_GROWTH 1000 /* how many times the first swing may grow */
#define PEAK_GROWTH  4    /* and the first peak */
#define FLAT_STEP    0.01 /* the finest step for values that have not changed yet */

double range_peak(const struct values_seen *seen)
{
    return fmax(seen->most, -seen->least);
}

bool range_fits_24_bits(double peak)
{
    return peak <= 1 << 23;
}

bool range_is_below_noise(const struct values_seen *seen, double microvolts_per_unit)
{
    return seen->most > seen->least && range_peak(seen) * microvolts_per_unit < LEAST_PEAK_UV;
}

void range_set_bits(struct channel *channel, int bits, bool is_signed)
{
    int32_t counts = 1 << bits;
    channel->count_min = is_signed ? -counts / 2 : 0;
    channel->count_max = channel->count_min + counts - 1;
}

void range_set_device(struct channel *channel, const struct device_channel *device)
{
    channel_set_unit(channel, device->unit ? device->unit : "");
    text_copy(channel->prefilter, sizeof channel->prefilter,
              device->prefilter ? device->prefilter : "");
    channel->gain = device->gain;
    channel->offset = device->offset;
    channel->count_min = device->count_min;
    channel->count_max = device->count_max;
    channel->has_spare_count = device->has_spare_count;
    channel->spare_count = device->spare_count;
}

/* The count below the range is kept to mean "lost". */
static void set_counts(struct channel *channel, int32_t least, int32_t most)
{
    channel->count_min = least;
    channel->count_max = most;
    channel->has_spare_count = true;
    channel->spare_count = least - 1;
}

/* The last decimal, or a coarser one if the span would take too many counts. */
static double decimal_step(int decimals, double span)
{
    decimals = MIN(decimals, MOST_DECIMALS);
    while (span * pow(10, decimals) > MOST_COUNTS)
        decimals--;
    return pow(10, -decimals);
}

/* Headroom never costs a wider file: it stops at what 16 or 24 bits hold beside the spare count. */
static double text_headroom(double span)
{
    const double span_16 = (1 << 16) - 2, span_24 = (1 << 24) - 2;
    double room = span < span_16 - 1 ? span_16 - span : span < span_24 - 1 ? span_24 - span : span;
    return floor(fmin(fmax(HEADROOM * span, LEAST_HEADROOM), room / 2));
}

static void fit_text(struct channel *channel, const struct values_seen *seen, bool is_complete)
{
    channel->gain = decimal_step(seen->decimals, seen->most - seen->least);
    if (range_peak(seen) / channel->gain > MOST_COUNTS)
        channel->offset = rint((seen->least + seen->most) / 2 / channel->gain) * channel->gain;
    double low = rint((seen->least - channel->offset) / channel->gain);
    double high = rint((seen->most - channel->offset) / channel->gain);
    double headroom = is_complete ? text_headroom(high - low) : MOST_COUNTS;
    int32_t least = (int32_t)CLAMP(low - headroom, -2 * MOST_COUNTS, MOST_COUNTS);
    set_counts(channel, least, (int32_t)CLAMP(high + headroom, least + 1, 2 * MOST_COUNTS));
}

/* The values seen are the stored numbers, which the channel's gain turns into its unit. */
static void fit_stored_binary(struct channel *channel, const struct values_seen *seen)
{
    double one = seen->least * channel->gain, other = seen->most * channel->gain;
    double low = fmin(one, other), high = fmax(one, other), swing = (high - low) / 2;
    if (seen->decimals > 0 || swing / fabs(channel->gain) > MOST_COUNTS) {
        double finest = fmax(swing, fmax(-low, high) / PEAK_TO_SWING) / MOST_COUNTS;
        channel->gain = pow(10, fmax(ceil(log10(finest)), -WIDEST_POWER));
    }
    channel->gain = fabs(channel->gain);
    bool is_far = fmax(-low, high) / channel->gain > MOST_COUNTS;
    channel->offset = is_far ? rint((low + swing) / channel->gain) * channel->gain : 0;
    double headroom = 1 + HEADROOM * swing / channel->gain;
    set_counts(channel, (int32_t)floor((low - channel->offset) / channel->gain - headroom),
               (int32_t)ceil((high - channel->offset) / channel->gain + headroom));
}

static double expected_peak(const struct values_seen *seen)
{
    return seen->stated_peak > 0 ? seen->stated_peak : range_peak(seen);
}

/* EDF holds 16 bits and BDF 24. */
static void fit_live_counts(struct channel *channel, const struct values_seen *seen)
{
    double peak = expected_peak(seen);
    bool is_narrow = seen->stated_peak > 0   ? peak <= INT16_MAX
                     : seen->prefers_16_bits ? peak <= -INT16_MIN
                                             : seen->least >= 0 && peak <= LARGEST_ON_CHIP;
    channel->gain = 1;
    range_set_bits(channel, is_narrow ? 16 : 24, true);
}

/* In 24 bits if that leaves room to grow, or else in more. */
static void fit_live_decimals(struct channel *channel, const struct values_seen *seen)
{
    bool is_stated = seen->stated_peak > 0;
    double middle = is_stated ? 0 : (seen->least + seen->most) / 2;
    double swing = is_stated ? seen->stated_peak : TEXT_GROWTH * (seen->most - seen->least) / 2;
    channel->gain = decimal_step(seen->decimals, fmax(swing, fabs(middle) / PEAK_TO_SWING));
    double centre = fabs(middle) / channel->gain > ROUND_24 / 4 ? middle / channel->gain : 0;
    channel->offset = OFFSET_COUNTS * round(centre / OFFSET_COUNTS) * channel->gain;
    double needed = (swing + fabs(middle - channel->offset)) / channel->gain;
    double most = needed <= ROUND_24 ? ROUND_24 : fmin(pow(10, ceil(log10(needed))), MOST_COUNTS);
    set_counts(channel, 1 - (int32_t)most, (int32_t)most);
}

static double live_float_step(const struct values_seen *seen, double microvolts)
{
    double peak = range_peak(seen), swing = seen->most - seen->least;
    if (microvolts > 0 && !range_is_below_noise(seen, microvolts)) {
        double doublings = ceil(log2(peak * microvolts / (FULLEST * ROUND_24 * STEP_UV)));
        return ldexp(STEP_UV / microvolts, (int)CLAMP(doublings, 0, 3 * WIDEST_POWER));
    }
    double needed = fmax(SWING_GROWTH * swing, PEAK_GROWTH * peak);
    double power = CLAMP(ceil(log10(needed / ROUND_24)), -WIDEST_POWER, WIDEST_POWER);
    if (peak * PEAK_GROWTH < ROUND_24)
        power = fmin(power, 0); /* they may be counts */
    return swing > 0 ? pow(10, power) : fmax(pow(10, power), FLAT_STEP);
}

void range_choose(struct channel *channel, enum range_rule rule, const struct values_seen *seen)
{
    switch (rule) {
    case RANGE_STORED_TEXT:
    case RANGE_PIPED_TEXT:
        fit_text(channel, seen, rule == RANGE_STORED_TEXT);
        break;
    case RANGE_STORED_BINARY:
        fit_stored_binary(channel, seen);
        break;
    case RANGE_LIVE_COUNTS:
        fit_live_counts(channel, seen);
        break;
    case RANGE_LIVE_TEXT:
        if (seen->decimals == 0 && range_fits_24_bits(expected_peak(seen)))
            fit_live_counts(channel, seen);
        else
            fit_live_decimals(channel, seen);
        break;
    case RANGE_LIVE_FLOATS:
        channel->gain = live_float_step(seen, channel_microvolts_per_unit(channel));
        set_counts(channel, 1 - (int32_t)ROUND_24, (int32_t)ROUND_24);
        break;
    }
}
