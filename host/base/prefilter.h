/* What a channel's prefilter text says, as in EDF+: "HP:0.5Hz LP:40Hz N:50Hz". */
#ifndef BASE_PREFILTER_H
#define BASE_PREFILTER_H

#include "base/stream.h"

struct passband {
    double high_pass_hz, low_pass_hz; /* 0 where none is stated */
};

/* Filtering puts its own figures first, and rewrites the earlier ones as "HP=" and "LP=". */
struct passband channel_amplifier_passband(const struct channel *channel);
struct passband channel_latest_passband(const struct channel *channel);

/* Does the amplifier pass the delta band, which holds slow waves and blinks? */
bool channel_passes_delta(const struct channel *channel);

/* Does the amplifier's high-pass remove every EEG rhythm up to beta? */
bool channel_passes_only_muscle(const struct channel *channel);

#endif
