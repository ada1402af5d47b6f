/* From features to stages: two small networks, and a hidden Markov model that smooths their vote.
 */
#ifndef SLEEP_MODEL_H
#define SLEEP_MODEL_H

#include "sleep/features.h"

/* One hidden layer of rectifiers. Each row of weights ends with its bias. */
struct sleep_network {
    size_t inputs, hidden;
    const float *typical_inputs; /* these stand in for any that could not be measured */
    const float *hidden_weights, *output_weights;
};

struct sleep_model {
    struct sleep_network context_network; /* takes coarse features, among those of the recording */
    struct sleep_network epoch_network;   /* takes one epoch's fine features */
    float context_weight, epoch_weight;
    float bias[STAGE_COUNT];
    float first[STAGE_COUNT], next[STAGE_COUNT][STAGE_COUNT]; /* probabilities; from, to */
};

extern const struct sleep_model SLEEP_MODEL;

/* The context network's inputs. */
enum {
    CONTEXT_SHAPE = 0,
    CONTEXT_DEVIATION = CONTEXT_SHAPE + COARSE_SHAPE_COUNT, /* from the recording's mean */
    CONTEXT_NEIGHBOURS = CONTEXT_DEVIATION + COARSE_COUNT,  /* their mean, less this epoch */
    CONTEXT_UNREST = CONTEXT_NEIGHBOURS + COARSE_COUNT,     /* their steps from one to the next */
    CONTEXT_SPREAD = CONTEXT_UNREST + COARSE_COUNT,         /* over the recording */
    CONTEXT_TRUST = CONTEXT_SPREAD + COARSE_COUNT,          /* in the mean: it grows with length */
    CONTEXT_COUNT
};

struct sleep_context {
    const struct sleep_features *epochs;
    size_t count;
    double mean[COARSE_COUNT], spread[COARSE_COUNT], trust;
};

struct sleep_context sleep_context_of(const struct sleep_features *epochs, size_t count);

/* For a usable epoch. */
void sleep_context_inputs(const struct sleep_context *context, size_t epoch,
                          float inputs[CONTEXT_COUNT]);

/* Fills in as many scores as there are epochs. */
void sleep_model_score(const struct sleep_model *model, const struct sleep_features *epochs,
                       size_t count, struct scored_epoch *scores);

#endif
