#include "eyes/lids.h"

#include <glib.h>
#include <math.h>

#define JUMP_S         0.02 /* a cycle of the mains */
#define JUMP_OVER_REST 2.5  /* times any other change in the window */

/* In fortieths of a second. A level is the mean of four, which holds no hum and little alpha. */
#define PARTS       40
#define LEVEL_WIDTH 4
#define LEVELS      (PARTS - LEVEL_WIDTH + 1)
#define QUARTER     (PARTS / 4)
#define BUMP_FLANK  8 /* 0.2 s on each side of a peak */
#define FIRST_BUMP  (LEVELS - 1 - BUMP_FLANK - QUARTER)
#define REST_FROM   12 /* before the middle of a step */
#define REST_TO     6
#define HELD_FROM   4 /* after it */
#define HELD_TO     12

static void add_up(const double *window, size_t count, double *sums)
{
    sums[0] = 0;
    for (size_t i = 0; i < count; i++)
        sums[i + 1] = sums[i] + (window[i] - window[0]);
}

static double jump_at(const double *sums, size_t at, size_t width)
{
    return (sums[at + width] - 2 * sums[at] + sums[at - width]) / (double)width;
}

bool lids_remove_jump(double *window, size_t count, double *sums)
{
    add_up(window, count, sums);
    size_t width = (size_t)lrint(JUMP_S * (double)count), at = width;
    for (size_t i = width; i + width <= count; i++) {
        if (fabs(jump_at(sums, i, width)) > fabs(jump_at(sums, at, width)))
            at = i;
    }
    double jump = jump_at(sums, at, width);
    for (size_t i = width; i + width <= count; i++) {
        bool is_apart = i + width <= at || i >= at + width;
        if (is_apart && JUMP_OVER_REST * fabs(jump_at(sums, i, width)) >= fabs(jump))
            return false;
    }
    for (size_t i = at; i < count; i++)
        window[i] -= jump;
    return true;
}

static double sum_until(const double *sums, size_t count, int part)
{
    double place = (double)count * part / PARTS;
    size_t whole = MIN((size_t)place, count - 1);
    return sums[whole] + (place - (double)whole) * (sums[whole + 1] - sums[whole]);
}

static double highest_bump(const double *levels)
{
    double most = 0;
    for (const double *top = levels + FIRST_BUMP; top < levels + FIRST_BUMP + QUARTER; top++)
        most = MAX(most, *top - MAX(top[-BUMP_FLANK], top[BUMP_FLANK]));
    return most;
}

static double highest_step(const double *levels)
{
    double most = 0;
    for (int middle = REST_FROM; middle < REST_FROM + QUARTER; middle++) {
        double rest = -INFINITY, held = INFINITY;
        for (int i = middle - REST_FROM; i <= middle - REST_TO; i++)
            rest = MAX(rest, levels[i]);
        for (int i = middle + HELD_FROM; i <= middle + HELD_TO; i++)
            held = MIN(held, levels[i]);
        most = MAX(most, held - rest);
    }
    return most;
}

struct lid_motion lids_measure(const double *window, size_t count, double *sums)
{
    add_up(window, count, sums);
    double levels[LIDS_DIRECTIONS][LEVELS], width = (double)count * LEVEL_WIDTH / PARTS;
    for (int i = 0; i < LEVELS; i++) {
        double sum = sum_until(sums, count, i + LEVEL_WIDTH) - sum_until(sums, count, i);
        levels[LIDS_UP][i] = sum / width;
        levels[LIDS_DOWN][i] = -sum / width;
    }
    struct lid_motion motion;
    for (int direction = 0; direction < LIDS_DIRECTIONS; direction++) {
        motion.bump[direction] = highest_bump(levels[direction]);
        motion.step[direction] = highest_step(levels[direction]);
    }
    return motion;
}
