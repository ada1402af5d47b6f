/* Learns a profile from samples of one person, and says if that cannot work. */
#ifndef EYES_CALIBRATION_H
#define EYES_CALIBRATION_H

#include "base/stream.h"
#include "eyes/profile.h"

#define EYES_CALIBRATION_S       20  /* of each state: what to ask for */
#define EYES_LEAST_CALIBRATION_S 6   /* of usable signal */
#define EYES_MOST_CALIBRATION_S  600 /* the rest is ignored */

/* Signal from one state of the eyes. The first block may lie anywhere in a stream. */
struct eyes_sample;

struct eyes_sample *eyes_sample_new(const struct stream_info *info, const char *name,
                                    GError **error);
void eyes_sample_free(struct eyes_sample *sample);
void eyes_sample_add(struct eyes_sample *sample, const struct block *block);
int eyes_sample_seconds(const struct eyes_sample *sample);         /* the usable ones */
const char *eyes_sample_channel(const struct eyes_sample *sample); /* "" for a headset's powers */

/* Why a calibration failed, or is in doubt. It names no input. */
struct diagnosis {
    char *cause;
    const char *advice;
    char *text; /* both, as one message */
};

void diagnosis_free(struct diagnosis *diagnosis);

/* Fills in the profile's part for the eyes. A diagnosis that comes with success is a doubt. */
bool eyes_calibrate(struct profile *profile, const struct eyes_sample *open,
                    const struct eyes_sample *closed, struct diagnosis **diagnosis);

/*
 * Sets strong_blink between the amplitudes of two GArrays of struct blink, or says why it cannot.
 * Natural blinks among the strong ones are allowed for.
 */
bool strong_blink_calibrate(struct profile *profile, const GArray *natural, const GArray *strong,
                            struct diagnosis **diagnosis);

#endif
