/* The two detectors behind sleep/events.h. Each looks at one excerpt of signal. */
#ifndef SLEEP_DETECTORS_H
#define SLEEP_DETECTORS_H

#include "sleep/events.h"

struct excerpt {
    const double *values; /* NAN in gaps */
    size_t count;
    double start_s, rate_hz;
};

/* A copy with only that band, and no delay. Free it with g_free(). */
double *excerpt_band(const struct excerpt *excerpt, double low_hz, double high_hz);

/* Where a line from the sample before `at` meets zero, in samples. */
static inline double zero_crossing(const double *values, size_t at)
{
    return (double)at - values[at] / (values[at] - values[at - 1]);
}

/* What a detector finds. */
struct candidate {
    struct sleep_event event;
    float depth; /* of a slow wave's trough */
};

/* Both append to a GArray of candidates, earliest first. */
void find_spindles(const struct excerpt *excerpt, GArray *found);
void find_slow_waves(const struct excerpt *excerpt, GArray *found); /* of any size */

/* For a signal in microvolts. */
bool slow_wave_has_the_size(const struct candidate *wave);

/* For any other: the amplitude that the largest quarter reach (Staresina et al. 2015). */
double slow_waves_upper_quartile(const GArray *candidates);

#endif
