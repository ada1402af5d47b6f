/* What four seconds of a signal look like, whatever their scale. */
#ifndef ANALYSIS_SIGNAL_LOOK_H
#define ANALYSIS_SIGNAL_LOOK_H

#include "base/stream.h"

enum signal_look {
    LOOK_UNKNOWN, /* too much is lost */
    LOOK_FLAT,
    LOOK_EEG, /* none of the others */
    LOOK_STEPS,
    LOOK_RAMP,
    LOOK_TONE,
    LOOK_HEART,
    LOOK_SLOW,
    LOOK_NOISE,
    LOOK_COUNT
};

struct signal_looker;

/* The rate is that of a waveform. */
struct signal_looker *signal_looker_new(double rate_hz);
void signal_looker_free(struct signal_looker *looker);

/* How many samples signal_look_at() takes. */
size_t signal_looker_length(const struct signal_looker *looker);
enum signal_look signal_look_at(struct signal_looker *looker, const struct samples *window);

#endif
