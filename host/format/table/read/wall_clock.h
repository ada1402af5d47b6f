/* Times as the clock on the wall showed them, made into seconds that run on evenly. */
#ifndef FORMAT_TABLE_READ_WALL_CLOCK_H
#define FORMAT_TABLE_READ_WALL_CLOCK_H

#include <glib.h>

#include "format/table/split/stamp.h"

/* Starts as zeros. */
struct wall_clock {
    struct stamp first;
    bool has_started;
    double day_s, last_s, last_step_s; /* from the first midnight, as written */
    double shift_s;                    /* what daylight saving has added since */
    double jump_at_s, jump_s;          /* the first jump of an hour, or 0... */
    bool jump_is_change;               /* ...and whether that was taken for daylight saving */
};

double wall_clock_follow(struct wall_clock *clock, const struct stamp *stamp);

/* Adds a notice if it had to decide what a jump of an hour was. */
void wall_clock_report(const struct wall_clock *clock, const char *name, GArray *notices);

#endif
