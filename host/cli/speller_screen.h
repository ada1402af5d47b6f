/* The speller on a terminal, drawn on standard error. */
#ifndef CLI_SPELLER_SCREEN_H
#define CLI_SPELLER_SCREEN_H

#include "speller/typing.h"
#include "wearer/wearer.h"

struct speller_screen {
    GString *shown; /* NULL unless it is open */
};

/* Does nothing unless standard error is a terminal. */
void speller_screen_open(struct speller_screen *screen);
void speller_screen_close(struct speller_screen *screen);

/* The wearer is NULL unless the device is simulated. */
void speller_screen_draw(struct speller_screen *screen, const struct typing *typing,
                         struct wearer *wearer);

/* Asks the terminal to put the text on the clipboard. */
void speller_screen_copy(const struct speller_screen *screen, const char *text);

const char *eyes_as_text(struct wearer_status status);

#endif
