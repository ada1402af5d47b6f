/*
 * Keeps a review on disk, whole at every moment, without making the window wait. Where the file
 * beside the recording cannot be used, the work goes to a spare file in the user's own folder.
 * Where that fails too, it is tried again until it works. Messages tell each change.
 */
#ifndef WINDOW_REVIEW_STORE_H
#define WINDOW_REVIEW_STORE_H

#include "base/task.h"
#include "sleep/review_search.h"
#include "window/message.h"
#include "window/presence.h"

/* Zeros are a valid start. It may be moved after review_store_flush(). */
struct review_store {
    struct review_places places;
    struct presence *presence;
    bool is_secondary; /* another window had the recording open, and writes its review */
    bool made_spare;   /* places.away is a file that this window began */
    char *writing;
    GError *home_error; /* why the last attempt could not write beside the recording */

    struct task task; /* while it runs, the members above are its own */

    char *waiting;
    int64_t retry_us;
    bool has_failed;        /* the last attempt left the work in no file */
    char *announced_path;   /* where the user believes that the work is */
    unsigned shown_problem; /* the id of the problem that was shown, to be withdrawn when it ends */
};

/* Reads the review, if there is one, into one that has just been initialised. */
void review_store_open(struct review_store *store, const char *recording, int64_t start_us,
                       struct review *review, struct message *message);

/* Takes over the text. The next ticks write it. */
void review_store_put(struct review_store *store, char *text);
void review_store_tick(struct review_store *store, struct message *message);

/* These two wait until all is written, or has failed once more. */
void review_store_flush(struct review_store *store, struct message *message);
void review_store_close(struct review_store *store, struct message *message);

#endif
