/* What a table's first times say of its sample period, and of how far a time can be trusted. */
#ifndef FORMAT_TABLE_PACE_H
#define FORMAT_TABLE_PACE_H

#include "format/table/column.h"

/* In the unit of the time column. */
struct pace {
    double period;     /* 0 or less: the times are of no use */
    double least_gap;  /* a delay shorter than this is jitter */
    double least_back; /* a longer step back is a restart */
    bool is_jittery;   /* the times are those of arrival, so a late row may be made up for */
    double unit_s;
    bool unit_is_guess;
};

/* `expected_hz` helps where the column names no unit; it may be 0. */
struct pace pace_find(const double *times, size_t count, const struct column *column,
                      double expected_hz);

/* The rate with the fewest digits, in itself or in its period, within a relative tolerance. */
double pace_simplest_rate(double rate_hz, double tolerance);

#endif
