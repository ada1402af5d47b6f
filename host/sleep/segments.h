/* An epoch as the spectra of its 2 s segments, and the fine features that come from them. */
#ifndef SLEEP_SEGMENTS_H
#define SLEEP_SEGMENTS_H

#include "sleep/features.h"

enum {
    SEGMENT_SAMPLES = 2 * SLEEP_RATE_HZ, /* they overlap by half */
    SEGMENT_BINS = SEGMENT_SAMPLES / 2 + 1,
    MOST_SEGMENTS = 2 * SLEEP_EPOCH_SAMPLES / SEGMENT_SAMPLES,
};

struct sleep_segments {
    size_t count;
    double density[MOST_SEGMENTS][SEGMENT_BINS], mean[SEGMENT_BINS];
};

/* Segments start afresh after each gap, which NAN marks. */
void sleep_segments_measure(struct sleep_segments *segments, struct welch *welch,
                            const double values[SLEEP_EPOCH_SAMPLES]);

/* The frequency of the strongest narrow line above the brain's own rhythms, or 0 for none. */
double sleep_segments_find_line(const struct sleep_segments *segments);

/* Fills in all that come before FINE_BURSTINESS. */
void sleep_segments_describe(const struct sleep_segments *segments, float fine[FINE_COUNT]);

#endif
