/* Electrode sites, and the labels that EDF+ makes of them: "EEG Fpz-M1", "EMG Chin". */
#ifndef BASE_LABEL_H
#define BASE_LABEL_H

#include "base/error.h"

#define LABEL_WIDTH 16 /* of the field in an EDF header */

enum signal_kind {
    SIGNAL_UNKNOWN,
    SIGNAL_EEG,
    SIGNAL_EOG,
    SIGNAL_EMG,
    SIGNAL_ECG
};

struct label {
    enum signal_kind kind;
    char electrode[LABEL_WIDTH + 1], reference[LABEL_WIDTH + 1]; /* "" when not stated */
};

/*
 * Reads "[KIND] SITE[-REFERENCE]" as a user types it, in any case. Known sites get their standard
 * spelling, and the first gives the kind. Other sites need the kind stated, so that a slip of the
 * finger does not pass for a site. Refuses, as wrong usage, what would not fit in a header.
 */
bool label_parse_electrodes(const char *text, struct label *label, GError **error);

char *label_text(const struct label *label);

/* For the transducer field: "Surface electrodes at Fpz and M1". */
char *label_transducer(const struct label *label);
bool transducer_is_from_label(const char *transducer);

#endif
