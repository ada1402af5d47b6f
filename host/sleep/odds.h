/* A number for each stage: probabilities, or evidence on any scale. */
#ifndef SLEEP_ODDS_H
#define SLEEP_ODDS_H

#include "format/stages/stage_list.h"

struct odds {
    double of[STAGE_COUNT];
};

static inline struct odds odds_normalised(struct odds odds)
{
    double sum = 0;
    for (size_t stage = 0; stage < STAGE_COUNT; stage++)
        sum += odds.of[stage];
    for (size_t stage = 0; stage < STAGE_COUNT; stage++)
        odds.of[stage] /= sum;
    return odds;
}

static inline struct odds odds_from_logarithms(struct odds odds)
{
    double highest = -INFINITY;
    for (size_t stage = 0; stage < STAGE_COUNT; stage++)
        highest = fmax(highest, odds.of[stage]);
    for (size_t stage = 0; stage < STAGE_COUNT; stage++)
        odds.of[stage] = exp(odds.of[stage] - highest);
    return odds_normalised(odds);
}

#endif
