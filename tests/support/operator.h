/* A simulated person who types a phrase through the simulated board, watching the speller. */
#ifndef SUPPORT_OPERATOR_H
#define SUPPORT_OPERATOR_H

#include "speller/typing.h"

#define PERSON_RATE_HZ 128

/* GArrays of doubles, in microvolts. */
struct person {
    GArray *background;
    GPtrArray *blinks;
};

struct trial {
    const struct person *person;
    const char *firmware, *phrase;
    struct typing_options options; /* for "strong", the blink is calibrated first */
    double blinks_a_minute;        /* that are not meant */
    double block_loss;
    uint32_t seed;
};

struct trial_result {
    int edits, right_edits; /* characters typed or deleted, and those that were the ones meant */
    long characters;        /* of the phrase that stand typed at the end */
    bool is_finished;
    double seconds;
};

/* The operator deletes mistakes, and gives up after 30 s for each character. */
struct trial_result run_trial(const struct trial *trial);

#endif
