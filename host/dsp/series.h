/* Moments, interpolation, line fits and sorted delay vectors. */
#ifndef DSP_SERIES_H
#define DSP_SERIES_H

#include <stdbool.h>
#include <stddef.h>

struct moments {
    size_t present; /* samples that are finite; the rest describes these */
    double mean, sd, lowest, highest;
    bool varies;
};

struct moments series_moments(const double *values, size_t count);

/* Fills a gap of `count` values with a straight line between its two neighbours. */
void series_interpolate(double *gap, size_t count, double before, double after);

/* Least squares. Starts as {0}. */
struct line_fit {
    double points, x, y, xx, xy;
};

void line_fit_add(struct line_fit *fit, double x, double y);

/* NAN for fewer than two points. */
double line_fit_slope(const struct line_fit *fit);

/*
 * Delay vectors without a missing sample, sorted by their first coordinate, so that all the
 * neighbours of one lie in a band around it.
 */
struct delay_vectors {
    size_t count, dimension;
    double *coordinates; /* a row for each vector */
    double *next;        /* the coordinate that one more dimension would add, or NAN */
    size_t *time;        /* the index of the first sample */
    size_t *by_time;     /* the rows, earliest first */
    size_t *order;       /* each row's place in that list */
};

/* Keeps at most `limit`, evenly spread. False, with nothing to free, for none or no memory. */
bool delay_vectors_init(struct delay_vectors *vectors, const double *values, size_t count,
                        size_t dimension, size_t delay, size_t limit);
void delay_vectors_free(struct delay_vectors *vectors);

static inline const double *delay_vector(const struct delay_vectors *vectors, size_t row)
{
    return vectors->coordinates + row * vectors->dimension;
}

#endif
