/*
 * Labels, electrodes and calibration: lists with an item for each channel. This decides which
 * channel an item belongs to, and which of two items holds. docs/electrodes.md has the rules.
 */
#ifndef SOURCE_CHANNEL_LISTS_H
#define SOURCE_CHANNEL_LISTS_H

#include "base/stream.h"
#include "source/options.h"

/*
 * Names the channels of `all`, sets a factor for each, and returns the indexes that the options
 * choose, as channels_choose() does. `name` is the input's, and `notices` is an event list.
 */
GArray *channel_lists_apply(struct stream_info *all, double *factors,
                            const struct source_options *options, const char *name, GArray *notices,
                            GError **error);

/* A capture's notes that describe the channels of `all` in the same way, whichever are chosen. */
void channel_lists_put_notes(GString *text, const struct stream_info *all,
                             const struct source_options *options);

#endif
