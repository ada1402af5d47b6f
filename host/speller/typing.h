/* A speller driven by a stream: blinks choose, closed eyes give standby, and lost signal pauses. */
#ifndef SPELLER_TYPING_H
#define SPELLER_TYPING_H

#include "analysis/contact.h"
#include "eyes/blinks.h"
#include "eyes/switch.h"
#include "speller/speller.h"

enum selection {
    SELECT_BY_BLINK,
    SELECT_BY_DOUBLE_BLINK,
    SELECT_BY_STRONG_BLINK,
};

struct typing_options {
    const char *layout;
    const char *selection;       /* "blink", "double" or "strong"; NULL: strong if calibrated... */
    enum selection uncalibrated; /* ...and otherwise this */
    double step_s;
    struct profile profile;
    const char *path; /* the text is saved there after every change; may be NULL */
    bool force;
};

#define TYPING_DEFAULT_STEP_S 1.0

struct typing {
    struct speller speller;
    enum selection selection;
    double strong_blink;
    double now_s;
    bool is_held;

    char *path;
    bool may_replace;
    unsigned saved_edits;

    /* All NULL or unused in practice, which has no stream. */
    const struct stream_info *info;
    size_t channel;
    struct blink_detector *detector;
    struct eyes_switch *eyes; /* NULL without a profile for them */
    struct contact contact;
    GArray *blinks, *readings;
    double last_blink_s;
    int blinks_in_a_row;
    double last_good_s, last_bad_s;
};

/* With no info it is for practice: only typing_advance() and typing_press() drive it. */
struct typing *typing_new(const struct stream_info *info, const char *name,
                          const struct typing_options *options, GError **error);

/* Never NULL: what cannot be used gets its default, and `problem` is the first such error. */
struct typing *typing_new_with_fallbacks(const struct stream_info *info, const char *name,
                                         const struct typing_options *options, GError **problem);
void typing_free(struct typing *typing);

/* These fail only if the text cannot be saved. */
bool typing_add(struct typing *typing, const struct block *block, GError **error);
bool typing_press(struct typing *typing, GError **error); /* the space bar */

/* Nothing moves or is chosen while it is held, but the detectors go on learning. */
void typing_hold(struct typing *typing, bool is_held);

/* The clock has reached now_s. For a stream whose samples lag far behind, that is a pause. */
void typing_advance(struct typing *typing, double now_s);

/* What to do, or why nothing moves. */
const char *typing_hint(const struct typing *typing);

#endif
