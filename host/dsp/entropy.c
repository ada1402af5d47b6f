/* Approximate entropy (Pincus) and sample entropy (Richman and Moorman), from one sweep in ranks.
 */
#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "dsp/nonlinear.h"
#include "dsp/series.h"

enum {
    LANES = 8 /* a loop of this fixed length, in 16 bits, becomes vector instructions */
};
_Static_assert(NONLINEAR_ENTROPY_PIECE <= UINT16_MAX + 1, "a rank must fit 16 bits");

/* A sample's place among all in order of value. Those within the tolerance of it form a run. */
struct rank {
    uint16_t own, lowest, width;
    bool is_present;
};

/* In order of their first samples. */
struct templates {
    size_t count, dimension;
    size_t stride;     /* room for them all, and for a last set of lanes to overhang */
    size_t *time;      /* of the first sample */
    uint16_t *columns; /* the rank of each sample in turn, then of the next; then 1 if it has one */
};

/* How many templates match one, itself included. */
struct matches {
    double shorter;
    double with_next; /* those of them that have a next sample */
    double longer;    /* and whose next sample matches too */
};

struct totals {
    double shorter_pairs, longer_pairs; /* among templates that have a next sample */
    double shorter_log_sum, longer_log_sum;
    double shorter_templates, longer_templates;
};

static void find_ranks(const struct delay_vectors *sorted, double tolerance, struct rank *ranks)
{
    const double *values = sorted->coordinates;
    for (size_t row = 0, lowest = 0, highest = 0; row < sorted->count; row++) {
        while (values[row] - values[lowest] > tolerance)
            lowest++;
        while (highest + 1 < sorted->count && values[highest + 1] - values[row] <= tolerance)
            highest++;
        ranks[sorted->time[row]] =
            (struct rank){(uint16_t)row, (uint16_t)lowest, (uint16_t)(highest - lowest), true};
    }
}

/* Returns how many have a next sample. */
static size_t list_templates(const struct delay_vectors *sorted, const struct rank *ranks,
                             struct templates *templates)
{
    size_t dimension = templates->dimension, with_next = 0;
    for (size_t row = 0; row < sorted->count; row++) {
        const struct rank *first = &ranks[sorted->time[row]];
        size_t present = 0;
        while (present <= dimension && first[present].is_present)
            present++;
        if (present < dimension)
            continue;
        uint16_t *cells = templates->columns + templates->count;
        for (size_t k = 0; k < present; k++)
            cells[k * templates->stride] = first[k].own;
        cells[(dimension + 1) * templates->stride] = present > dimension;
        with_next += present > dimension;
        templates->time[templates->count++] = sorted->time[row];
    }
    return with_next;
}

static uint16_t is_near(uint16_t other, struct rank rank)
{
    return (uint16_t)(other - rank.lowest) <= rank.width;
}

/* Among the rows whose first samples match. No branches here: a match is too hard to predict. */
static struct matches count_matches(const struct templates *templates, const struct rank *own,
                                    size_t from, size_t to)
{
    static const uint16_t ones_then_zeros[2 * LANES] = {1, 1, 1, 1, 1, 1, 1, 1};
    size_t dimension = templates->dimension, stride = templates->stride;
    uint16_t shorter[LANES] = {0}, with_next[LANES] = {0}, longer[LANES] = {0};
    struct rank last = own[dimension - 1], next = own[dimension];
    for (size_t row = from; row < to; row += LANES) {
        const uint16_t *cells = templates->columns + row, *lasts = cells + (dimension - 1) * stride;
        uint16_t match[LANES];
        memcpy(match, ones_then_zeros + (to - row < LANES ? LANES - (to - row) : 0), sizeof match);
        for (size_t k = 1; k + 1 < dimension; k++) {
            for (size_t i = 0; i < LANES; i++)
                match[i] &= is_near(cells[k * stride + i], own[k]);
        }
        for (size_t i = 0; i < LANES; i++) {
            uint16_t whole = match[i] & is_near(lasts[i], last),
                     goes_on = whole & lasts[2 * stride + i];
            shorter[i] = (uint16_t)(shorter[i] + whole);
            with_next[i] = (uint16_t)(with_next[i] + goes_on);
            longer[i] = (uint16_t)(longer[i] + (goes_on & is_near(lasts[stride + i], next)));
        }
    }
    uint32_t sums[3] = {0};
    for (size_t i = 0; i < LANES; i++) {
        sums[0] += shorter[i];
        sums[1] += with_next[i];
        sums[2] += longer[i];
    }
    return (struct matches){sums[0], sums[1], sums[2]};
}

/* Approximate entropy counts each template as a match of itself, and sample entropy does not. */
static void add_templates(const struct templates *templates, const struct rank *ranks,
                          double with_next, struct totals *totals)
{
    const uint16_t *firsts = templates->columns;
    for (size_t row = 0, from = 0, to = 0; row < templates->count; row++) {
        const struct rank *own = &ranks[templates->time[row]];
        while (firsts[from] < own->lowest)
            from++;
        while (to < templates->count && firsts[to] <= own->lowest + own->width)
            to++;
        struct matches matches = count_matches(templates, own, from, to);
        totals->shorter_log_sum += log(matches.shorter / (double)templates->count);
        if (own[templates->dimension].is_present) {
            totals->longer_log_sum += log(matches.longer / with_next);
            totals->shorter_pairs += matches.with_next - 1;
            totals->longer_pairs += matches.longer - 1;
        }
    }
    totals->shorter_templates += (double)templates->count;
    totals->longer_templates += with_next;
}

static void add_piece(const double *values, size_t count, size_t dimension, double tolerance,
                      struct totals *totals)
{
    struct delay_vectors sorted;
    if (dimension == 0 || !delay_vectors_init(&sorted, values, count, 1, 1, count))
        return;
    struct rank *ranks = calloc(count + 1, sizeof *ranks); /* a missing one ends them */
    struct templates templates = {.dimension = dimension, .stride = count + LANES};
    templates.time = calloc(count, sizeof *templates.time);
    templates.columns = calloc((dimension + 2) * templates.stride, sizeof *templates.columns);
    if (ranks && templates.time && templates.columns) {
        find_ranks(&sorted, tolerance, ranks);
        size_t with_next = list_templates(&sorted, ranks, &templates);
        add_templates(&templates, ranks, (double)with_next, totals);
    }
    free(ranks);
    free(templates.time);
    free(templates.columns);
    delay_vectors_free(&sorted);
}

struct entropies nonlinear_entropies(const double *values, size_t count, size_t dimension,
                                     double tolerance_sd)
{
    struct entropies result = {NAN, NAN};
    struct moments moments = series_moments(values, count);
    if (!moments.varies || dimension > NONLINEAR_MAX_DIMENSION || !(tolerance_sd > 0))
        return result;

    /* Matches grow with the square of the length, so a long series goes in equal pieces. */
    struct totals totals = {0};
    for (size_t left = (count - 1) / NONLINEAR_ENTROPY_PIECE + 1; left > 0; left--) {
        size_t length = count / left;
        add_piece(values, length, dimension, tolerance_sd * moments.sd, &totals);
        values += length;
        count -= length;
    }
    if (totals.longer_templates > 1)
        result.approximate = totals.shorter_log_sum / totals.shorter_templates -
                             totals.longer_log_sum / totals.longer_templates;
    if (totals.longer_pairs > 0)
        result.sample = log(totals.shorter_pairs / totals.longer_pairs);
    return result;
}
