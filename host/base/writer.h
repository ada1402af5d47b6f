/* What every kind of output implements: a file, a pipe or a network listener. */
#ifndef BASE_WRITER_H
#define BASE_WRITER_H

#include "base/error.h"
#include "base/stream.h"

/* What a writer has to tell the user. It is filled at opening, and may grow in finish(). */
struct writer_report {
    char *path;      /* really written, which for a name with .edf may be the one with .bdf */
    GArray *notices; /* struct event, a warning if input was left out; the caller may empty it */
};

void writer_report_clear(struct writer_report *report);

struct disk_watch;

struct writer_options {
    bool force;
    bool force_changed_name;      /* overwrite the name with .bdf too, if that is written instead */
    bool is_live;                 /* keep the file valid and on disk as it grows */
    bool in_counts;               /* CSV only */
    const char *input;            /* or NULL: a file that a changed name must not lead to */
    struct writer_report *report; /* or NULL; starts zeroed, and must outlive the writer */
    struct disk_watch *watch;     /* or NULL; for outfile_watch() on each file that is opened */
};

/* The first member of each writer's own struct. */
struct writer {
    bool (*write)(struct writer *writer, const struct block *block, GError **error);

    /* Optional: the link is out, and the stream has reached now_s without its samples. */
    bool (*keep_up)(struct writer *writer, double now_s, GError **error);

    bool (*finish)(struct writer *writer, GError **error);

    /* Without finish(), a live file stays as far as it was written and any other is removed. */
    void (*destroy)(struct writer *writer);
};

void writer_free(struct writer *writer);

#endif
