/* What the EEG is like in each stage: its bands, its events and the muscle level. NAN is "none". */
#ifndef SLEEP_PROFILE_H
#define SLEEP_PROFILE_H

#include "analysis/bands.h"
#include "sleep/event_finder.h"
#include "sleep/stager.h"

enum {
    SLEEP_DELTA,
    SLEEP_THETA,
    SLEEP_ALPHA,
    SLEEP_SIGMA,
    SLEEP_BETA,
    SLEEP_BANDS
};

static const struct band SLEEP_BAND_EDGES[SLEEP_BANDS] = {
    {"delta", 0.5, 4}, {"theta", 4, 8}, {"alpha", 8, 12}, {"sigma", 12, 16}, {"beta", 16, 30},
};

/* In microvolts squared for a voltage. */
struct epoch_bands {
    float power[SLEEP_BANDS];
};

/* One for each epoch. Free them with g_free(). */
struct epoch_bands *sleep_epoch_bands(const struct sleep_result *result);

struct event_summary {
    size_t count;
    double per_minute;                          /* of the time that was searched */
    double duration_s, amplitude, frequency_hz; /* means */
};

struct stage_profile {
    double searched_s;
    struct event_summary events[SLEEP_EVENT_KINDS];
    double band_power[SLEEP_BANDS]; /* the median epoch's, which a movement cannot sway */
    double band_share[SLEEP_BANDS]; /* of their sum */
    double muscle_rms;              /* the median too */
};

/* What is known of each epoch, whatever its stage. */
struct sleep_evidence {
    const struct sleep_events *events;
    const struct epoch_bands *bands;
    const float *muscle_rms; /* or NULL */
};

/* Over the epochs whose stage is from `first` to `last`. */
struct stage_profile stage_profile_of(const struct sleep_evidence *evidence,
                                      const struct stage_list *stages, enum stage first,
                                      enum stage last);

#endif
