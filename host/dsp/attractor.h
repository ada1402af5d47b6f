/* A signal in delay coordinates, ready for a search for neighbours. */
#ifndef DSP_ATTRACTOR_H
#define DSP_ATTRACTOR_H

#include <stdint.h>

#include "dsp/nonlinear.h"
#include "dsp/series.h"

/* Coordinates are whole numbers from 0 to 2 to this power. */
enum {
    ATTRACTOR_GRID_BITS = 20,
    ATTRACTOR_BLOCK = 64, /* rows that are screened at once */
};

struct attractor {
    struct delay_vectors vectors;
    size_t theiler_window;
    double sd;

    /* Coordinates in 15 bits, in whole blocks: all the first ones of a block, then the second... */
    int16_t *quantised;
    double quantised_scale;
};

/* False, with nothing to free, for a signal that is flat or too short, or for no memory. */
bool attractor_init(struct attractor *attractor, const double *values, size_t count,
                    struct embedding embedding);
void attractor_free(struct attractor *attractor);

/*
 * A bit for each row of that block, the first row's lowest. It is set for every row whose squared
 * distance from `row` is within the limit, and for few others.
 */
uint64_t attractor_candidates(const struct attractor *attractor, size_t row, size_t block,
                              double square_limit);

/* Clears the lowest such bit, and gives its row. */
static inline size_t take_candidate_row(uint64_t *rows, size_t block)
{
    size_t row = block * ATTRACTOR_BLOCK + (size_t)__builtin_ctzll(*rows);
    *rows &= *rows - 1;
    return row;
}

static inline size_t block_count(const struct delay_vectors *vectors)
{
    return (vectors->count + ATTRACTOR_BLOCK - 1) / ATTRACTOR_BLOCK;
}

static inline double squared_distance(const struct delay_vectors *vectors, size_t a, size_t b)
{
    const double *one = delay_vector(vectors, a), *other = delay_vector(vectors, b);
    double sum = 0;
    for (size_t k = 0; k < vectors->dimension; k++)
        sum += (one[k] - other[k]) * (one[k] - other[k]);
    return sum;
}

/* The part of that distance that the sort knows about, and so a lower bound. */
static inline double squared_gap(const struct delay_vectors *vectors, size_t a, size_t b)
{
    double gap = delay_vector(vectors, a)[0] - delay_vector(vectors, b)[0];
    return gap * gap;
}

/* Likewise, to the nearest row of another block than its own. */
static inline double squared_gap_to_block(const struct delay_vectors *vectors, size_t row,
                                          size_t block)
{
    size_t first = block * ATTRACTOR_BLOCK;
    return squared_gap(vectors, row, first > row ? first : first + ATTRACTOR_BLOCK - 1);
}

static inline bool apart_in_time(const struct attractor *attractor, size_t a, size_t b)
{
    size_t one = attractor->vectors.time[a], other = attractor->vectors.time[b];
    return (one > other ? one - other : other - one) > attractor->theiler_window;
}

static inline size_t reference_count(const struct delay_vectors *vectors, size_t limit)
{
    return vectors->count < limit ? vectors->count : limit;
}

/* References are spread evenly in time. */
static inline size_t reference_row(const struct delay_vectors *vectors, size_t index,
                                   size_t references)
{
    return vectors->by_time[index * vectors->count / references];
}

#endif
