/* Zhuravlev's indices from the eight ThinkGear band powers. For the PC and the boards alike. */
#ifndef COMMON_THINKGEAR_INDICES_H
#define COMMON_THINKGEAR_INDICES_H

#include <stdbool.h>

/* In the order that a headset sends them. */
enum thinkgear_band {
    THINKGEAR_DELTA,
    THINKGEAR_THETA,
    THINKGEAR_LOW_ALPHA,
    THINKGEAR_HIGH_ALPHA,
    THINKGEAR_LOW_BETA,
    THINKGEAR_HIGH_BETA,
    THINKGEAR_LOW_GAMMA,
    THINKGEAR_MID_GAMMA,
    THINKGEAR_BAND_COUNT
};

/* Percentages of the eight powers' sum. */
struct thinkgear_indices {
    float attention;     /* alpha + gamma */
    float concentration; /* beta */
    float stress;        /* delta + theta */
    float kec;           /* gamma */
    float keo;           /* delta + high beta */
    float ku;            /* kec - keo */
};

/* False, with *indices untouched, when a power is negative or their sum is zero or not finite. */
bool thinkgear_indices_of(const float powers[THINKGEAR_BAND_COUNT],
                          struct thinkgear_indices *indices);

/* The published rule. */
static inline bool thinkgear_eyes_are_closed(const struct thinkgear_indices *indices)
{
    return indices->ku > 0;
}

#endif
