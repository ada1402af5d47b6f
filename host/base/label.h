/* What a channel's label says: the kind of signal, the electrode and the reference. */
#ifndef BASE_LABEL_H
#define BASE_LABEL_H

#include "base/error.h"

#define LABEL_WIDTH 16 /* of the field in an EDF header */

/* The marker at which a device says that its electrodes came off. It is stored in files. */
#define LEAD_OFF_TEXT "lead off"

enum signal_kind {
    SIGNAL_UNKNOWN,
    SIGNAL_EEG,
    SIGNAL_EOG,
    SIGNAL_EMG,
    SIGNAL_ECG,
    SIGNAL_PULSE,
    SIGNAL_BREATHING,
    SIGNAL_MOTION,
    SIGNAL_OTHER, /* a sensor of another sort, a counter, a marker */
};

enum label_detail {
    DETAIL_NONE,
    DETAIL_CHIN,     /* of an EMG */
    DETAIL_LIMB,     /* of an EMG */
    DETAIL_VERTICAL, /* of an EOG */
};

struct label {
    enum signal_kind kind;
    char electrode[LABEL_WIDTH + 1], reference[LABEL_WIDTH + 1]; /* "" when not stated */
    enum label_detail detail;
    bool is_kind_stated; /* by a word such as "EOG", and not only by a site */
};

/*
 * Reads any program's label, such as "EEG Fpz-Cz", "C4:M1", "C3A2", "Chin1-Chin2" or "Leg/L".
 * Only known sites are given, in their standard spelling. The reference does not decide the kind:
 * "Fpz-Chin" is EEG. An earlobe or a mastoid counts as the reference at either end. "EEG" gives way
 * to any other kind, since recorders put it before every input.
 */
struct label label_parse(const char *text);

/* Is the electrode or the reference at this site, given in its standard spelling? */
bool label_has_site(const struct label *label, const char *site);

/* True unless it names another kind. */
bool label_may_be_eeg(const struct label *label);

/* Is it BioSemi's "Status", a channel of trigger bits? */
bool label_is_status(const char *text);

/* The length of a leading "EEG ", "POL " or the like; or 0. */
size_t label_type_length(const char *text);

/* Does a type, as LSL and XDF state it beside the label, mean a voltage on the skin? */
bool signal_type_is_voltage(const char *type);

/* "EEG", "EOG", "EMG" or "ECG"; "" for the other kinds. */
const char *signal_kind_name(enum signal_kind kind);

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
