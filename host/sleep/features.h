/* What the sleep models see of one epoch. docs/sleep.md says why these. */
#ifndef SLEEP_FEATURES_H
#define SLEEP_FEATURES_H

#include "dsp/welch.h"
#include "format/stages/stage_list.h"

enum {
    SLEEP_RATE_HZ = 100,
    SLEEP_EPOCH_SAMPLES = EPOCH_S * SLEEP_RATE_HZ,
    SLEEP_SPECTRUM_BINS = 61, /* 0 to 30 Hz */
};

#define SLEEP_BIN_HZ 0.5

/* The few measures that exist for whole scored nights, so their definitions are fixed. */
enum {
    SLEEP_BROAD_BANDS = 5,
    SLEEP_OCTAVES = 4
};

struct sleep_measures {
    double band_power[SLEEP_BROAD_BANDS];    /* delta to gamma, on any scale */
    double octave_power[SLEEP_OCTAVES];      /* the mean square of wavelet details 5 to 2 */
    double octave_burstiness[SLEEP_OCTAVES]; /* their entropy's shortfall from the most possible */
};

/* Coarse features, made from those measures. */
enum {
    COARSE_OCTAVES = 0,
    COARSE_OVER_THETA = COARSE_OCTAVES + SLEEP_OCTAVES, /* delta, alpha and beta */
    COARSE_BURSTINESS = COARSE_OVER_THETA + 3,

    /* From here on they follow the amplifier's gain and filters, and only their changes count. */
    COARSE_GAMMA = COARSE_BURSTINESS + SLEEP_OCTAVES,
    COARSE_LEVEL,
    COARSE_COUNT,
    COARSE_SHAPE_COUNT = COARSE_GAMMA,
};

/* Fine features, which need the signal. */
enum {
    SLEEP_NARROW_BANDS = 11,
    SLEEP_RHYTHMS = 5,

    FINE_BANDS = 0,
    FINE_SPREADS = FINE_BANDS + SLEEP_NARROW_BANDS, /* of each rhythm's power within the epoch */
    FINE_PEAKS = FINE_SPREADS + SLEEP_RHYTHMS,      /* its highest over its mean: spindles */
    FINE_KURTOSIS = FINE_PEAKS + SLEEP_RHYTHMS,     /* K-complexes */
    FINE_HURST,
    FINE_HIGUCHI,
    FINE_SAMPLE_ENTROPY,
    FINE_COUNT
};

struct sleep_features {
    float coarse[COARSE_COUNT], fine[FINE_COUNT]; /* NAN in an unusable epoch */
};

static inline bool sleep_features_are_usable(const struct sleep_features *features)
{
    return !isnan(features->coarse[0]);
}

void sleep_coarse_features(const struct sleep_measures *measures, float coarse[COARSE_COUNT]);

struct sleep_meter;

struct sleep_meter *sleep_meter_new(void);
void sleep_meter_free(struct sleep_meter *meter);

/* NAN marks a missing sample. Returns false, with no result, if too little is left. */
bool sleep_meter_measure(struct sleep_meter *meter, const double values[SLEEP_EPOCH_SAMPLES],
                         struct sleep_features *features);

/* Of the epoch last measured. */
struct spectrum sleep_meter_spectrum(struct sleep_meter *meter);

#endif
