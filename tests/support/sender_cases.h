/* The senders that timing is measured on, and what befalls each. See docs/timing-tests.md. */
#ifndef SUPPORT_SENDER_CASES_H
#define SUPPORT_SENDER_CASES_H

#include "sender.h"

/* How its rows look as text. */
enum sender_form {
    FORM_BARE,    /* no stamp on a port; in a file a logger adds one, unless there is a counter */
    FORM_MILLIS,  /* millis(),value */
    FORM_MICROS,  /* micros(),value, which overflows on the way */
    FORM_LOGGER,  /* Unix seconds, under headings */
    FORM_OPENBCI, /* the OpenBCI GUI's text */
    FORM_MUSE,    /* muse-lsl's CSV, and its source id in LSL */
};

struct sender_case {
    const char *name;
    struct sender_kind kind; /* its nominal rate is the stated one, or 0 */
    enum sender_form form;
    void (*play)(struct sender *sender);
    int64_t counter_turn; /* the counter in its text wraps here; 0 for no counter */
};

extern const struct sender_case SENDER_CASES[];
extern const int SENDER_CASE_COUNT;

#endif
