/* A full-screen message: the result of a calibration, or why the speller cannot work as chosen. */
#ifndef SPELLER_RESULT_MESSAGE_H
#define SPELLER_RESULT_MESSAGE_H

#include "eyes/calibration_guide.h"

#define RESULT_MOST_LINES 10 /* a calibration needs up to 8 */

struct result_message {
    enum result_tone {
        RESULT_GOOD,
        RESULT_MIXED,
        RESULT_BAD,
    } tone;
    const char *title;
    struct result_line {
        enum line_kind {
            LINE_HEADING,
            LINE_FACT,
            LINE_ADVICE,
            LINE_NOTE,
        } kind;
        char *text; /* whole sentences, to be wrapped */
    } lines[RESULT_MOST_LINES];
    size_t line_count;
};

struct result_message *result_message_of_calibration(const struct guide_outcome *outcome,
                                                     bool is_simulated);
struct result_message *result_message_of_lost_signal(void);

/* The advice may be NULL. */
struct result_message *result_message_of_problem(const char *title, const char *cause,
                                                 const char *advice);

void result_message_free(struct result_message *result);

#endif
