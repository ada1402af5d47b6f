/*
 * Which review belongs to a recording, and where its changes go. The window and the commands both
 * ask here. docs/review.md gives the rules.
 */
#ifndef SLEEP_REVIEW_SEARCH_H
#define SLEEP_REVIEW_SEARCH_H

#include "format/stages/review.h"

struct review_file {
    char *path;
    char *text; /* as last read or written; NULL if there was none */
};

/* Zeros are a valid start. */
struct review_places {
    struct review_file home; /* beside the recording, where the review should be */
    bool home_is_dated;      /* another night's review has the usual name */
    char *damage;            /* why the file there must be left alone, or NULL */

    struct review_file away; /* where it is instead; zeros if it is at home, or nowhere */
    bool away_is_spare;      /* it lies in review_spare_folder() */
    bool away_is_borrowed;   /* a recording that is out of reach may still need it */

    char *owner_lines; /* what tells a spare file's recording */
};

/*
 * Reads the recording's review, if it has one, into one that has just been initialised, and returns
 * its path or NULL. Nothing is written. The event list is told whatever is unusual.
 */
const char *review_search(const char *recording, int64_t start_us, struct review *review,
                          struct review_places *places, GArray *notices);
void review_places_clear(struct review_places *places);
void review_file_clear(struct review_file *file);

/* The user's own folder, for reviews that cannot be saved at home. */
char *review_spare_folder(void);

/* A review's text with the comments by which the search knows it in that folder. */
char *review_spare_text(const struct review_places *places, const char *text);

#endif
