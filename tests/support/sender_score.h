/* Holds a reading against the sender's truth. docs/timing-tests.md defines each figure. */
#ifndef SUPPORT_SENDER_SCORE_H
#define SUPPORT_SENDER_SCORE_H

#include "sender_paths.h"

#define RECORDED_SEEDS 1 /* from seed 0; those of tests/time/measured.inc */

enum figure {
    SENT,
    LOST,
    FOUND,
    MISPLACED, /* from here on they are faults, and 0 is right */
    MISSED,
    INVENTED,
    DOUBTED,
    WORST_MS,
    RATE_PPM,
    REFUSED,
    BAD_ADVICE,
    FIGURE_COUNT,
};

extern const char *const FIGURE_NAMES[FIGURE_COUNT];

struct score {
    int64_t of[FIGURE_COUNT];
};

struct score score_reading(const struct reading *reading, enum sender_path path,
                           const struct sender_case *which, const struct sender *sender);
struct score score_case(const struct sender_case *which, enum sender_path path, guint32 first_seed,
                        guint32 seeds);

/* Counts add up; of WORST_MS and RATE_PPM the larger stays. */
void score_add(struct score *total, const struct score *more);
bool score_is_right(const struct score *score);

#endif
