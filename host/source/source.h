/* A port, an LSL stream, a capture or a file as one stream of samples and events. */
#ifndef SOURCE_SOURCE_H
#define SOURCE_SOURCE_H

#include <stdatomic.h>

#include "base/reader.h"
#include "source/options.h"

struct source;

/* Does the name stand for something live, rather than for a file? */
bool source_name_is_live(const char *name);

/* A file's kind is found from its content; "-" is standard input. */
struct source *source_open(const char *name, const struct source_options *options, GError **error);
struct source *source_open_port(const char *port, const struct source_options *options,
                                GError **error);
void source_close(struct source *source);

const struct stream_info *source_info(const struct source *source);
bool source_is_live(const struct source *source);
struct source_progress source_progress(const struct source *source);
struct wearer *source_wearer(const struct source *source); /* NULL unless it is simulated */

/* Adds a warning if the rate that was measured contradicts the stated one. */
void source_doubt_rate(const struct stream_info *info, const char *name, GArray *notices);

/* Brings an event list from the input's own time into that of the chosen stretch. */
void source_cut_annotations(const struct source *source, GArray *annotations);

/* The block is valid until the next call. */
enum source_result source_read(struct source *source, struct block *block, GError **error);

/* These may be called from any thread. */
void source_mark(struct source *source, const char *text); /* ports only */
void source_mark_earlier(struct source *source, const char *text, int64_t ago_us);
void source_stop(struct source *source); /* what is under way is delivered, then SOURCE_END */

/* Ends a live input without setting the flag, which tells that source_stop() was called. */
void source_end_input(struct source *source);
const atomic_bool *source_stop_flag(const struct source *source);

#endif
