/*
 * One of the recorder's outputs, on a thread and a queue of its own. A disk or a listener that
 * stalls holds up neither the port, nor the display, nor the other outputs.
 */
#ifndef RECORD_OUTPUT_H
#define RECORD_OUTPUT_H

#include "base/reader.h"
#include "base/writer.h"

enum output_kind {
    OUTPUT_FILE,     /* waited for at the end, however long it takes */
    OUTPUT_LISTENER, /* gets each sample at once, and is given up if it stalls at the end */
};

enum output_state {
    OUTPUT_KEEPING_UP,
    OUTPUT_STALLED,  /* over a minute behind, with nothing lost yet */
    OUTPUT_DROPPING, /* its queue has overflowed, and it has not caught up since */
};

struct output;

/* Open a writer for output_info(), then hand it to output_start(). */
struct output *output_new(const struct stream_info *info, enum output_kind kind);
const struct stream_info *output_info(const struct output *output);

/* `on_disk`, which may be NULL, is called once on the output's thread, when its file exists. */
void output_start(struct output *output, struct writer *writer, const char *name,
                  void (*on_disk)(void *data), void *data);

/* Never waits. It fails once the writer has. */
bool output_put(struct output *output, const struct block *block, const struct stream_info *info,
                struct source_progress progress, GError **error);

const char *output_name(const struct output *output);
enum output_state output_state(const struct output *output);

/* Writes what is queued. Without this, a file stays as far as it was written. */
bool output_finish(struct output *output, GError **error);
void output_free(struct output *output);

#endif
