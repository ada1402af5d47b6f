/* The library's code for the eyes over plain arrays, as the fitting tool calls it through ctypes.
 */
#ifndef TOOLS_EYES_BRIDGE_H
#define TOOLS_EYES_BRIDGE_H

#include "eyes/network.h"

extern const int BRIDGE_FEATURE_COUNT, BRIDGE_SHAPE_FEATURES, BRIDGE_COMMON_FEATURES,
    BRIDGE_EYES_UNITS, BRIDGE_LINEAR_UNITS, BRIDGE_FIRST_WEIGHT;

/* In microvolts. */
struct bridge_signal {
    double *values;
    size_t count;
};

/* A channel's signal, and a calibration for it. With no samples there is no profile. */
struct bridge_session {
    const char *label;
    double rate_hz;
    struct bridge_signal open, closed, signal;
};

/* Fills in up to `*count` and sets it to their number. Returns NULL, or what went wrong. */
char *bridge_read_channel(const char *recording, const char *channel, size_t *count, double *values,
                          double *rate_hz);

/* Both return the number of rows: of features for frames, and of states for seconds. None if
 * refused.
 */
size_t bridge_features(const struct bridge_session *session, float *features);
size_t bridge_follow(const struct bridge_session *session, const struct eyes_networks *networks,
                     int8_t *states); /* 0 open, 1 closed, -1 unknown */

#endif
