/* The context network's inputs: an epoch's coarse features beside the whole recording's. */
#ifndef SLEEP_CONTEXT_H
#define SLEEP_CONTEXT_H

#include "sleep/features.h"

enum {
    CONTEXT_POWERS = COARSE_BURSTINESS,
    CONTEXT_TRAITS = COARSE_COUNT + 4, /* the coarse features and some ratios */

    CONTEXT_SHAPE = 0,                               /* the features without their level */
    CONTEXT_SURGE = CONTEXT_SHAPE + COARSE_COUNT,    /* that level over its neighbours' */
    CONTEXT_RANK = CONTEXT_SURGE + 1,                /* from the median, in ranges */
    CONTEXT_HEIGHT = CONTEXT_RANK + CONTEXT_TRAITS,  /* above the bottom of the range */
    CONTEXT_RANGE = CONTEXT_HEIGHT + CONTEXT_POWERS, /* from 10 to 90 % of the recording */
    CONTEXT_TRUST = CONTEXT_RANGE + CONTEXT_TRAITS,  /* in all that: it grows with length */
    CONTEXT_COUNT
};

/* Fills in a row of CONTEXT_COUNT for each epoch. All must be usable. */
void sleep_context_inputs(const struct sleep_features *epochs, size_t count, float *inputs);

#endif
