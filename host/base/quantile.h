/* Medians and percentiles. */
#ifndef BASE_QUANTILE_H
#define BASE_QUANTILE_H

#include <stddef.h>

/*
 * Which of n sorted values, counted from 0, is the quantile q. New code takes QUANTILE_MIDPOINT,
 * which gives the usual median. The rules differ by up to one value, so changing a caller's rule
 * changes its results.
 */
enum quantile_rule {
    QUANTILE_MIDPOINT, /* the mean of the two on either side of q (n - 1) */
    QUANTILE_LOWER,    /* floor(q (n - 1)) */
    QUANTILE_NEAREST,  /* q (n - 1), rounded half to even */
    QUANTILE_CDF,      /* ceil(q n) - 1: the first at which the empirical CDF reaches q */
    QUANTILE_PAST_CDF, /* floor(q n): the first at which it exceeds q */
};

/* For `count` > 0 and `share` from 0 to 1. Of QUANTILE_MIDPOINT's two, it gives the lower. */
size_t quantile_index(size_t count, double share, enum quantile_rule rule);

/* NAN if there are no values. */
double quantile_of_sorted(const double *sorted, size_t count, double share,
                          enum quantile_rule rule);

/* The same, but sorts the values in place first. */
double quantile(double *values, size_t count, double share, enum quantile_rule rule);

static inline double median(double *values, size_t count, enum quantile_rule rule)
{
    return quantile(values, count, 0.5, rule);
}

#endif
