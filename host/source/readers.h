/* The readers that carry a device's bytes. Each takes over the file that it is given. */
#ifndef SOURCE_READERS_H
#define SOURCE_READERS_H

#include "format/common/infile.h"
#include "source/live_reader.h"
#include "source/options.h"

/* Options that the user left open may be filled in from the file. */
struct reader *file_reader_open(const char *name, struct source_options *options, GError **error);

bool port_reader_can_open(const char *name);
struct live_input *port_reader_open(const char *port, const struct source_options *options,
                                    GError **error);

struct live_input *lsl_reader_open(const char *name, const struct source_options *options,
                                   GError **error);

/* Options that the user left open are filled in from the capture's notes. */
struct reader *capture_reader_open(struct infile *file, struct source_options *options,
                                   GError **error);

struct reader *bytes_reader_open(struct infile *file, const struct device *device, double rate_hz,
                                 GError **error);

/* The device whose packets explain most of these bytes, or NULL. */
const struct device *bytes_guess_device(const uint8_t *bytes, size_t length);

#endif
