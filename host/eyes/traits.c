#include "eyes/traits.h"

#include <glib.h>
#include <math.h>
#include <stdlib.h>

#include "base/quantile.h"

#define USUAL_PEAK_HZ       10.0 /* the middle of the alpha band */
#define PEAK_PENALTY        0.04 /* log(power) that a peak must make up, for each Hz squared from that */
#define PEAK_SHARPNESS      5.0 /* a band that stands out by 1 / this more counts e times as much */
#define IQR_PER_DEVIATION   1.35 /* of a normal distribution */
#define BLINK_OVER_BASELINE 2.5  /* a blink exceeds the baseline by this factor */
#define SHARE_OF_BLINK      0.4  /* and reaches this share of the person's larger blinks */
#define UNLIKE_LOG_POWER    2.5  /* of log(power): twelve times */

static double median_peak(const struct eyes_frames *frames, int peak, double *scratch)
{
    for (size_t i = 0; i < frames->count; i++)
        scratch[i] = frames->at[i].peaks[peak];
    return quantile(scratch, frames->count, 0.5, QUANTILE_NEAREST);
}

/* Where closed eyes have the most power, and the most over open ones. */
static double find_peak(const struct eyes_frames *open, const struct eyes_frames *closed,
                        double *scratch)
{
    double scores[EYES_PEAK_COUNT], best = -INFINITY, sum = 0, weights = 0;
    for (int i = 0; i < EYES_PEAK_COUNT; i++) {
        double hz = EYES_LOWEST_PEAK_HZ + i;
        scores[i] = median_peak(closed, i, scratch) - median_peak(open, i, scratch) / 2 +
                    log(hz) / 2 - PEAK_PENALTY * pow(hz - USUAL_PEAK_HZ, 2);
        best = fmax(best, scores[i]);
    }
    for (int i = 0; i < EYES_PEAK_COUNT; i++) {
        double weight = exp(PEAK_SHARPNESS * (scores[i] - best));
        sum += weight * (EYES_LOWEST_PEAK_HZ + i);
        weights += weight;
    }
    return sum / weights;
}

void traits_levels(const struct eyes_traits *traits, const struct eyes_frame *frame,
                   double levels[LEVEL_COUNT])
{
    for (int i = 0; i < EYES_BAND_COUNT; i++)
        levels[i] = frame->logs[i];
    double place = CLAMP(traits->peak_hz - EYES_LOWEST_PEAK_HZ, 0, EYES_PEAK_COUNT - 1);
    int below = MIN((int)place, EYES_PEAK_COUNT - 2);
    const double *pair = &frame->peaks[below];
    double alpha = pair[0] + (place - below) * (pair[1] - pair[0]);
    levels[LEVEL_OWN_ALPHA] = alpha;
    levels[LEVEL_PROMINENCE] = alpha - (levels[EYES_THETA] + levels[EYES_LOW_BETA]) / 2;
    levels[LEVEL_OVER_BETA] = alpha - (levels[EYES_LOW_BETA] + levels[EYES_HIGH_BETA]) / 2;
}

/* Finds the medians, and adds half of each spread. */
static void learn_levels(struct eyes_traits *traits, const struct eyes_frames *frames,
                         double *medians, double *scratch)
{
    for (int level = 0; level < LEVEL_COUNT; level++) {
        for (size_t i = 0; i < frames->count; i++) {
            double levels[LEVEL_COUNT];
            traits_levels(traits, &frames->at[i], levels);
            scratch[i] = levels[level];
        }
        medians[level] = quantile(scratch, frames->count, 0.5, QUANTILE_NEAREST);
        double range = quantile_of_sorted(scratch, frames->count, 0.75, QUANTILE_PAST_CDF) -
                       quantile_of_sorted(scratch, frames->count, 0.25, QUANTILE_PAST_CDF);
        traits->spread[level] += range / IQR_PER_DEVIATION / 2;
    }
}

static double bump_quantile(const struct eyes_frames *frames, double share, double *scratch)
{
    for (size_t i = 0; i < frames->count; i++)
        scratch[i] = fmax(frames->at[i].lids.bump[LIDS_UP], frames->at[i].lids.bump[LIDS_DOWN]);
    return fmax(quantile(scratch, frames->count, share, QUANTILE_NEAREST), TRAITS_LEAST_HEIGHT);
}

/* From 0 to 1, and a half at a ratio of 1. */
static double soft_step(double ratio)
{
    return 1 - 1 / (1 + pow(ratio, 4));
}

/* With fourth powers, blinks outweigh their undershoots, and the baseline small bumps. */
static double find_polarity(const struct eyes_traits *traits, const struct eyes_frames *open)
{
    double sums[LIDS_DIRECTIONS] = {0};
    for (size_t i = 0; i < open->count; i++) {
        for (int direction = 0; direction < LIDS_DIRECTIONS; direction++)
            sums[direction] += pow(
                fmin(open->at[i].lids.bump[direction], 2 * traits->blink) / traits->baseline, 4);
    }
    return (sums[LIDS_UP] - sums[LIDS_DOWN]) /
           (sums[LIDS_UP] + sums[LIDS_DOWN] + pow(BLINK_OVER_BASELINE, 4));
}

double traits_blink(const struct eyes_traits *traits, const struct eyes_frame *frame)
{
    double height = fmax(frame->lids.bump[LIDS_UP] * fmin(1, 1 + traits->polarity),
                         frame->lids.bump[LIDS_DOWN] * fmin(1, 1 - traits->polarity));
    return soft_step(height /
                     fmax(BLINK_OVER_BASELINE * traits->baseline, SHARE_OF_BLINK * traits->blink));
}

bool traits_are_unlike(const struct eyes_traits *traits, const struct eyes_frame *frame)
{
    bool is_stronger = true, is_weaker = true;
    for (int i = EYES_THETA; i <= EYES_HIGH_BETA; i++) {
        if (i >= EYES_LOW_ALPHA && i <= EYES_HIGH_ALPHA)
            continue;
        is_stronger &= frame->logs[i] > fmax(traits->open[i], traits->closed[i]) + UNLIKE_LOG_POWER;
        is_weaker &= frame->logs[i] < fmin(traits->open[i], traits->closed[i]) - UNLIKE_LOG_POWER;
    }
    return is_stronger || is_weaker;
}

static double blink_rate(const struct eyes_traits *traits, const struct eyes_frames *frames)
{
    double sum = 0;
    for (size_t i = 0; i < frames->count; i++)
        sum += traits_blink(traits, &frames->at[i]);
    return sum * EYES_STEPS / (double)frames->count;
}

void traits_learn(struct eyes_traits *traits, const struct eyes_frames *open,
                  const struct eyes_frames *closed)
{
    g_autofree double *scratch = g_new(double, MAX(open->count, closed->count));
    *traits = (struct eyes_traits){.peak_hz = find_peak(open, closed, scratch)};
    learn_levels(traits, open, traits->open, scratch);
    learn_levels(traits, closed, traits->closed, scratch);
    traits->baseline = bump_quantile(closed, 0.75, scratch);
    traits->blink = bump_quantile(open, 0.98, scratch);
    traits->polarity = find_polarity(traits, open);
    traits->blinks_open = blink_rate(traits, open);
    traits->blinks_closed = blink_rate(traits, closed);
}
