/*
 * Files to read, to mend in place, or to use as scratch. A call that fails sets errno, for
 * fail_errno(). New files for the user are made by os/outfile.h.
 */
#ifndef OS_FILE_H
#define OS_FILE_H

#include <stdint.h>

#include "os/failure.h"

struct file;

/* Each gives NULL on failure. */
struct file *file_open_to_read(const char *path); /* "-" is standard input */
struct file *file_open_to_mend(const char *path);
struct file *file_open_scratch(const char *folder); /* has no name, and goes when it is closed */
struct file *file_open_in_memory(void);
void file_close(struct file *file);

int64_t file_size(const struct file *file); /* -1 for a pipe */

/* The next bytes, as many as are there: 0 at the end, -1 on failure. */
int64_t file_read(struct file *file, void *bytes, size_t size);
bool file_rewind(struct file *file);

/* These move all of the bytes, or fail. */
bool file_read_at(struct file *file, int64_t offset, void *bytes, size_t length);
bool file_write_at(struct file *file, int64_t offset, const void *bytes, size_t length);

bool file_truncate(struct file *file, int64_t size);
bool file_sync(struct file *file);

#endif
