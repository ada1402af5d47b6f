/*
 * A night together with the stage lists that go with it: the user's, which stand in for the
 * model's, and a reference to compare with. Begin, add every block to its night, finish.
 */
#ifndef SLEEP_SCORED_NIGHT_H
#define SLEEP_SCORED_NIGHT_H

#include "sleep/night.h"
#include "source/source.h"

#define MODEL_STAGES "model"

/* Each may be NULL. The files count their times from the input's start, whatever was skipped. */
struct stage_files {
    const char *user;        /* a path or MODEL_STAGES; if NULL, the input's own review */
    const char *review_text; /* that review, from a caller who has a later state than any file */
    const char *reference;
    const char *numbers; /* what stages given as numbers mean */
    bool is_cut_short;   /* the input is not read to its end, so the lists may run on */
};

struct scored_night {
    struct night *night;
    const struct stage_list *reference; /* NULL if there is none */
    char *user_path;                    /* likewise */

    struct stage_files files;
    char *searched_name; /* the input, until its review has been looked for */
    struct sleep_reference *user_file, *reference_file;
    struct stage_list reference_list;
    GArray *notices;
};

/* `notices` is an event list, which finishing adds to as well. Clear it even after a failure. */
bool scored_night_begin(struct scored_night *scored, const struct source *source, const char *name,
                        const struct stage_files *files, GArray *notices, GError **error);
bool scored_night_finish(struct scored_night *scored, GError **error);

/* In place of those two, for a night that is finished already. Takes over the night. */
bool scored_night_adopt(struct scored_night *scored, struct night *night,
                        const struct stage_files *files, GArray *notices, GError **error);

void scored_night_clear(struct scored_night *scored);

#endif
