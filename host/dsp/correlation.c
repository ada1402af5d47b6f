/* Grassberger and Procaccia's dimension: how the share of close pairs grows with distance. */
#include <math.h>
#include <stdint.h>
#include <string.h>

#include "dsp/attractor.h"

enum {
    /* Squared distances are whole numbers under 2^44, counted in bins that split each octave. */
    OCTAVE_SPLIT_BITS = 3,
    DISTANCE_BINS = (2 * ATTRACTOR_GRID_BITS + 4) << OCTAVE_SPLIT_BITS,
    ROUNDS = 64,
    ROUND_STEP = 27, /* odd, so that each round comes once, and far from the one before */
    MIN_PAIRS_IN_FIT = 50,
};
_Static_assert(NONLINEAR_MAX_DIMENSION < 16, "a squared distance must fit the bins");

/* Pairs by squared distance. */
struct histogram {
    double pairs[DISTANCE_BINS], squares[DISTANCE_BINS];
    double repeats; /* pairs at no distance, which are in no bin */
    double total;   /* also those beyond the search */
};

/* A double's exponent and leading bits are a logarithm that costs nothing. */
static size_t distance_bin(double square)
{
    const unsigned fraction_bits = 52, exponent_bias = 1023;
    uint64_t bits;
    memcpy(&bits, &square, sizeof bits);
    return (size_t)((bits >> (fraction_bits - OCTAVE_SPLIT_BITS)) -
                    (exponent_bias << OCTAVE_SPLIT_BITS));
}

static double bin_top(size_t bin)
{
    const size_t split = 1 << OCTAVE_SPLIT_BITS;
    return ldexp(1 + (double)(bin % split + 1) / (double)split, (int)(bin >> OCTAVE_SPLIT_BITS));
}

static size_t partners_of(const struct attractor *attractor, size_t order)
{
    const struct delay_vectors *vectors = &attractor->vectors;
    size_t row = vectors->by_time[order], first = order, end = order;
    while (first > 0 && !apart_in_time(attractor, row, vectors->by_time[first - 1]))
        first--;
    while (end < vectors->count && !apart_in_time(attractor, row, vectors->by_time[end]))
        end++;
    return vectors->count - (end - first);
}

static void add_block(const struct attractor *attractor, size_t row, size_t block,
                      double square_limit, struct histogram *histogram)
{
    for (uint64_t rows = attractor_candidates(attractor, row, block, square_limit); rows;) {
        size_t other = take_candidate_row(&rows, block);
        double square = squared_distance(&attractor->vectors, row, other);
        if (!apart_in_time(attractor, row, other))
            continue;
        if (square == 0) {
            histogram->repeats++;
            continue;
        }
        histogram->pairs[distance_bin(square)]++;
        histogram->squares[distance_bin(square)] += square;
    }
}

/* Counts all of a reference's pairs within the limit, and some of those beyond it. */
static void add_reference(const struct attractor *attractor, size_t order, double square_limit,
                          struct histogram *histogram)
{
    const struct delay_vectors *vectors = &attractor->vectors;
    size_t row = vectors->by_time[order], first = row / ATTRACTOR_BLOCK, end = first + 1;
    while (first > 0 && squared_gap_to_block(vectors, row, first - 1) < square_limit)
        first--;
    while (end < block_count(vectors) && squared_gap_to_block(vectors, row, end) < square_limit)
        end++;
    for (size_t block = first; block < end; block++)
        add_block(attractor, row, block, square_limit, histogram);
    histogram->total += (double)partners_of(attractor, order);
}

/* The scaling region, as shares of all pairs. */
struct region {
    double low, high;
};

/* It moves up where too few pairs lie below it, or where quantising has made many of them equal. */
static struct region scaling_region(double lowest, double pairs, double repeated_share)
{
    const double span = 20, highest = 0.5;
    double low = fmax(lowest, fmax(MIN_PAIRS_IN_FIT / pairs, 1.5 * repeated_share));
    return (struct region){low, fmin(span * low, highest)};
}

/* The squared distance within which that share of the pairs lies. */
static double square_holding(const struct histogram *histogram, double share)
{
    double below = histogram->repeats;
    for (size_t bin = 0; bin < DISTANCE_BINS; bin++) {
        below += histogram->pairs[bin];
        if (below >= share * histogram->total)
            return bin_top(bin);
    }
    return INFINITY;
}

/* A bin stands at its own mean distance and half way up its step, which suits a staircase too. */
static double slope_in(const struct histogram *histogram, struct region region)
{
    struct line_fit fit = {0};
    double below = histogram->repeats;
    for (size_t bin = 0; bin < DISTANCE_BINS; bin++) {
        double pairs = histogram->pairs[bin], share = (below + pairs / 2) / histogram->total;
        below += pairs;
        if (pairs > 0 && share >= region.low && share <= region.high)
            line_fit_add(&fit, log(histogram->squares[bin] / pairs) / 2, log(share));
    }
    return line_fit_slope(&fit);
}

/*
 * The references come in rounds, each spread over all the time, and those so far show how far the
 * rest must reach. Returns the least reach, below which the histogram is complete.
 */
static double count_pairs(const struct attractor *attractor, double lowest_share, bool may_narrow,
                          struct histogram *histogram)
{
    const struct delay_vectors *vectors = &attractor->vectors;
    size_t references = reference_count(vectors, NONLINEAR_PAIR_REFERENCES), done = 0;
    double reach = INFINITY;
    *histogram = (struct histogram){0};
    for (size_t round = 0; round < ROUNDS; round++) {
        for (size_t i = round * ROUND_STEP % ROUNDS; i < references; i += ROUNDS, done++)
            add_reference(attractor, i * vectors->count / references, reach, histogram);
        if (may_narrow && histogram->total > 0) {
            double margin = 1 + 5 / sqrt((double)done);
            double pairs = histogram->total * (double)references / (double)done;
            struct region region =
                scaling_region(lowest_share, pairs, histogram->repeats / histogram->total);
            reach = fmin(reach, square_holding(histogram, margin * region.high));
        }
    }
    return reach;
}

static double slope_from(const struct attractor *attractor, double lowest_share)
{
    struct histogram histogram;
    double reach = count_pairs(attractor, lowest_share, true, &histogram);
    if (histogram.total == 0)
        return NAN;
    struct region region =
        scaling_region(lowest_share, histogram.total, histogram.repeats / histogram.total);
    if (square_holding(&histogram, region.high) > reach) /* which is rare */
        count_pairs(attractor, lowest_share, false, &histogram);
    return slope_in(&histogram, region);
}

double nonlinear_correlation_dimension(const double *values, size_t count,
                                       struct embedding embedding)
{
    const double usual_share = 0.001, coarse_share = 0.02, less_than_a_curve = 0.9;
    struct attractor attractor;
    if (!attractor_init(&attractor, values, count, embedding))
        return NAN;
    double dimension = slope_from(&attractor, usual_share);
    /* A rhythm nearly in step with the sampling leaves clumps, whose curve shows only from afar. */
    if (dimension < less_than_a_curve)
        dimension = slope_from(&attractor, coarse_share);
    attractor_free(&attractor);
    return dimension;
}
