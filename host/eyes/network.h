/* The population model: a small neural network for use with a profile, and one without. */
#ifndef EYES_NETWORK_H
#define EYES_NETWORK_H

#include "eyes/features.h"

#define EYES_UNITS        16
#define EYES_LINEAR_UNITS 2 /* the first ones; the rest are rectified */
#define EYES_FIRST_WEIGHT 3 /* of the first frame, which shares no signal with an earlier one */

/* Its outputs for one frame, each as a natural logarithm. */
enum {
    OUTPUT_EVIDENCE, /* the factor by which the odds of closed eyes change */
    OUTPUT_CLOSING,  /* the odds that open eyes have just closed */
    OUTPUT_OPENING,
    OUTPUT_COUNT
};

struct eyes_network {
    float weights[FEATURE_COUNT][EYES_UNITS], biases[EYES_UNITS];
    float last_weights[EYES_UNITS][OUTPUT_COUNT], last_biases[OUTPUT_COUNT];
};

struct eyes_networks {
    struct eyes_network calibrated, uncalibrated;
};

extern const struct eyes_networks EYES_NETWORKS; /* tools/eyes fits them */

#endif
