/* The first pass over a table: its channels, their ranges, its rate and its gaps. */
#ifndef TABLE_SURVEY_H
#define TABLE_SURVEY_H

#include "table/grid.h"
#include "table/rows.h"
#include "table/spacing.h"
#include "table/time_base.h"

struct table_signal {
    const struct column *column;
    struct grid grid;
    struct spacing spacing;
    double rows_a_sample;
};

struct survey {
    struct table_signal *signals;
    size_t signal_count;
    struct time_base *time_base;
    struct time_measure time;
    double rate_hz;     /* of the rows */
    double clock_ratio; /* these two as in struct stream_info */
    int64_t start_us;
};

/* Reads the file to its end. `asked_hz` may be 0. Clear the survey even after a failure. */
bool survey_table(struct survey *survey, struct infile *file, const struct layout *layout,
                  double asked_hz, GArray *notices, GError **error);
void survey_clear(struct survey *survey);

#endif
