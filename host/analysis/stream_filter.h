/* Filters a whole stream, block by block, into one that a writer can store. */
#ifndef ANALYSIS_STREAM_FILTER_H
#define ANALYSIS_STREAM_FILTER_H

#include "base/error.h"
#include "base/stream.h"
#include "dsp/filter.h"

#define FILTER_LOWEST_HZ 0.01

/* The values of --notch HZ and --band LO-HI; NULL leaves that part out. */
bool filter_choice_parse(struct filter_choice *choice, const char *notch, const char *band,
                         GError **error);

bool filter_choice_is_empty(const struct filter_choice *choice);

struct stream_filter;

/*
 * `count_bits` is the width of the counts in which the result will be stored, or 0 if any number
 * will do. A part of the choice that no channel can carry is a usage error. `notices`, an event
 * list, is told of the channels that are left out. `input` must outlive the filter.
 */
struct stream_filter *stream_filter_new(const struct stream_info *input, const char *name,
                                        const struct filter_choice *choice, int count_bits,
                                        GArray *notices, GError **error);
void stream_filter_free(struct stream_filter *self);

/* The input's, with new ranges and prefilter texts. It is kept up to date in place. */
const struct stream_info *stream_filter_info(const struct stream_filter *self);

/* Statuses and events are the input's own. Valid until the next call, and while the input is. */
struct block stream_filter_run(struct stream_filter *self, const struct block *block);

/* Returns how many values were clipped to fit the counts, and tells `notices` where. */
int64_t stream_filter_finish(struct stream_filter *self, GArray *notices);

#endif
