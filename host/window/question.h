/* What the window must ask before it does something that would drop work or replace a file. */
#ifndef WINDOW_QUESTION_H
#define WINDOW_QUESTION_H

#include <stdbool.h>

enum deed {
    DEED_NONE,
    DEED_QUIT,
    DEED_OPEN,
    DEED_START,
    DEED_EXPORT_STRETCH,
};

/* Zeros are a valid start. */
struct question {
    enum deed deed; /* DEED_NONE: nothing is being asked */
    char *path;     /* to open, or to export to */

    char *heading, *detail;
    const char *no, *yes; /* an underscore marks the Alt key */
};

/* What a deed would end or lose. */
struct stakes {
    bool recording, review, page, export;
    bool disk_fails; /* so the recording's latest samples are only in memory */
};

static inline bool stakes_are_any(struct stakes stakes)
{
    return stakes.recording || stakes.review || stakes.page || stakes.export;
}

void question_begin(struct question *question, enum deed deed, const char *path);
void question_clear(struct question *question);

/* The stakes may change while the user thinks, so this is called again and again. */
void question_word_stakes(struct question *question, struct stakes stakes);

/* The export would replace `other`, which holds its markers or else its samples. */
void question_word_replacing(struct question *question, const char *other, bool holds_markers);

#endif
