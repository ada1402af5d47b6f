/* A device's noise with shorted inputs, held against the EEG standard's limit. */
#ifndef ANALYSIS_NOISE_CHECK_H
#define ANALYSIS_NOISE_CHECK_H

#include "analysis/noise_verdict.h"
#include "base/error.h"

#define NOISE_LIVE_S    60 /* on a port, unless the user gives a duration: six stretches */
#define NOISE_LONGEST_S (NOISE_MOST_STRETCHES * NOISE_STRETCH_S)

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
