/* Cuts a stream down to the stretch that the user chose, which then starts at time zero. */
#ifndef SOURCE_STRETCH_H
#define SOURCE_STRETCH_H

#include "base/stream.h"
#include "source/options.h"

/* In the input's own time. */
struct stretch {
    double start_s, end_s;
};

/* Needs the input's start, if it has one. `notices` is an event list. */
bool stretch_choose(struct stretch *stretch, const struct source_options *options,
                    const struct stream_info *info, const char *name, GArray *notices,
                    GError **error);

/* Points `to` at the part of `from` that lies inside. Returns whether that reaches the end. */
bool stretch_cut_samples(struct stretch stretch, const struct stream_info *info,
                         const struct samples *from, struct samples *to);
void stretch_cut_events(struct stretch stretch, GArray *events);

#endif
