#include "sleep/muscle.h"

#include <stdlib.h>

#include "analysis/quality.h"
#include "base/quantile.h"
#include "dsp/filter.h"
#include "format/stages/stage_list.h"

#define WINDOWS           ((size_t)2 * EPOCH_S) /* of half a second; their median ignores twitches */
#define LEAST_KNOWN_SHARE 0.25                  /* of the windows, for a level */
#define LOW_HZ            60                    /* above the brain's waves and the heart's */
#define MOST_LOW_CUT      0.3 /* of the rate, so that a slow channel keeps a band */

#define REACH              120 /* epochs each side; an electrode's contact drifts through a night */
#define HALF_WEIGHT_EPOCHS 10  /* of N2 and N3 to compare with, for half the weight */
#define MOST_DROP          0.7 /* as logarithms: a lead that comes off is no proof of REM */
#define MOST_RISE          1.4 /* likewise; about fourfold */

static void keep_muscle_band(struct samples *epoch, double rate_hz)
{
    const struct filter_choice passes[] = {
        {.notch_hz = 50, .low_hz = fmin(LOW_HZ, MOST_LOW_CUT * rate_hz)},
        {.notch_hz = 60},
    };
    for (size_t i = 0; i < epoch->count; i++) {
        if (!sample_is_good(epoch->status[i]))
            epoch->values[i] = NAN;
    }
    for (size_t i = 0; i < G_N_ELEMENTS(passes); i++) {
        struct filter filter;
        filter_design(&filter, &passes[i], rate_hz);
        filter_run(&filter, epoch->values, epoch->count);
    }
}

/* NAN if any is missing, as the filters ring after a gap. */
static double rms_of(const double *values, size_t count)
{
    double squares = 0;
    for (size_t i = 0; i < count; i++)
        squares += values[i] * values[i];
    return sqrt(squares / (double)count);
}

float sleep_muscle_level(const struct channel *channel, struct samples *epoch)
{
    if (quality_judge(channel, epoch).quality != QUALITY_GOOD)
        return NAN;
    keep_muscle_band(epoch, channel->rate_hz);
    double levels[WINDOWS];
    size_t known = 0, length = epoch->count / WINDOWS;
    for (size_t i = 0; i < WINDOWS; i++) {
        levels[known] = rms_of(epoch->values + i * length, length);
        known += levels[known] > 0;
    }
    if ((double)known < LEAST_KNOWN_SHARE * (double)WINDOWS)
        return NAN;
    return (float)median(levels, known, QUANTILE_PAST_CDF);
}

double sleep_muscle_excess(const float *levels, const struct odds *stages, size_t count,
                           size_t epoch)
{
    if (!(levels[epoch] > 0))
        return 0;
    double sum = 0, weights = 0;
    for (size_t i = epoch - MIN(epoch, REACH); i <= epoch + REACH && i < count; i++) {
        if (!(levels[i] > 0))
            continue;
        double weight = stages[i].of[STAGE_N2] + stages[i].of[STAGE_N3];
        double excess = logf(levels[epoch] / levels[i]);
        sum += weight * CLAMP(excess, -MOST_DROP, MOST_RISE);
        weights += weight;
    }
    return sum / (weights + HALF_WEIGHT_EPOCHS);
}
