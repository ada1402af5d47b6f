#include "sleep/segments.h"

#include <stdlib.h>
#include <string.h>

#include "base/quantile.h"

#define LINE_LOW_HZ  17 /* above spindles */
#define LINE_HIGH_HZ 46
#define LINE_HEIGHT  3.0 /* over the higher of its flanks */
#define FLANK_BINS   3   /* from a line's centre; the window spreads it over two each side */

#define LEAST_UNEVENNESS 0.05 /* or a steady tone's logarithm would have no floor */

struct span {
    double low_hz, high_hz;
};

static const double NARROW_EDGES_HZ[SLEEP_NARROW_BANDS + 1] = {1,  2,    3,  4.5, 6,  7.5, 9,  10.5,
                                                               12, 13.5, 15, 17,  20, 25,  30, 38};

/* A rhythm is one band's power over another's, or else over the epoch's level. */
static const struct rhythm {
    struct span band, over;
} RHYTHMS[SLEEP_RHYTHMS] = {
    {.band = {1, 4}},         /* slow waves, K-complexes and the eyes */
    {.band = {11.5, 15.5}},   /* spindles */
    {.band = {20, 38}},       /* muscle */
    {{8, 11.5}, {3, 7}},      /* alpha, which gives way to theta as sleep begins */
    {{11.5, 15.5}, {16, 30}}, /* spindles, and not muscle */
    {{11.5, 15.5}, {6, 11}},  /* spindles, and not alpha */
};

void sleep_segments_measure(struct sleep_segments *segments, struct welch *welch,
                            const double values[SLEEP_EPOCH_SAMPLES])
{
    segments->count = 0;
    for (size_t i = 0, unbroken = 0; i < SLEEP_EPOCH_SAMPLES; i++) {
        unbroken = isnan(values[i]) ? 0 : unbroken + 1;
        if (unbroken < SEGMENT_SAMPLES)
            continue;
        welch_reset(welch);
        welch_add_segment(welch, values + i + 1 - SEGMENT_SAMPLES);
        memcpy(segments->density[segments->count++], welch_result(welch).density,
               sizeof segments->mean);
        unbroken /= 2;
    }
    memset(segments->mean, 0, sizeof segments->mean);
    double share = 1 / (double)MAX(segments->count, 1);
    for (size_t i = 0; i < segments->count; i++) {
        for (size_t bin = 0; bin < SEGMENT_BINS; bin++)
            segments->mean[bin] += share * segments->density[i][bin];
    }
}

static size_t bin_of(double hz)
{
    return (size_t)(hz / SLEEP_BIN_HZ);
}

double sleep_segments_find_line(const struct sleep_segments *segments)
{
    double line_hz = 0, highest = LINE_HEIGHT;
    for (size_t bin = bin_of(LINE_LOW_HZ); bin <= bin_of(LINE_HIGH_HZ); bin++) {
        const double *at = &segments->mean[bin];
        double height = at[0] / fmax(at[-FLANK_BINS], at[FLANK_BINS]);
        if (height > highest && at[0] > at[-1] && at[0] > at[1]) {
            highest = height;
            double below = sqrt(at[-1]), above = sqrt(at[1]); /* exact under a Hann window */
            line_hz = SLEEP_BIN_HZ *
                      ((double)bin + 2 * (above - below) / (below + 2 * sqrt(at[0]) + above));
        }
    }
    return line_hz;
}

static double log_power(const double *density, struct span span)
{
    size_t low = bin_of(span.low_hz), high = bin_of(span.high_hz);
    double sum = (density[low] + density[high]) / 2;
    for (size_t bin = low + 1; bin < high; bin++)
        sum += density[bin];
    return log(sum / (double)(high - low));
}

/* Returns the epoch's level: the mean of the bands' logarithms, which the shape is without. */
static double put_narrow_bands(const struct sleep_segments *segments, float *fine)
{
    double usual[SLEEP_NARROW_BANDS] = {0}, level = 0;
    for (size_t i = 0; i < SLEEP_NARROW_BANDS; i++) {
        struct span band = {NARROW_EDGES_HZ[i], NARROW_EDGES_HZ[i + 1]};
        for (size_t k = 0; k < segments->count; k++)
            usual[i] += log_power(segments->density[k], band) / (double)segments->count;
        fine[FINE_UNEVENNESS + i] =
            (float)log(log_power(segments->mean, band) - usual[i] + LEAST_UNEVENNESS);
        if (i > 0 && i + 2 < SLEEP_NARROW_BANDS) /* amplifiers differ at the ends */
            level += usual[i] / (SLEEP_NARROW_BANDS - 3);
    }
    for (size_t i = 0; i < SLEEP_NARROW_BANDS; i++)
        fine[FINE_SHAPE + i] = (float)(usual[i] - level);
    return level;
}

/* Its median, how far it falls and rises from that, its peak, and its mean step. */
static void put_rhythm(const struct sleep_segments *segments, const struct rhythm *rhythm,
                       double level, float *features)
{
    double series[MOST_SEGMENTS], steps = 0;
    size_t count = segments->count;
    for (size_t k = 0; k < count; k++) {
        const double *density = segments->density[k];
        series[k] = log_power(density, rhythm->band) -
                    (rhythm->over.high_hz > 0 ? log_power(density, rhythm->over) : level);
        steps += k > 0 ? fabs(series[k] - series[k - 1]) / (double)(count - 1) : 0;
    }
    double middle = median(series, count, QUANTILE_PAST_CDF);
    features[0] = (float)middle;
    features[1] = (float)(middle - quantile_of_sorted(series, count, 0.125, QUANTILE_PAST_CDF));
    features[2] = (float)(quantile_of_sorted(series, count, 0.875, QUANTILE_CDF) - middle);
    features[3] = (float)(series[count - 1] - middle);
    features[4] = (float)steps;
}

void sleep_segments_describe(const struct sleep_segments *segments, float fine[FINE_COUNT])
{
    double level = put_narrow_bands(segments, fine);
    for (size_t i = 0; i < SLEEP_RHYTHMS; i++)
        put_rhythm(segments, &RHYTHMS[i], level, fine + FINE_RHYTHMS + i * SLEEP_RHYTHM_FEATURES);
}
