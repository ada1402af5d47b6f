/*
 * Keeps a review on disk, whole at every moment, without making the window wait. Where the file
 * beside the recording cannot be used, the work goes to the user's own folder, and a message says
 * so.
 */
#ifndef WINDOW_REVIEW_STORE_H
#define WINDOW_REVIEW_STORE_H

#include "format/stages/review.h"
#include "window/message.h"

/* Zeros are a valid start. */
struct review_store {
    char *path;
    char *on_disk;  /* the file's text when it was last read or written; NULL if there was none */
    char *unusable; /* why the file there must be left alone, or NULL */

    GThread *thread; /* while it runs, the members above are its own */
    gint is_done;
    char *writing, *waiting, *problem;
};

/* Reads the file, if there is one, into a review that has just been initialised. */
void review_store_open(struct review_store *store, const char *recording, struct review *review,
                       struct message *message);

/* Takes over the text. The next ticks write it. */
void review_store_put(struct review_store *store, char *text);
void review_store_tick(struct review_store *store, struct message *message);

/* These two wait until all is written. */
void review_store_flush(struct review_store *store, struct message *message);
void review_store_close(struct review_store *store, struct message *message);

#endif
