/* The network's inputs for one frame. They are all ratios, so the signal's scale plays no part. */
#ifndef EYES_FEATURES_H
#define EYES_FEATURES_H

#include "eyes/profile.h"

/* The first are the spectrum's shape, which a profile makes needless. The last need a profile. */
#define SHAPE_FEATURES  7
#define COMMON_FEATURES 25
#define FEATURE_COUNT   71

#define FEATURE_TRENDS 5
#define FEATURE_VOTES  3

/* Running means. The slow one follows drift, so a change of state shows as a distance from it. */
struct trend {
    double fast, slow;
};

/* Starts as zeros. Nothing in it depends on the state that was decided, so no mistake can last. */
struct feature_memory {
    double frames;
    double background, peaks[EYES_PEAK_COUNT];
    struct trend bands[FEATURE_TRENDS], own_levels[FEATURE_VOTES], votes[FEATURE_VOTES];
    double blink, own_blink, lid_step; /* the latest, fading */
};

/* With no model, the features that need one are zero. A model must have traits. */
void features_next(struct feature_memory *memory, const struct eyes_model *model, bool is_at_back,
                   const struct eyes_frame *frame, float features[FEATURE_COUNT]);

#endif
