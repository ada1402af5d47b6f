/* Blinks in one forehead channel. Causal, and the same however the stream is cut into blocks. */
#ifndef EYES_BLINKS_H
#define EYES_BLINKS_H

#include "base/stream.h"

struct blink {
    double time_s;     /* of the peak */
    double detected_s; /* the time of the sample that revealed it; at most 0.3 s later */
    double amplitude;  /* above 0; in microvolts for a voltage */
};

struct blink_detector;

/* A threshold of 0 adapts to the person. Any other is in the unit of an amplitude. */
struct blink_detector *blink_detector_new(const struct channel *channel, double threshold_uv);
void blink_detector_free(struct blink_detector *detector);

/* Appends to a GArray of struct blink. */
void blink_detector_add(struct blink_detector *detector, const struct samples *samples,
                        GArray *blinks);

#endif
