/* What every kind of input implements. Programs reach these through source/source.h. */
#ifndef BASE_READER_H
#define BASE_READER_H

#include "base/error.h"
#include "base/stream.h"

enum source_result {
    SOURCE_BLOCK, /* perhaps an empty one: a port gives control back several times a second */
    SOURCE_END,
    SOURCE_FAILED,
};

enum link_state {
    LINK_NONE,    /* a stored source */
    LINK_WAITING, /* nothing has arrived yet */
    LINK_UP,
    LINK_SILENT,    /* the port is open and nothing arrives */
    LINK_GARBLED,   /* bytes arrive but never frame */
    LINK_UNPLUGGED, /* waiting for the port to come back */
};

struct source_progress {
    enum link_state link;
    double now_s;      /* ports: the time in the stream that is being acquired at this moment */
    double fraction;   /* files: how much has been read, 0 to 1 */
    const char *alarm; /* ports: the one that stands now, or NULL; interned */
    int64_t markers_left_out; /* ports: those that came too fast */
};

#define MARKER_MOST_BYTES 2000 /* of a live marker: a paragraph, or an event in JSON */

struct reader;
struct wearer;
typedef enum source_result reader_read_fn(struct reader *reader, struct samples **channels,
                                          GError **error);

/* The first member of each reader's own struct. */
struct reader {
    struct stream_info info;
    struct source_progress progress;
    GArray *events; /* for the next block; the caller empties it */

    struct wearer *wearer; /* the simulated device only */

    reader_read_fn *read;
    void (*destroy)(struct reader *reader);

    /* Live readers only; called from any thread. */
    void (*mark)(struct reader *reader, const char *text, int64_t ago_us);
    void (*stop)(struct reader *reader);
};

/* A zeroed struct of `size` bytes that starts with a struct reader. */
void *reader_new(size_t size, reader_read_fn *read, void (*destroy)(struct reader *));
void reader_free(struct reader *reader);

#endif
