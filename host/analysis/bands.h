/* The classical EEG bands. */
#ifndef ANALYSIS_BANDS_H
#define ANALYSIS_BANDS_H

#include "base/error.h"
#include "base/stream.h"
#include "dsp/welch.h"

#define BAND_COUNT 5

struct band {
    const char *name;
    double low_hz, high_hz;
};

static const struct band USUAL_BANDS[BAND_COUNT] = {
    {"delta", 0.5, 4}, {"theta", 4, 8}, {"alpha", 8, 13}, {"beta", 13, 30}, {"gamma", 30, 45},
};

/* The usual bands, changed by "alpha=8-12,beta=12-30" or by six edges, "1,4,8,12,30,40". */
bool bands_parse(struct band bands[BAND_COUNT], const char *changes, GError **error);

/* What a spectrum says, in microvolts for a voltage. NAN where it cannot. */
struct band_powers {
    double absolute[BAND_COUNT], relative[BAND_COUNT], total;
    double peak_hz;
    double muscle; /* rms from 60 to 100 Hz */
    int dominant;  /* -1 for none, as on a muscle channel */
};

struct band_powers band_powers_of(const struct spectrum *spectrum, const struct channel *channel,
                                  const struct band bands[BAND_COUNT]);

#endif
