/* Keeps a capture's lines on a thread of its own, so that the port never waits for the disk. */
#ifndef SOURCE_CAPTURE_WRITER_H
#define SOURCE_CAPTURE_WRITER_H

#include "base/error.h"

struct capture_writer;

struct capture_writer *capture_writer_open(const char *path, bool force, GError **error);

/* Empties the text. After a failure, which may be an earlier call's, nothing more is written. */
bool capture_writer_put(struct capture_writer *writer, GString *text, GError **error);

/* Waits for the disk, and frees it. With nothing put, there is no file. */
bool capture_writer_close(struct capture_writer *writer, GError **error);

#endif
