/* Causal IIR filters: a mains notch and a Butterworth band-pass. NAN means a missing sample. */
#ifndef DSP_FILTER_H
#define DSP_FILTER_H

#include <stdbool.h>
#include <stddef.h>

#define FILTER_MAX_SECTIONS 8
#define FILTER_ORDER        4   /* of each edge of the band */
#define FILTER_NOTCH_Q      30  /* the notch's frequency over its width at -3 dB */
#define FILTER_BRIDGE_S     0.1 /* the longest gap that a filter runs through */

/* Zero leaves that part out. */
struct filter_choice {
    double notch_hz, low_hz, high_hz;
};

struct biquad {
    double b0, b1, b2, a1, a2;
    double s1, s2;
};

struct filter {
    struct biquad sections[FILTER_MAX_SECTIONS];
    size_t section_count;
    bool is_running;

    struct filter_choice applied; /* the choice without the parts that were left out */
    size_t gap, longest_bridge;   /* in samples */
    double held;                  /* the latest input, after the notch */
};

/*
 * Parts at or above half the rate are left out, and so is a band whose edges are the wrong way
 * round; returns false if there were any.
 */
bool filter_design(struct filter *filter, const struct filter_choice *choice, double rate_hz);

/*
 * In place. A NAN stays one. At the start and after a gap, an offset causes no step response: a
 * short gap is bridged, and after a long one the filter starts afresh.
 */
void filter_run(struct filter *filter, double *values, size_t count);

/* Forwards and then backwards, each from a fresh start: no delay, and the gain is squared. */
void filter_run_both_ways(const struct filter *filter, double *values, size_t count);

#endif
