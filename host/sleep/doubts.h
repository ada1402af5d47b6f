/* Reasons not to believe a night's stages. */
#ifndef SLEEP_DOUBTS_H
#define SLEEP_DOUBTS_H

enum doubt_kind {
    DOUBT_POOR_SIGNAL,
    DOUBT_TOO_SHORT,
    DOUBT_LITTLE_SLEEP,
    DOUBT_EARLY_REM,
    DOUBT_LOW_CONFIDENCE,
    DOUBT_KINDS
};

struct sleep_doubts {
    struct doubt {
        enum doubt_kind kind;
        char text[200]; /* whole sentences */
    } list[DOUBT_KINDS];
    int count;
};

const char *doubt_name(enum doubt_kind kind); /* such as "poor_signal" */

struct night;

/* From all else that the night holds. */
struct sleep_doubts sleep_doubts_of(const struct night *night);

#endif
