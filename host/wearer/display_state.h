/* What a person can see on the screen. The simulated wearer knows nothing else. */
#ifndef WEARER_DISPLAY_STATE_H
#define WEARER_DISPLAY_STATE_H

#include <stdbool.h>
#include <stddef.h>

struct display_key {
    const char *text; /* that it types; "" for none */
    bool deletes, is_lit;
};

struct display_state {
    enum {
        ASKS_TO_WATCH,
        ASKS_TO_CLOSE_EYES, /* until a bell */
        ASKS_TO_BLINK_ON_CUE,
        ASKS_TO_TYPE,
    } asks;
    bool is_cue;

    /* The rest is the speller's. */
    enum gesture {
        GESTURE_BLINK,
        GESTURE_DOUBLE_BLINK,
        GESTURE_HARD_BLINK,
    } gesture;
    bool offers_standby;
    const char *typed;
    const struct display_key *keys;
    size_t key_count;
};

#endif
