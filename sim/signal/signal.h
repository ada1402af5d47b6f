/* The voltage at the electrodes, in steps fine enough to stand for continuous time. */
#ifndef SIM_SIGNAL_SIGNAL_H
#define SIM_SIGNAL_SIGNAL_H

#include <stdint.h>

#include "base/error.h"

#define SIGNAL_RATE_HZ  3200
#define SIGNAL_CHANNELS 2

/* The first member of each kind of signal. */
struct signal {
    /* The next step, in microvolts. False at the end, or on a failure, which sets `error`. */
    bool (*next)(struct signal *signal, double uv[SIGNAL_CHANNELS]);
    void (*free)(struct signal *signal);
    GError *error;
};

/* A resting, waking EEG that never ends. mains_hz may be 0. */
struct signal *synthetic_new(uint32_t seed, double mains_hz);

/* Likewise, but asleep for most of synthetic_night_length_s(). */
struct signal *synthetic_night_new(uint32_t seed, double mains_hz);
double synthetic_night_length_s(void);

struct signal *sine_new(const double hz[SIGNAL_CHANNELS], double amplitude_uv);

/* Any file that radioeeg reads. A single channel feeds both inputs; of many, the first two do. */
struct source_options;
struct signal *recording_open(const char *path, const struct source_options *options,
                              GError **error);

static inline void signal_free(struct signal *signal)
{
    g_clear_error(&signal->error);
    if (signal->free)
        signal->free(signal);
    g_free(signal);
}

#endif
