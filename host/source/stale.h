/*
 * What a port gives at first may have waited in a buffer since long before: an Arduino's last lines
 * before the reset, or a radio's packets from an earlier run. Nothing tells when those were taken.
 */
#ifndef SOURCE_STALE_H
#define SOURCE_STALE_H

#include "source/survey.h"

/* Has enough arrived to judge the first frames? */
bool stale_can_be_judged(const struct survey *survey, int counter_period);

/* Removes them if what follows is not continuous with them. `rate_hz` may be 0. */
void stale_drop(struct survey *survey, int counter_period, double rate_hz);

#endif
