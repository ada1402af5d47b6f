/* The six nonlinear measures with their usual parameters, and those parameters in words. */
#include "dsp/nonlinear.h"

#include <math.h>
#include <stdio.h>

#include "dsp/series.h"

/* Whole numbers all, so that printing them does not depend on the locale. */
enum {
    HURST_SHORTEST_WINDOW = 16,
    CORRELATION_EMBEDDING = 5,
    NEIGHBOUR_EMBEDDING = 3,
    NEIGHBOUR_MAX_GROWTH = 10,
    NEIGHBOUR_MAX_DISTANCE_SD = 2,
    ENTROPY_DIMENSION = 2,
    ENTROPY_TOLERANCE_TENTHS_SD = 2,
    HIGUCHI_MAX_LAG = 10,
};

const char *nonlinear_name(enum nonlinear_measure measure)
{
    static const char *const names[NONLINEAR_COUNT] = {
        [NONLINEAR_HURST] = "hurst",
        [NONLINEAR_CORRELATION_DIMENSION] = "correlation_dimension",
        [NONLINEAR_FALSE_NEIGHBOURS] = "false_neighbours",
        [NONLINEAR_APPROXIMATE_ENTROPY] = "approximate_entropy",
        [NONLINEAR_SAMPLE_ENTROPY] = "sample_entropy",
        [NONLINEAR_HIGUCHI_DIMENSION] = "higuchi_dimension",
    };
    return measure < NONLINEAR_COUNT ? names[measure] : "";
}

void nonlinear_measure_all(const double *values, size_t count, double results[NONLINEAR_COUNT])
{
    for (int measure = 0; measure < NONLINEAR_COUNT; measure++)
        results[measure] = NAN;
    struct moments moments = series_moments(values, count);
    if (moments.present < NONLINEAR_MIN_SAMPLES || !moments.varies)
        return;

    results[NONLINEAR_HURST] = nonlinear_hurst(values, count, HURST_SHORTEST_WINDOW);
    results[NONLINEAR_CORRELATION_DIMENSION] = nonlinear_correlation_dimension(
        values, count, nonlinear_embedding(values, count, CORRELATION_EMBEDDING));
    results[NONLINEAR_FALSE_NEIGHBOURS] = nonlinear_false_neighbours(
        values, count, nonlinear_embedding(values, count, NEIGHBOUR_EMBEDDING),
        NEIGHBOUR_MAX_GROWTH, NEIGHBOUR_MAX_DISTANCE_SD);
    struct entropies entropies =
        nonlinear_entropies(values, count, ENTROPY_DIMENSION, ENTROPY_TOLERANCE_TENTHS_SD / 10.0);
    results[NONLINEAR_APPROXIMATE_ENTROPY] = entropies.approximate;
    results[NONLINEAR_SAMPLE_ENTROPY] = entropies.sample;
    results[NONLINEAR_HIGUCHI_DIMENSION] = nonlinear_higuchi(values, count, HIGUCHI_MAX_LAG);
}

static void describe_embedding(int dimension, const char *rest, size_t count, char *text,
                               size_t size)
{
    snprintf(text, size, "m = %d, delay at autocorrelation 1 - 1/e, Theiler window m delays, %s%s",
             dimension, rest, count > NONLINEAR_MAX_VECTORS ? ", vectors thinned" : "");
}

void nonlinear_describe(enum nonlinear_measure measure, size_t count, char *text, size_t size)
{
    char criteria[64];
    if (count < NONLINEAR_MIN_SAMPLES) {
        snprintf(text, size, "needs at least %d samples", NONLINEAR_MIN_SAMPLES);
        return;
    }
    switch (measure) {
    case NONLINEAR_HURST:
        snprintf(text, size, "R/S, windows of %d to at most %zu samples, Anis-Lloyd correction",
                 HURST_SHORTEST_WINDOW, count / 4);
        break;
    case NONLINEAR_CORRELATION_DIMENSION:
        describe_embedding(CORRELATION_EMBEDDING,
                           "fit on the nearest 0.1-2 % of pairs (more if they clump)", count, text,
                           size);
        break;
    case NONLINEAR_FALSE_NEIGHBOURS:
        snprintf(criteria, sizeof criteria, "Rtol = %d, Atol = %d", NEIGHBOUR_MAX_GROWTH,
                 NEIGHBOUR_MAX_DISTANCE_SD);
        describe_embedding(NEIGHBOUR_EMBEDDING, criteria, count, text, size);
        break;
    case NONLINEAR_APPROXIMATE_ENTROPY:
    case NONLINEAR_SAMPLE_ENTROPY:
        snprintf(text, size, "m = %d, r = 0.%d SD, delay 1, Chebyshev distance, nats%s",
                 ENTROPY_DIMENSION, ENTROPY_TOLERANCE_TENTHS_SD,
                 count > NONLINEAR_ENTROPY_PIECE ? ", pooled over equal pieces" : "");
        break;
    case NONLINEAR_HIGUCHI_DIMENSION:
        snprintf(text, size, "k = 1 to %d samples", HIGUCHI_MAX_LAG);
        break;
    default:
        snprintf(text, size, "%s", "");
    }
}
