/* Sums the evidence of frames into a state, which changes only when there is enough of it. */
#ifndef EYES_BELIEF_H
#define EYES_BELIEF_H

#include "eyes/network.h"
#include "eyes/reading.h"

/* Set the first three, and leave the rest zero. */
struct belief {
    const struct eyes_networks *networks;
    const struct eyes_model *model; /* NULL for none */
    bool is_at_back;                /* of the head */

    struct feature_memory memory;
    double log_odds; /* of closed eyes, by a network */
    double score;    /* from -1 to 1; the state changes at either end */
    enum eyes_state state;
    int seconds;       /* with any frame, while there is no state */
    int unlike_frames; /* in a row that are unlike the profile */
};

void belief_reset(struct belief *belief);
void belief_add_second(struct belief *belief, const struct eyes_frame *frames, size_t count);

/* Sets the state and the score, or else the reason. Sets nothing if there has been no frame. */
void belief_fill_reading(const struct belief *belief, struct eyes_reading *reading);

#endif
