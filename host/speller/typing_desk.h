/* Typing and calibration beside a recording that may start, stop or change at any time. */
#ifndef SPELLER_TYPING_DESK_H
#define SPELLER_TYPING_DESK_H

#include "eyes/calibration_guide.h"
#include "speller/rejoin.h"
#include "speller/typing.h"

/* Zeros are a valid start. Set the options, then call typing_desk_restart(). */
struct typing_desk {
    struct typing_options options;
    struct typing *typing;
    struct calibration_guide *guide; /* NULL unless calibrating */
    char *news;                      /* the latest for the user; the owner frees it */

    struct rejoin rejoin;
    int64_t started_us;
};

/* Keeps the text. With no info it is practice. What cannot be used is told in the news. */
void typing_desk_restart(struct typing_desk *desk, const struct stream_info *info);
void typing_desk_clear(struct typing_desk *desk);

void typing_desk_calibrate(struct typing_desk *desk); /* needs a stream */
void typing_desk_add(struct typing_desk *desk, const struct block *block);
void typing_desk_press(struct typing_desk *desk);

/* now_s is the time in the recording's stream, if there is one. */
void typing_desk_tick(struct typing_desk *desk, double now_s);

#endif
