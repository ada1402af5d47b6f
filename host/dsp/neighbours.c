/* False nearest neighbours (Kennel, Brown and Abarbanel): close only for want of a dimension. */
#include <math.h>

#include "dsp/attractor.h"

struct search {
    const struct attractor *attractor;
    size_t row, nearest;
    double least; /* the squared distance between those two */
};

static void consider(struct search *search, size_t other)
{
    const struct delay_vectors *vectors = &search->attractor->vectors;
    double square = squared_distance(vectors, search->row, other);
    if (square > search->least || isnan(vectors->next[other]) ||
        !apart_in_time(search->attractor, search->row, other))
        return;
    if (square < search->least || vectors->time[other] < vectors->time[search->nearest]) {
        search->least = square;
        search->nearest = other;
    }
}

static void search_block(struct search *search, size_t block)
{
    for (uint64_t rows = attractor_candidates(search->attractor, search->row, block, search->least);
         rows;)
        consider(search, take_candidate_row(&rows, block));
}

/*
 * The earliest of the nearest that have a next coordinate; `row` itself if there is none. Any row
 * will do as the guess, but a near one saves time.
 */
static size_t nearest_neighbour(const struct attractor *attractor, size_t row, size_t guess)
{
    const struct delay_vectors *vectors = &attractor->vectors;
    struct search search = {attractor, row, row, INFINITY};
    size_t own = row / ATTRACTOR_BLOCK;
    consider(&search, guess);
    search_block(&search, own);
    /* Outwards on both sides at once; stepping below block 0 wraps, which ends that side. */
    for (size_t offset = 1, open_sides = 2; open_sides > 0; offset++) {
        const size_t sides[] = {own - offset, own + offset};
        open_sides = 0;
        for (size_t side = 0; side < 2; side++) {
            if (sides[side] < block_count(vectors) &&
                squared_gap_to_block(vectors, row, sides[side]) <= search.least) {
                search_block(&search, sides[side]);
                open_sides++;
            }
        }
    }
    return search.nearest;
}

/* Two paths that were close a moment ago probably still are. */
static size_t row_after(const struct delay_vectors *vectors, size_t row)
{
    return vectors->by_time[(vectors->order[row] + 1) % vectors->count];
}

/* The least difference between two samples: for a quantised signal, one count. */
static double resolution(const struct delay_vectors *vectors)
{
    double least = INFINITY;
    for (size_t row = 1; row < vectors->count; row++) {
        double square = squared_gap(vectors, row - 1, row);
        if (square > 0 && square < least)
            least = square;
    }
    return sqrt(least);
}

double nonlinear_false_neighbours(const double *values, size_t count, struct embedding embedding,
                                  double max_growth, double max_distance_sd)
{
    struct attractor attractor;
    if (!attractor_init(&attractor, values, count, embedding))
        return NAN;
    const struct delay_vectors *vectors = &attractor.vectors;
    size_t references = reference_count(vectors, NONLINEAR_NEIGHBOUR_REFERENCES);
    size_t tested = 0, false_count = 0, nearest = 0;
    double least_distance = resolution(vectors);
    for (size_t i = 0; i < references; i++) {
        size_t row = reference_row(vectors, i, references);
        nearest = isnan(vectors->next[row])
                      ? row
                      : nearest_neighbour(&attractor, row, row_after(vectors, nearest));
        if (nearest == row)
            continue;
        double distance = sqrt(squared_distance(vectors, row, nearest));
        double divergence = fabs(vectors->next[row] - vectors->next[nearest]);
        tested++;
        false_count += divergence > max_growth * fmax(distance, least_distance) ||
                       hypot(distance, divergence) > max_distance_sd * attractor.sd;
    }
    attractor_free(&attractor);
    return tested ? (double)false_count / (double)tested : NAN;
}
