/*
 * One of the recorder's outputs, on a thread and a queue of its own. A disk or a listener that
 * stalls holds up neither the port, nor the display, nor the other outputs.
 */
#ifndef RECORD_OUTPUT_H
#define RECORD_OUTPUT_H

#include "base/reader.h"
#include "base/writer.h"
#include "os/disk_watch.h"

struct output;

/*
 * Open a writer for output_info(), then hand it to output_start(). A file has a watch, which must
 * outlive it, and is waited for at the end unless it fails. A listener has none: it gets each
 * sample at once, and is given up if it stalls at the end.
 */
struct output *output_new(const struct stream_info *info, struct disk_watch *watch);
const struct stream_info *output_info(const struct output *output);

/* `on_disk`, which may be NULL, is called once on the output's thread, when its file exists. */
void output_start(struct output *output, struct writer *writer, const char *name,
                  void (*on_disk)(void *data), void *data);

/* Never waits. It fails once the writer has. */
bool output_put(struct output *output, const struct block *block, const struct stream_info *info,
                struct source_progress progress, GError **error);

/* Writes what is queued. Without this, a file stays as far as it was written. */
bool output_finish(struct output *output, GError **error);
void output_free(struct output *output);

#endif
