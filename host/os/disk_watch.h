/*
 * The state of one live output's disk. The thread that writes it waits here between tries, so a
 * disk that fails looks like a slow one; the thread that feeds it learns here what to tell the
 * user. Every call is safe from any thread.
 */
#ifndef OS_DISK_WATCH_H
#define OS_DISK_WATCH_H

#include <stdatomic.h>

#include "base/error.h"

/* After the end, a disk that fails gets this long to recover, so that a stop stays a stop. */
#define DISK_PATIENCE_S 5

enum backlog {
    BACKLOG_NONE,
    BACKLOG_STALLED,  /* over a minute behind, with nothing lost yet */
    BACKLOG_DROPPING, /* its queue has overflowed, and it has not caught up since */
};

/* Its texts are interned. */
struct disk_state {
    const char *path;    /* where the file is now */
    const char *failure; /* NULL while writing works */
    const char *alarm;   /* as of the last disk_watch_tell(); NULL for none */
    enum backlog backlog;
    unsigned failures; /* how often writing began to fail */
    bool exists, has_dropped;
    double saved_s; /* how far into the recording the file reaches */
};

struct disk_watch;

/* `contents` is a plural for messages, such as "samples". */
struct disk_watch *disk_watch_new(const char *contents);
void disk_watch_free(struct disk_watch *watch);

/* The writing side. Notes a failure and waits; false means that it is time to give up. */
bool disk_watch_await_retry(struct disk_watch *watch, const GError *problem);
void disk_watch_note_recovery(struct disk_watch *watch);
void disk_watch_note_saved(struct disk_watch *watch, double saved_s);

/* The first file that is named is the output's own; others, such as its markers, share its state.
 */
bool disk_watch_adopt(struct disk_watch *watch, const char *path);
void disk_watch_note_place(struct disk_watch *watch, const char *path); /* NULL: it is deleted */

/* Takes over a text for the user. */
void disk_watch_warn(struct disk_watch *watch, char *text);

/* The feeding side, after each offer to the queue. */
void disk_watch_note_backlog(struct disk_watch *watch, double backlog_s, bool had_room);

/* Adds to the event list what has changed since the last call. */
void disk_watch_tell(struct disk_watch *watch, GArray *told);

/* Nothing more will be queued, and failures are no longer waited out. */
void disk_watch_end(struct disk_watch *watch);

/* Even after the end, failures are waited out until the flag is set. It must outlast the writing.
 */
void disk_watch_hold(struct disk_watch *watch, const atomic_bool *is_released);

struct disk_state disk_watch_state(struct disk_watch *watch);

/* Fails, saying what the file holds, if its writer ended with a `problem` or its queue overflowed.
 */
bool disk_watch_check_whole(struct disk_watch *watch, const GError *problem, GError **error);

#endif
