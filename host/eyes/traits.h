/* How one person differs from the population: alpha peak, levels in each state, and blinks. */
#ifndef EYES_TRAITS_H
#define EYES_TRAITS_H

#include "eyes/frame.h"

#define TRAITS_LEAST_HEIGHT 1e-12 /* heights are divisors, so none may be 0 */

/* A frame's bands, and then these. Saved profiles depend on the meaning of each. */
enum {
    LEVEL_OWN_ALPHA = EYES_BAND_COUNT, /* at the person's peak */
    LEVEL_PROMINENCE,                  /* of that, over theta and low beta */
    LEVEL_OVER_BETA,                   /* likewise, over both betas */
    LEVEL_COUNT
};

struct eyes_traits {
    double peak_hz;
    double open[LEVEL_COUNT], closed[LEVEL_COUNT]; /* medians */
    double spread[LEVEL_COUNT];                    /* as a standard deviation within a state */
    double baseline; /* the upper quartile of the bumps with the eyes closed; above 0 */
    double blink;    /* the height of the larger bumps with the eyes open; above 0 */
    double polarity; /* 1 if blinks surely point up, -1 if down, 0 if there were none to tell by */
    double blinks_open, blinks_closed; /* a second */
};

void traits_learn(struct eyes_traits *traits, const struct eyes_frames *open,
                  const struct eyes_frames *closed);

void traits_levels(const struct eyes_traits *traits, const struct eyes_frame *frame,
                   double levels[LEVEL_COUNT]);

/* From 0 to 1: how like one of this person's blinks the frame's bump is. */
double traits_blink(const struct eyes_traits *traits, const struct eyes_frame *frame);

/* Is the frame far stronger or far weaker than either state, on both sides of alpha? */
bool traits_are_unlike(const struct eyes_traits *traits, const struct eyes_frame *frame);

#endif
