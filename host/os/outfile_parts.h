/* What each system gives outfile.c. A call that fails sets errno. */
#ifndef OS_OUTFILE_PARTS_H
#define OS_OUTFILE_PARTS_H

#include "os/file.h"

enum path_kind {
    PATH_UNREACHABLE, /* errno tells why */
    PATH_ABSENT,
    PATH_BROKEN_LINK,
    PATH_FILE,
    PATH_DISK,
    PATH_STREAM, /* or anything else that is no file */
};

enum path_kind path_kind(const char *path);

/* Where its links lead, or NULL if that file may not be written. */
char *path_to_overwrite(const char *path);

/* EEXIST if the name is taken; EBUSY if it is to be replaced, and another program holds on to it.
 */
bool path_rename(const char *from, const char *to, bool replaces);
void path_remove(const char *path);

/* Without this a power cut could keep a file's bytes and lose its name. */
void path_sync_name(const char *path);

/* A new file, marked for outfile_is_being_written(), and as private as `like` if that exists. */
struct file *file_create(const char *path, const char *like);
struct file *file_create_like(const char *path, const struct file *like); /* even a deleted one */

/* An open file may be moved or deleted by others. Where the system cannot tell, these say no. */
bool file_is_at(const struct file *file, const char *path);
bool file_is_deleted(const struct file *file);
char *file_find_path(const struct file *file); /* or NULL; it may be out of date */

/* "-" is standard output. A request to stop makes a stalled write fail. */
struct file *file_open_stream(const char *path);
bool file_write(struct file *stream, const void *bytes, size_t length);

#endif
