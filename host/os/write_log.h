/*
 * Copies of the writes that no sync has confirmed yet. After a failed sync the system may have
 * thrown them away and still report the next sync as a success, so they must be written again.
 */
#ifndef OS_WRITE_LOG_H
#define OS_WRITE_LOG_H

#include "os/file.h"

/* Zeros are a valid start. */
struct write_log {
    GQueue writes;
    size_t bytes;
    int64_t end;    /* no write reaches past this */
    uint64_t count; /* of all that were ever added */
};

void write_log_add(struct write_log *log, int64_t offset, const void *bytes, size_t length);
void write_log_truncate(struct write_log *log, int64_t size);

/* Forgets the writes that were made while the log's count was below this. */
void write_log_confirm(struct write_log *log, uint64_t count);

/* Sets errno when it fails. */
bool write_log_replay(const struct write_log *log, struct file *file);

#endif
