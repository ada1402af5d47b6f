/*
 * The slow part of a channel, at 100 points a second whatever its rate. Each point is a weighted
 * mean of the good samples around it, so lost samples leave no step and nothing rings.
 */
#ifndef EYES_BLINK_TRACE_H
#define EYES_BLINK_TRACE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define TRACE_HZ    100
#define TRACE_REACH 5 /* points; a Hann window of 0.1 s has nulls at both 50 and 60 Hz */

struct trace_point {
    double level;     /* NAN in a gap */
    double roughness; /* the variance of the samples about their local slope: muscle and hum */
    double coverage;  /* the share of its samples that arrived, by weight */
};

struct trace_sums {
    double origin; /* taken from each value, so that an offset costs no precision */
    double weight, t, tt, x, tx, xx;
};

/* Starts as zeros, with the rate set. */
struct blink_trace {
    double rate_hz;
    struct trace_sums open[2 * TRACE_REACH];
    int64_t next; /* the first point that is not yet taken */
};

/* Gives the next point if no sample from `time_s` on can change it. Drain before each add. */
bool blink_trace_take(struct blink_trace *trace, double time_s, struct trace_point *point);
void blink_trace_add(struct blink_trace *trace, double time_s, double value);

#define LOWER_THIRD_MOST 200 /* any further values are ignored */

/* The value a third of the way up, or 0 for none: artefacts may fill the other two thirds. */
double lower_third(const double *values, size_t count);

#endif
