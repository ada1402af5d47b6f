/* Where a signal is clipped, found from its values alone: few devices or files state that truly. */
#ifndef ANALYSIS_RAILS_H
#define ANALYSIS_RAILS_H

#include "base/stream.h"

struct rails {
    double low, high; /* infinite on a side that shows no clipping */
};

/* Looks for rails that together hold over `least_share` of the good samples. */
struct rails rails_find(const struct channel *channel, const struct samples *samples,
                        double least_share);

static inline bool rails_hold(struct rails rails, double value)
{
    return value <= rails.low || value >= rails.high;
}

#endif
