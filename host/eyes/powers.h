/* Any stream as band powers, a second at a time: a headset's own, or those of one channel. */
#ifndef EYES_POWERS_H
#define EYES_POWERS_H

#include "base/stream.h"
#include "common/thinkgear_indices.h"
#include "eyes/profile.h"

#define EYES_STEPS         4 /* windows of one second that end in each second */
#define EYES_LEAST_RATE_HZ 100
#define EYES_MOST_EVIDENCE 2.0 /* times the typical, so that no artefact weighs much */
#define EYES_THETA         1   /* its place among the logarithms of either kind */

struct eyes_frame {
    double logs[PROFILE_MAX_WEIGHTS];
};

/* For closed eyes. A blink spills into the alpha bands, where it would pass for them. */
static inline double eyes_evidence(const struct eyes_model *model, const struct eyes_frame *frame)
{
    if (frame->logs[EYES_THETA] > model->blink_level)
        return -EYES_MOST_EVIDENCE;
    double sum = model->offset;
    for (size_t i = 0; i < profile_weight_count(model->kind); i++)
        sum += model->weights[i] * frame->logs[i];
    return fmax(-EYES_MOST_EVIDENCE, fmin(sum, EYES_MOST_EVIDENCE));
}

struct eyes_second {
    int64_t number;
    bool is_faulty; /* no contact, flat, railed or mostly lost */
    bool has_hum;
    bool has_indices;
    struct thinkgear_indices indices;
    struct eyes_frame frames[EYES_STEPS]; /* only those fit to use; one from a headset */
    size_t frame_count;
};

struct eyes_powers;

/* The channel labelled `preferred`, if there is one; else a headset's powers; else the forehead. */
struct eyes_powers *eyes_powers_new(const struct stream_info *info, const char *name,
                                    const char *preferred, GError **error);
void eyes_powers_free(struct eyes_powers *powers);

enum power_kind eyes_powers_kind(const struct eyes_powers *powers);
const char *eyes_powers_channel(const struct eyes_powers *powers); /* NULL for a headset's */
const char *power_kind_describe(enum power_kind kind);

/* Add a block, then take seconds until there are none. */
void eyes_powers_add(struct eyes_powers *powers, const struct block *block);
bool eyes_powers_take(struct eyes_powers *powers, struct eyes_second *second);

#endif
