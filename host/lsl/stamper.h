/*
 * Time stamps for a stream that we publish. The estimate of the device's clock moves in small steps
 * as packets arrive. The stamps slew towards it, so that they stay even and never run backwards.
 */
#ifndef LSL_STAMPER_H
#define LSL_STAMPER_H

#include "base/stream.h"

/* Zeros are a valid start. Times in the stream are in seconds from its first sample. */
struct stamper {
    struct acquisition line; /* on the clock of the stamps */
    double lag_s;            /* of the stamps behind the line */
    double last_s, last_stamp_s;
};

/* With `may_step`, as while nobody listens, the stamps go to the new line at once. */
void stamper_follow(struct stamper *stamper, struct acquisition line, bool may_step);

/* For each sample, in rising order. */
double stamper_next(struct stamper *stamper, double time_s);

/* For a marker, at any time. */
double stamper_at(const struct stamper *stamper, double time_s);

#endif
