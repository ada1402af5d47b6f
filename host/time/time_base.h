/*
 * The rate and the gaps of rows, saved or live, from the stamp and the count of each. The rules:
 *
 * 1. A stamp or a count that both its neighbours contradict is dropped.
 * 2. A counter sizes a gap. The stamps add whole turns, and pauses that it cannot have seen.
 * 3. Where the stamps can be read in two ways, a stated rate chooses (pace.c).
 * 4. A late row starts a gap only if the rows after it stay late: a backlog catches up.
 * 5. Of a big clump, only the last row tells the time.
 * 6. The rate is the slope of time against row between the gaps, so that a loss does not bend it.
 *    Where the pace changes, it is the mean, so that the recording keeps its length.
 */
#ifndef TIME_TIME_BASE_H
#define TIME_TIME_BASE_H

#include <stdint.h>

#include "time/pace.h"

struct time_break {
    int64_t row;  /* the first one after it */
    int64_t lost; /* 0 where the times start again, so that nothing tells how long it was */
};

struct time_measure {
    struct pace pace;
    double rate_hz;           /* 0 when the times give none */
    double first_time;        /* in the column's unit; NAN for none */
    double longest_gap, lost; /* in samples */
    int64_t gaps, restarts;
    double wander_s; /* where the pace changes, the rows' rms distance from a steady one; else 0 */
    int64_t misplaced; /* rows whose index is a little out of turn */
};

struct time_base;

/* Just the period of a few times, in their own unit; 0 if they give none. */
double time_base_period(const double *times, size_t count, const struct time_hints *hints);

/* Their pace, with that period. */
struct pace time_base_pace(const double *times, size_t count, const struct time_hints *hints);

struct time_base *time_base_new(const struct time_hints *hints);
void time_base_free(struct time_base *base);

/* Either may be NAN. `starts_again`: the device is known to have stopped before this row. */
void time_base_add(struct time_base *base, double time, double index, bool starts_again);

/* After the last row. False, with errno set, if the breaks could not be kept. */
bool time_base_finish(struct time_base *base, struct time_measure *measure);

/* Then the breaks in order; after the last, its row is INT64_MAX. */
struct time_break time_base_next_break(struct time_base *base);

/* What lies before a live row. */
struct time_verdict {
    double lost;
    bool is_restart;
};

/* For live rows, whose pace is known from `seen` of them. It keeps no breaks. */
struct time_base *time_base_new_live(const struct pace *pace, size_t seen);

/*
 * Judges the oldest row that waits; call it after each row until it returns false. A row in doubt
 * waits for those after it, unless `is_last_call`. The verdicts depend on the rows alone.
 */
bool time_base_judge(struct time_base *base, bool is_last_call, struct time_verdict *verdict);

#endif
