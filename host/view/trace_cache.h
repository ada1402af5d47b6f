/*
 * A stream cached for drawing. Beside the samples it has a pyramid of minima and maxima at coarser
 * steps, so that a whole night is as quick to draw as a second, and hides no peak.
 */
#ifndef VIEW_TRACE_CACHE_H
#define VIEW_TRACE_CACHE_H

#include "base/error.h"
#include "base/stream.h"

/* With no good sample in it, low is above high. */
struct envelope {
    float low, high;
    float lost; /* the share of its samples that are lost or suspect */
};

struct trace_cache;

/* With keep_s, it keeps at least that much of the past, in memory. With 0, all, in a cache file. */
struct trace_cache *trace_cache_new(const struct stream_info *info, double keep_s, GError **error);
void trace_cache_free(struct trace_cache *cache);

/* Samples that a block skips are lost ones. Lost and suspect samples are kept as NAN. */
bool trace_cache_append(struct trace_cache *cache, const struct block *block, GError **error);

const struct stream_info *trace_cache_info(const struct trace_cache *cache);
int64_t trace_cache_length(const struct trace_cache *cache, size_t channel);
double trace_cache_start_s(const struct trace_cache *cache);
double trace_cache_end_s(const struct trace_cache *cache);

/* An event list, by onset. */
const GArray *trace_cache_markers(const struct trace_cache *cache);

/* NAN where there is nothing. */
void trace_cache_read(const struct trace_cache *cache, size_t channel, int64_t first, size_t count,
                      double *values);

/* Consecutive stretches of step_s. Every sample falls in exactly one, at most one early. */
void trace_cache_envelopes(const struct trace_cache *cache, size_t channel, double start_s,
                           double step_s, size_t count, struct envelope *envelopes);

#endif
