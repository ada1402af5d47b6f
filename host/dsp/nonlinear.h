/* Measures of a stretch of signal as a chaotic time series. docs/nonlinear.md has the methods. */
#ifndef DSP_NONLINEAR_H
#define DSP_NONLINEAR_H

#include <stddef.h>

enum nonlinear_measure {
    NONLINEAR_HURST,
    NONLINEAR_CORRELATION_DIMENSION,
    NONLINEAR_FALSE_NEIGHBOURS, /* their share, 0 to 1 */
    NONLINEAR_APPROXIMATE_ENTROPY,
    NONLINEAR_SAMPLE_ENTROPY,
    NONLINEAR_HIGUCHI_DIMENSION,
    NONLINEAR_COUNT
};

enum {
    NONLINEAR_MIN_SAMPLES = 100, /* nonlinear_measure_all wants so many that are not missing */
    NONLINEAR_MAX_DIMENSION = 10,
    NONLINEAR_ENTROPY_PIECE = 65536, /* entropies are exact up to this many samples */
    NONLINEAR_MAX_VECTORS = 32768,   /* an attractor with more is thinned evenly */
    NONLINEAR_PAIR_REFERENCES = 1024,
    NONLINEAR_NEIGHBOUR_REFERENCES = 4096,
};

/* As a CSV column or JSON key: "hurst", "correlation_dimension" and so on. */
const char *nonlinear_name(enum nonlinear_measure measure);

/*
 * All of them, with the usual parameters, which count samples and so do not depend on the rate. NAN
 * marks a missing sample, which no vector or window spans; a result that cannot be had is NAN. Safe
 * from several threads.
 */
void nonlinear_measure_all(const double *values, size_t count, double results[NONLINEAR_COUNT]);

/* The parameters of one measure at that length, as a line for people. */
void nonlinear_describe(enum nonlinear_measure measure, size_t count, char *text, size_t size);

/* The measures one by one, under the same rules. Lengths and lags are in samples. */

/* Rescaled range over windows from `shortest` (usually 16) to a quarter of the length. */
double nonlinear_hurst(const double *values, size_t count, size_t shortest);

/* Curve length at lags from 1 to `max_lag` (usually 10). */
double nonlinear_higuchi(const double *values, size_t count, size_t max_lag);

struct entropies {
    double approximate, sample; /* in nats */
};

/* Both come from one search. Usually the dimension is 2 and the tolerance 0.2 SD. */
struct entropies nonlinear_entropies(const double *values, size_t count, size_t dimension,
                                     double tolerance_sd);

struct embedding {
    size_t dimension, delay;
    size_t theiler_window; /* vectors this close in time, or closer, are never neighbours */
};

/* The delay at which the autocorrelation falls to 1 - 1/e, and a Theiler window to suit. */
struct embedding nonlinear_embedding(const double *values, size_t count, size_t dimension);

double nonlinear_correlation_dimension(const double *values, size_t count,
                                       struct embedding embedding);

/*
 * The share of nearest neighbours that one more dimension parts by over `max_growth` (usually 10)
 * times their distance, or to over `max_distance_sd` (usually 2).
 */
double nonlinear_false_neighbours(const double *values, size_t count, struct embedding embedding,
                                  double max_growth, double max_distance_sd);

#endif
