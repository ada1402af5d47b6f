/*
 * The voltages on a simulated head: the forehead, then the jaw. Left to itself it opens and closes
 * its eyes, blinks, and now and then clenches its jaw.
 */
#ifndef WEARER_HEAD_H
#define WEARER_HEAD_H

#include <complex.h>
#include <stdbool.h>

#include "wearer/random.h"

#define HEAD_RATE_HZ    3200 /* a whole multiple of the radio's sample rate */
#define HEAD_CHANNELS   2
#define HEAD_BLINK_S    0.4
#define HEAD_PINK_POLES 6 /* two octaves apart */

struct head_traits {
    double alpha_closed_uv; /* rms */
    double lid_uv;          /* the step as the lids close, and back as they open */
    double mains_hz;        /* 0 for no hum */
};

/* Something that is off for a while, then on for a while. */
struct activity {
    double off_min_s, off_max_s, on_min_s, on_max_s;
    double ease_s; /* how quickly `level` follows */

    bool on;
    double left_s;
    double level; /* 0 to 1 */
};

struct head {
    struct head_traits traits;
    struct random random;
    struct activity eyes_closed, blinking, clenching;
    bool holds_blinks; /* no blink comes unless head_blink() asks for one */
    double blink_uv;
    double lids[2]; /* two lags in a row, from 0 for open to 1 */

    double pink[HEAD_CHANNELS][HEAD_PINK_POLES];
    double pink_decay[HEAD_PINK_POLES], pink_drive[HEAD_PINK_POLES];
    double complex alpha, alpha_turn;
    double alpha_drive;
    double complex mains, mains_turn;
};

void head_init(struct head *head, struct random random, struct head_traits traits);

/* In microvolts. */
void head_step(struct head *head, double uv[HEAD_CHANNELS]);

/* What a person does on purpose. The eyes stay as they are put until the head is released. */
void head_hold_eyes(struct head *head, bool are_closed);
void head_blink(struct head *head, double strength); /* 1 for an ordinary one */
void head_release(struct head *head);

/* How far the lids are down, for whatever reason: from 0 to 1. */
double head_lids(const struct head *head);

#endif
