/* The context network's inputs: an epoch's coarse features beside the whole recording's. */
#ifndef SLEEP_CONTEXT_H
#define SLEEP_CONTEXT_H

#include "sleep/features.h"

enum {
    CONTEXT_POWERS = COARSE_BURSTINESS,
    CONTEXT_FEATURES = COARSE_COUNT + 4, /* the coarse features and some ratios */

    CONTEXT_SHAPE = 0,                                    /* the features without their level */
    CONTEXT_LOCAL_LEVEL = CONTEXT_SHAPE + COARSE_COUNT,   /* that level over its neighbours' */
    CONTEXT_RANK = CONTEXT_LOCAL_LEVEL + 1,               /* from the median, in ranges */
    CONTEXT_HEIGHT = CONTEXT_RANK + CONTEXT_FEATURES,     /* above the bottom of the range */
    CONTEXT_RANGE = CONTEXT_HEIGHT + CONTEXT_POWERS,      /* from 10 to 90 % of the recording */
    CONTEXT_SHRINKAGE = CONTEXT_RANGE + CONTEXT_FEATURES, /* n / (n + k), for n epochs */
    CONTEXT_COUNT
};

/* Fills in a row of CONTEXT_COUNT for each epoch. All must be usable. */
void sleep_context_inputs(const struct sleep_features *epochs, size_t count, float *inputs);

#endif
