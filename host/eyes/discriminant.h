/* A linear discriminant, fitted to one person's two samples without the population model. */
#ifndef EYES_DISCRIMINANT_H
#define EYES_DISCRIMINANT_H

#include "eyes/frame.h"
#include "eyes/profile.h"

/* Sets the weights, the offset, the blink level and the separation, for the model's kind. */
void discriminant_fit(struct eyes_model *model, const struct eyes_frames *open,
                      const struct eyes_frames *closed);

/* About -1 with the eyes open and 1 with them closed, and at most twice that. */
double discriminant_evidence(const struct eyes_model *model, const struct eyes_frame *frame);

/* The change of log(power) in the alpha band that rises most. */
double discriminant_alpha_rise(enum power_kind kind, const struct eyes_frames *from,
                               const struct eyes_frames *to);

#endif
