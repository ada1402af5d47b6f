/* The times in a table of stages, as seconds from the recording's start. */
#ifndef FORMAT_STAGES_STAGE_CLOCK_H
#define FORMAT_STAGES_STAGE_CLOCK_H

#include "format/stages/scoring.h"
#include "format/table/cell.h"

struct stage_clock {
    struct scoring *scoring;
    const char *name;
    double shift_s; /* added to plain seconds */

    /* The last time of day that was read, and where it lay. */
    bool has_last;
    struct stamp last;
    double last_s;
};

/*
 * Takes seconds, a time of day with or without a date, and Luna's 0+01:30:00 and e:5. The last is
 * an epoch, and *length_s is its length; otherwise that is 0.
 */
bool stage_clock_read(struct stage_clock *clock, const struct cell *cell, double *time_s,
                      double *length_s);

#endif
