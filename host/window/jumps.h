/* Finding the next or the previous thing worth a look. */
#ifndef WINDOW_JUMPS_H
#define WINDOW_JUMPS_H

#include "sleep/night.h"
#include "view/stored.h"

enum jump_kind {
    JUMP_STAGE_CHANGE,
    JUMP_MARKER, /* or note */
    JUMP_SPINDLE,
    JUMP_SLOW_WAVE,
    JUMP_GAP,
    JUMP_DOUBTFUL, /* the model is unsure, and the user has not scored it */
    JUMP_KINDS
};

struct jump_sources {
    const struct stored_recording *stored;
    const struct night *night; /* or NULL */
    const GArray *notes;
};

const char *jump_name(enum jump_kind kind);

/* The time of the first after from_s, or with a negative direction the last before; or NAN. */
double jump_find(struct jump_sources sources, enum jump_kind kind, double from_s, int direction);

#endif
