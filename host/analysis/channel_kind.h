/* What a channel's label, unit and filters say that it measures. */
#ifndef ANALYSIS_CHANNEL_KIND_H
#define ANALYSIS_CHANNEL_KIND_H

#include "base/stream.h"

enum channel_kind {
    CHANNEL_MAY_BE_EEG, /* nothing says otherwise */
    CHANNEL_EYES,
    CHANNEL_MUSCLE,
    CHANNEL_HEART,
    CHANNEL_BREATHING,
    CHANNEL_MOTION,
    CHANNEL_OTHER, /* a sensor of another sort, a counter, a marker */
};

enum channel_kind channel_kind_by_label(const struct channel *channel);

/* By its label, or by a high-pass that leaves none of the slower EEG bands. */
bool channel_is_muscle(const struct channel *channel);

/* Is it in a unit such as g or %? An unknown unit is not. */
bool channel_has_foreign_unit(const struct channel *channel);

#endif
