/* The state of the eyes in one second. */
#ifndef EYES_READING_H
#define EYES_READING_H

#include <stdbool.h>

#include "common/thinkgear_indices.h"

/* Reasons for an unknown state, beside those of quality_name(). */
#define EYES_UNSURE         "unsure"
#define EYES_UNLIKE_PROFILE "unlike the profile"

enum eyes_state {
    EYES_UNKNOWN,
    EYES_OPEN,
    EYES_CLOSED,
};

struct eyes_reading {
    double time_s; /* the end of the signal that it rests on */
    enum eyes_state state;
    bool has_indices;
    struct thinkgear_indices indices;
    double score; /* from -1, surely open, to 1, surely closed; NAN when unknown or published */
    const char *reason;     /* why the state is unknown, in a few words; else NULL */
    bool is_unlike_profile; /* that is the reason */
};

#endif
