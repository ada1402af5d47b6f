/* Leads a person through calibration on a live stream: eyes open, eyes closed, strong blinks. */
#ifndef EYES_CALIBRATION_GUIDE_H
#define EYES_CALIBRATION_GUIDE_H

#include "eyes/blinks.h"
#include "eyes/switch.h"

struct guide_prompt {
    const char *title, *detail;
    int step;        /* a change deserves a beep; -1 when all is done */
    double fraction; /* of the step */
    bool is_cue;     /* blink now */
};

struct calibration_guide;

/* The stream starts at time zero. */
struct calibration_guide *calibration_guide_new(const struct stream_info *info, const char *name,
                                                GError **error);
void calibration_guide_free(struct calibration_guide *guide);
void calibration_guide_add(struct calibration_guide *guide, const struct block *block);
struct guide_prompt calibration_guide_prompt(const struct calibration_guide *guide);

/* Replaces the parts that succeeded, and returns what to tell the person. */
char *calibration_guide_finish(const struct calibration_guide *guide, struct profile *profile,
                               bool *has_changed);

#endif
