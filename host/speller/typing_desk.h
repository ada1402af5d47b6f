/* Typing and calibration beside a recording that may start, stop or change at any time. */
#ifndef SPELLER_TYPING_DESK_H
#define SPELLER_TYPING_DESK_H

#include "speller/bulletin.h"
#include "speller/rejoin.h"
#include "speller/typing.h"
#include "wearer/wearer.h"

/* Zeros are a valid start. Set the options, then call typing_desk_restart(). */
struct typing_desk {
    struct typing_options options;
    struct wearer *wearer; /* NULL unless the stream is the simulated device's */

    /* The screen shows the guide or the bulletin if there is one, and the typing waits. */
    struct calibration_guide *guide;
    struct bulletin *bulletin;
    struct typing *typing;

    char *problem;  /* the latest, which is not put in a bulletin twice; or NULL */
    unsigned bells; /* counts those that should have rung */

    struct rejoin rejoin;
    int64_t started_us;
};

/* Keeps the text. With no info it is practice. What cannot be used is told in a bulletin. */
void typing_desk_restart(struct typing_desk *desk, const struct stream_info *info,
                         struct wearer *wearer);
void typing_desk_clear(struct typing_desk *desk);

void typing_desk_calibrate(struct typing_desk *desk); /* needs a stream */
void typing_desk_add(struct typing_desk *desk, const struct block *block);

/* The space bar chooses, or puts a bulletin away. */
void typing_desk_press(struct typing_desk *desk);

/* Good news goes by itself, for those who cannot press a key. NAN for any other. */
double typing_desk_bulletin_left_s(const struct typing_desk *desk);

/* Before each drawing. now_s is the time in the recording's stream, if there is one. */
void typing_desk_tick(struct typing_desk *desk, double now_s);

#endif
