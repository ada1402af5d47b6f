/* In our own CSV, a slower channel has a value only in the row nearest to each of its samples. */
#ifndef FORMAT_TABLE_READ_SPACING_H
#define FORMAT_TABLE_READ_SPACING_H

#include <math.h>
#include <stdbool.h>
#include <stdint.h>

struct spacing {
    int64_t count, last_row;
    int64_t shortest, shortest_steps, longer_steps; /* the longer ones by just one row */
};

void spacing_add(struct spacing *spacing, int64_t row);

/* Rows a sample, to be checked with spacing_fits(); 1 for a channel that is not slower. */
double spacing_guess(const struct spacing *spacing, double row_rate_hz);

static inline int64_t spacing_row_of(int64_t sample, double rows_a_sample)
{
    return (int64_t)floor((double)sample * rows_a_sample + 0.5);
}

static inline bool spacing_fits(int64_t row, double rows_a_sample)
{
    return spacing_row_of(llround((double)row / rows_a_sample), rows_a_sample) == row;
}

#endif
