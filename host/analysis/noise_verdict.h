/* What a channel's noise says of the amplifier, and what to try about it. */
#ifndef ANALYSIS_NOISE_VERDICT_H
#define ANALYSIS_NOISE_VERDICT_H

#include "analysis/noise_meter.h"

#define NOISE_LIMIT_UV 6.0 /* peak to peak */

enum noise_verdict {
    NOISE_PASS,
    NOISE_CANNOT_TELL,
    NOISE_FAIL,
};

enum noise_finding {
    FOUND_TOO_SHORT,
    FOUND_LOST,
    FOUND_RAILED,
    FOUND_FLAT,
    FOUND_NO_UNIT,
    FOUND_TOO_NARROW,
    FOUND_TOO_QUIET,
    FOUND_OPEN_INPUT,
    FOUND_DRIFT,
    FOUND_SPIKES,
    FOUND_BOARD_BROADBAND,
    FOUND_BROADBAND,
    FOUND_MAINS,
    FOUND_RADIO,
    FOUND_OTHER_TONE,
    FOUND_UNSTEADY,
    FOUND_NEAR_LIMIT,
    NOISE_FINDING_COUNT,
};

struct judged_noise {
    struct noise noise;
    enum noise_verdict verdict;
    const char *reason; /* why it cannot tell, such as "flat"; otherwise NULL */
    unsigned findings;  /* a bit for each */
};

/* Fills in all that follows the noise. */
void noise_judge(struct judged_noise *judged);

const char *noise_verdict_name(enum noise_verdict verdict);
const char *noise_finding_advice(enum noise_finding finding);

#endif
