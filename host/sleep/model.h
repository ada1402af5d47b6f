/* From features to stages: several votes on each epoch, smoothed by a hidden Markov model. */
#ifndef SLEEP_MODEL_H
#define SLEEP_MODEL_H

#include "sleep/features.h"
#include "sleep/network.h"

struct sleep_model {
    struct sleep_network context_network; /* takes coarse features, among those of the recording */
    struct sleep_network epoch_network;   /* takes one epoch's fine features */
    float context_weight, epoch_weight, lda_weight, muscle_weight; /* 0 leaves a vote out */
    float bias[STAGE_COUNT];
    float first[STAGE_COUNT], next[STAGE_COUNT][STAGE_COUNT]; /* probabilities; from, to */
};

extern const struct sleep_model SLEEP_MODEL;

/* Fills in as many scores as there are epochs. `muscle_rms` has one for each too, or is NULL. */
void sleep_model_score(const struct sleep_model *model, const struct sleep_features *epochs,
                       const float *muscle_rms, size_t count, struct scored_epoch *scores);

#endif
