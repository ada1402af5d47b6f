/* Leads a person through calibration on a live stream: eyes open, eyes closed, strong blinks. */
#ifndef EYES_CALIBRATION_GUIDE_H
#define EYES_CALIBRATION_GUIDE_H

#include "eyes/blinks.h"
#include "eyes/calibration.h"

enum guide_task {
    GUIDE_WATCH,
    GUIDE_CLOSE_EYES,
    GUIDE_BLINK_ON_CUE,
};

struct guide_prompt {
    const char *title, *detail;
    enum guide_task task;
    double done_s, length_s; /* of this step */
    bool is_cue;             /* blink now */
};

/* Whether to blink, that far into a step of strong blinks. */
bool guide_is_cue(double done_s);

/* The result. A part that failed leaves that part of the profile unchanged. */
struct guide_outcome {
    struct diagnosis *eyes_problem, *blink_problem; /* each may be NULL */
    struct diagnosis *doubt;                        /* about eyes that were learnt, or NULL */
    bool has_blinks; /* false if the stream has no signal to find them in */
    bool has_learnt; /* anything */
    int open_s, closed_s;
};

/* These learn one part of the profile, and note how that went. The arrays are of struct blink. */
void guide_outcome_learn_eyes(struct guide_outcome *outcome, struct profile *profile,
                              const struct eyes_sample *open, const struct eyes_sample *closed);
void guide_outcome_learn_blinks(struct guide_outcome *outcome, struct profile *profile,
                                const GArray *natural, const GArray *strong);
void guide_outcome_clear(struct guide_outcome *outcome);

struct calibration_guide;

/* The stream starts at time zero. */
struct calibration_guide *calibration_guide_new(const struct stream_info *info, const char *name,
                                                GError **error);
void calibration_guide_free(struct calibration_guide *guide);
void calibration_guide_add(struct calibration_guide *guide, const struct block *block);

bool calibration_guide_is_over(const struct calibration_guide *guide);
struct guide_prompt calibration_guide_prompt(const struct calibration_guide *guide);

/* Is a bell due? True once for each, from the one at the start to the one at the end. */
bool calibration_guide_take_bell(struct calibration_guide *guide);

/* With the clock at now_s, has the signal been gone too long to go on? */
bool calibration_guide_is_cut_off(const struct calibration_guide *guide, double now_s);

struct guide_outcome calibration_guide_finish(const struct calibration_guide *guide,
                                              struct profile *profile);

#endif
