/* Opens a command's input and reads it to its end, handling notices, progress and Ctrl-C. */
#ifndef CLI_INPUT_H
#define CLI_INPUT_H

#include "record/settings.h"
#include "source/source.h"

/* Read at the first call, which also says what is wrong with them, and kept until the exit. */
struct settings *input_settings(void);

/* As source_open() and source_open_port(), but a live input is completed from the settings. */
struct source *input_open(const char *name, const struct source_options *options, GError **error);
struct source *input_open_port(const char *port, const struct source_options *options,
                               GError **error);

typedef bool block_fn(void *data, const struct block *block, GError **error);

/* Ctrl-C ends a port cleanly, and makes reading a file fail, so that no half result is kept. */
bool input_read_all(struct source *source, const char *name, block_fn *take, void *data,
                    GError **error);

typedef bool input_fn(const char *name, const struct source_options *options, GError **error);

/* A file is used as it is. A port, or none, is completed from the settings as for a recording. */
bool input_use_as_recorder_would(const char *name, input_fn *use, GError **error);

/* Ctrl-C and its like stop this source from now on; NULL ends that. */
void stop_on_request(struct source *source);

#endif
