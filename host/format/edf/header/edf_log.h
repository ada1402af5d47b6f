/*
 * EDF's logarithmic transformation, for values that span more decades than counts can hold.
 * Count n > 0 means least * exp(step * n), -n means its negative, and 0 means 0.
 */
#ifndef FORMAT_EDF_HEADER_EDF_LOG_H
#define FORMAT_EDF_HEADER_EDF_LOG_H

#include "base/stream.h"

#define EDF_LOG_UNIT    "Filtered"
#define EDF_LOG_LARGEST 32767
#define EDF_LOG_LOST    (-1) /* in our files; other programs see a value next to zero */

struct edf_log {
    double least, step; /* a step of 0: the signal is linear */
};

/* The finest one that covers the channel, or the one that the channel was read with. */
struct edf_log edf_log_choose(const struct channel *channel);

/* Turns a channel into what a header says of its logarithm... */
void edf_log_describe(struct edf_log scale, struct channel *channel);

/* ...and back. False, with nothing changed, if the header describes none. */
bool edf_log_recognise(struct edf_log *scale, struct channel *channel);

double edf_log_count(struct edf_log scale, double value); /* whole, but perhaps out of range */
double edf_log_value(struct edf_log scale, double count);

#endif
