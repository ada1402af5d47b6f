/*
 * A stream kept for looking at. Beside the samples it has minima and maxima at coarser and coarser
 * steps, so that a whole night is as quick to draw as a second, and hides no peak.
 */
#ifndef TAPE_TAPE_H
#define TAPE_TAPE_H

#include "base/error.h"
#include "base/stream.h"

/* With no good sample in it, low is above high. */
struct envelope {
    float low, high;
    float lost; /* the share of its samples that are lost or suspect */
};

struct tape;

/* With keep_s, it keeps at least that much of the past, in memory. With 0, all, in a cache file. */
struct tape *tape_new(const struct stream_info *info, double keep_s, GError **error);
void tape_free(struct tape *tape);

/* Samples that a block skips are lost ones. Lost and suspect samples are kept as NAN. */
bool tape_append(struct tape *tape, const struct block *block, GError **error);

const struct stream_info *tape_info(const struct tape *tape);
int64_t tape_length(const struct tape *tape, size_t channel);
double tape_start_s(const struct tape *tape);
double tape_end_s(const struct tape *tape);

/* An event list, by onset. */
const GArray *tape_markers(const struct tape *tape);

/* NAN where there is nothing. */
void tape_read(const struct tape *tape, size_t channel, int64_t first, size_t count,
               double *values);

/* Consecutive stretches of step_s. Every sample falls in exactly one, at most one early. */
void tape_envelopes(const struct tape *tape, size_t channel, double start_s, double step_s,
                    size_t count, struct envelope *envelopes);

#endif
