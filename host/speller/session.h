/* Typing and calibration beside a recording that may start, stop or change at any time. */
#ifndef SPELLER_SESSION_H
#define SPELLER_SESSION_H

#include "speller/rebase.h"
#include "speller/result_message.h"
#include "speller/typing.h"
#include "wearer/wearer.h"

/* Start with zeros, set the options and the words, then call speller_session_restart(). */
struct speller_session {
    struct typing_options options;
    const struct remedy_words *words;
    struct wearer *wearer; /* NULL unless the stream is the simulated device's */

    /* The screen shows the guide or the result message if there is one, and the typing waits. */
    struct calibration_guide *guide;
    struct result_message *result;
    struct typing *typing;

    char *problem;  /* the text that was shown last, which is not shown twice; or NULL */
    unsigned bells; /* counts those that should have rung */

    struct rebase rebase;
    int64_t started_us;
};

/* Keeps the text. With no info it is practice. What cannot be used gets a result message. */
void speller_session_restart(struct speller_session *session, const struct stream_info *info,
                             struct wearer *wearer);
void speller_session_clear(struct speller_session *session);

void speller_session_calibrate(struct speller_session *session); /* needs a stream */
void speller_session_add(struct speller_session *session, const struct block *block);

/* The space bar chooses, or dismisses a result message. */
void speller_session_press(struct speller_session *session);

/* A message of success closes by itself, for those who cannot press a key. NAN for any other. */
double speller_session_result_left_s(const struct speller_session *session);

/* Before each drawing. now_s is the time in the recording's stream, if there is one. */
void speller_session_tick(struct speller_session *session, double now_s);

#endif
