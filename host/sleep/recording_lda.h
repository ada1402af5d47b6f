/*
 * What the stages look like in this one recording, learnt from a first staging of it. The networks
 * know other heads and leads; this finds what sets the stages apart on this head and this lead.
 */
#ifndef SLEEP_RECORDING_LDA_H
#define SLEEP_RECORDING_LDA_H

#include "sleep/features.h"
#include "sleep/odds.h"

/* Each epoch's probabilities by its own features. All must be usable. Free with g_free. */
struct odds *sleep_recording_lda_run(const struct sleep_features *epochs, const struct odds *stages,
                                     size_t count);

#endif
