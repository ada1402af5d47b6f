/* Chooses a delay from the signal, and embeds the signal with it. */
#include "dsp/attractor.h"

#include <glib.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MIN_VECTORS = 50,
    MIN_DELAYS_IN_SERIES = 50,
    QUANTISED_REACH = 16000, /* either side of zero, so that a difference fits 16 bits */
    QUANTISED_REACH_SD = 3,
};

static double autocorrelation(const double *values, size_t count, struct moments moments,
                              size_t lag)
{
    double sum = 0;
    size_t pairs = 0;
    for (size_t i = lag; i < count; i++) {
        double product = (values[i] - moments.mean) * (values[i - lag] - moments.mean);
        if (isfinite(product)) {
            sum += product;
            pairs++;
        }
    }
    return pairs ? sum / (double)pairs / (moments.sd * moments.sd) : NAN;
}

struct embedding nonlinear_embedding(const double *values, size_t count, size_t dimension)
{
    struct moments moments = series_moments(values, count);
    size_t delay = 1;
    /* Long delays are tried in steps of 3 %, which keeps a slow drift cheap. */
    while (moments.varies && delay < count / MIN_DELAYS_IN_SERIES &&
           autocorrelation(values, count, moments, delay) > 1 - 1 / M_E)
        delay += 1 + delay / 32;
    return (struct embedding){dimension, delay, .theiler_window = dimension * delay};
}

/* Far samples are pulled in, which can only shorten a distance, so that the rest keep detail. */
static bool quantise_to_15_bits(struct attractor *attractor, double mean)
{
    const struct delay_vectors *vectors = &attractor->vectors;
    size_t dimension = vectors->dimension;
    attractor->quantised =
        calloc(block_count(vectors) * dimension, ATTRACTOR_BLOCK * sizeof(int16_t));
    attractor->quantised_scale = QUANTISED_REACH / (QUANTISED_REACH_SD * attractor->sd);
    for (size_t row = 0; attractor->quantised && row < vectors->count; row++) {
        int16_t *to = attractor->quantised + row / ATTRACTOR_BLOCK * dimension * ATTRACTOR_BLOCK;
        for (size_t k = 0; k < dimension; k++) {
            double value = (delay_vector(vectors, row)[k] - mean) * attractor->quantised_scale;
            to[k * ATTRACTOR_BLOCK + row % ATTRACTOR_BLOCK] =
                (int16_t)CLAMP(value, -QUANTISED_REACH, QUANTISED_REACH);
        }
    }
    return attractor->quantised != NULL;
}

/* Bytes that are 0 or 1, as bits. The product moves each of eight to its place in the top byte. */
static uint64_t pack_flags(const uint8_t flags[ATTRACTOR_BLOCK])
{
    uint64_t bits = 0;
#pragma GCC unroll 8
    for (unsigned at = 0; at < ATTRACTOR_BLOCK; at += 8) {
        uint64_t eight;
        memcpy(&eight, flags + at, sizeof eight);
        bits |= GUINT64_FROM_LE(eight) * UINT64_C(0x0102040810204080) >> 56 << at;
    }
    return bits;
}

static uint16_t quantised_square(int16_t one, int16_t other)
{
    int16_t difference = (int16_t)(one - other);
    return (uint16_t)(difference * difference >> 16);
}

/*
 * The loops have a fixed length and work in 16 bits, so that compilers use vector instructions.
 * Only the top half of each square is added, and a sum may wrap; both just let more rows through.
 */
uint64_t attractor_candidates(const struct attractor *attractor, size_t row, size_t block,
                              double square_limit)
{
    size_t dimension = attractor->vectors.dimension, stride = dimension * ATTRACTOR_BLOCK;
    const int16_t *own =
        attractor->quantised + row / ATTRACTOR_BLOCK * stride + row % ATTRACTOR_BLOCK;
    const int16_t *others = attractor->quantised + block * stride;
    uint16_t sums[ATTRACTOR_BLOCK];
#pragma GCC unroll 8
    for (size_t i = 0; i < ATTRACTOR_BLOCK; i++)
        sums[i] = quantised_square(others[i], own[0]);
    for (size_t k = ATTRACTOR_BLOCK; k < stride; k += ATTRACTOR_BLOCK) {
#pragma GCC unroll 8
        for (size_t i = 0; i < ATTRACTOR_BLOCK; i++)
            sums[i] = (uint16_t)(sums[i] + quantised_square(others[k + i], own[k]));
    }
    /* With room for the rounding of the coordinates, which is under 1 each. */
    double limit =
        1.02 * square_limit * attractor->quantised_scale * attractor->quantised_scale / 65536 + 1;
    uint16_t most = (uint16_t)MIN(limit, UINT16_MAX);
    uint8_t flags[ATTRACTOR_BLOCK];
#pragma GCC unroll 4
    for (size_t i = 0; i < ATTRACTOR_BLOCK; i++)
        flags[i] = sums[i] <= most;
    size_t rows = attractor->vectors.count - block * ATTRACTOR_BLOCK;
    return pack_flags(flags) & (rows < ATTRACTOR_BLOCK ? (UINT64_C(1) << rows) - 1 : UINT64_MAX);
}

/*
 * Samples move to a fine grid of whole numbers, where distances are exact. Otherwise rounding would
 * settle the many ties in a quantised signal, and differently at each gain.
 */
bool attractor_init(struct attractor *attractor, const double *values, size_t count,
                    struct embedding embedding)
{
    struct moments moments = series_moments(values, count);
    if (!moments.varies || embedding.dimension > NONLINEAR_MAX_DIMENSION)
        return false;
    double *snapped = calloc(count, sizeof *snapped);
    if (!snapped)
        return false;
    double scale = (1 << ATTRACTOR_GRID_BITS) / (moments.highest - moments.lowest);
    for (size_t i = 0; i < count; i++)
        snapped[i] = rint((values[i] - moments.lowest) * scale);
    moments = series_moments(snapped, count);
    *attractor = (struct attractor){.theiler_window = embedding.theiler_window, .sd = moments.sd};
    bool made = delay_vectors_init(&attractor->vectors, snapped, count, embedding.dimension,
                                   embedding.delay, NONLINEAR_MAX_VECTORS);
    free(snapped);
    if (made && attractor->vectors.count >= MIN_VECTORS &&
        quantise_to_15_bits(attractor, moments.mean))
        return true;
    attractor_free(attractor);
    return false;
}

void attractor_free(struct attractor *attractor)
{
    delay_vectors_free(&attractor->vectors);
    free(attractor->quantised);
}
