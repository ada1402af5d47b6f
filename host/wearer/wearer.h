/*
 * The simulated person who wears the simulated device. They do as the screen asks, after a person's
 * delay, and answer only through the voltages on their head. Any thread may call these.
 */
#ifndef WEARER_WEARER_H
#define WEARER_WEARER_H

#include <stddef.h>

#include "wearer/head.h"

struct display_key {
    const char *text; /* that it types; "" for none */
    bool deletes, is_lit;
};

/* What a person can see on the screen. The wearer knows nothing else. */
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

struct wearer;

struct wearer *wearer_new(uint32_t seed);
void wearer_free(struct wearer *wearer);

/* Advances the head by `count` steps, and gives each electrode's microvolts. */
void wearer_step(struct wearer *wearer, double *const uv[HEAD_CHANNELS], size_t count);

/* Call it whenever the screen is drawn. Closed eyes see nothing, but a bell opens them. */
void wearer_see(struct wearer *wearer, const struct display_state *display);
void wearer_hear_bell(struct wearer *wearer);

/* The screen has gone, and the wearer goes back to resting. */
void wearer_leave(struct wearer *wearer);

/* For display beside the speller. */
struct wearer_status {
    double lids;       /* from 0 for open to 1 for closed */
    char caption[128]; /* it says that the wearer is simulated */
};

struct wearer_status wearer_status(struct wearer *wearer);

#endif
