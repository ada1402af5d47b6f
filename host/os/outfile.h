/*
 * An output file that cannot harm an existing one. It is written under a temporary name and takes
 * its own only when published: a conversion when it is complete, a recording when it is first
 * valid. "-", devices and pipes are written directly. Nothing is buffered.
 */
#ifndef OS_OUTFILE_H
#define OS_OUTFILE_H

#include <stdint.h>

#include "base/error.h"

struct disk_watch;
struct outfile;

struct outfile *outfile_open(const char *path, bool force, GError **error);

/*
 * Makes it a recording, which must not be lost; NULL changes nothing. A write, sync or publishing
 * that fails is tried again until the watch gives up, so the caller sees only a slow disk. If its
 * name is taken meanwhile it gets another, and if it is deleted it is written out again.
 */
void outfile_watch(struct outfile *file, struct disk_watch *watch);

/* Closes the file, and removes it if it was never published. */
void outfile_free(struct outfile *file);

const char *outfile_path(const struct outfile *file);

/* Finds out whether the user has moved it, after which outfile_path() is where it lies now. */
void outfile_follow(struct outfile *file);

/* Another name for a file that is not published yet. It replaces nothing there. */
void outfile_redirect(struct outfile *file, const char *path);

bool outfile_is_published(const struct outfile *file);
bool outfile_is_regular(const struct outfile *file);

/* What a failed write added to the file is taken back, so a full disk leaves no half line. */
bool outfile_append(struct outfile *file, const void *bytes, size_t length, GError **error);
bool outfile_write_at(struct outfile *file, int64_t offset, const void *bytes, size_t length,
                      GError **error);
bool outfile_read_at(struct outfile *file, int64_t offset, void *bytes, size_t length,
                     GError **error);
bool outfile_truncate(struct outfile *file, int64_t size, GError **error);

/* For a growing file: publishes it, and syncs it every few seconds without making anyone wait. */
bool outfile_keep(struct outfile *file, GError **error);

/* Syncs and publishes. */
bool outfile_finish(struct outfile *file, GError **error);

/* Could the file be written? For asking before the work whose result it is to hold. */
bool outfile_check(const char *path, bool force, GError **error);

/* A whole small file in one call. */
bool outfile_save(const char *path, bool force, const void *bytes, size_t length, GError **error);

struct disk {
    uint64_t id;
    double free_bytes; /* INFINITY when it does not say */
};

/* The disk on which a file of this name would lie. */
struct disk outfile_disk(const char *path);

/* Does some process have it open as an outfile? */
bool outfile_is_being_written(const char *path);

/* A copy in which whatever this system forbids in the name of a file or a folder is replaced. */
char *path_made_allowed(const char *path);

/* Do the two names lead to one file, existing or yet to be made? */
bool paths_are_one_file(const char *one, const char *other);

#endif
