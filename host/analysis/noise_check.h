/* A device's noise with shorted inputs, held against the EEG standard's limit. */
#ifndef ANALYSIS_NOISE_CHECK_H
#define ANALYSIS_NOISE_CHECK_H

#include "analysis/noise_meter.h"
#include "base/error.h"

#define NOISE_LIVE_S    60 /* on a port, unless the user gives a duration: six stretches */
#define NOISE_LONGEST_S (NOISE_MOST_STRETCHES * NOISE_STRETCH_S)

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

const char *noise_verdict_name(enum noise_verdict verdict);
const char *noise_finding_advice(enum noise_finding finding);

struct noise_report {
    struct judged_noise *channels; /* without slow readings and other sensors */
    size_t channel_count;
    enum noise_verdict verdict; /* the worst of theirs */
    unsigned findings;          /* all of theirs */
};

struct noise_check;

/* `name` is for messages. */
struct noise_check *noise_check_new(const struct stream_info *info, const char *name,
                                    GError **error);
void noise_check_free(struct noise_check *check);

void noise_check_add(struct noise_check *check, const struct block *block);

/* Of all so far. Valid until the next call. */
struct noise_report noise_check_report(struct noise_check *check);

#endif
