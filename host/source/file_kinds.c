/* Picks the reader for a file, by its content. */
#include "format/capture.h"
#include "format/edf/edf_reader.h"
#include "format/table/table_reader.h"
#include "source/readers.h"

#define SNIFF_SIZE      65536
#define PIPE_SNIFF_SIZE 256

static const uint8_t *peek_start(struct infile *file, size_t *length, GError **error)
{
    /* A pipe may be live, and must not wait long. */
    return infile_peek(file, file->size < 0 ? PIPE_SNIFF_SIZE : SNIFF_SIZE, length, error);
}

static struct reader *tell_if_device_is_unused(struct reader *reader,
                                               const struct source_options *options)
{
    if (reader && options->device)
        event_list_notice(reader->events, 0, "--device has no effect on %s, which describes itself",
                          reader->info.kind);
    return reader;
}

/* Takes over the file, leaving *file NULL, unless it fails before a reader is chosen. */
static struct reader *choose_reader(struct infile **file, struct source_options *options,
                                    GError **error)
{
    size_t length;
    const uint8_t *start = peek_start(*file, &length, error);
    if (!start)
        return NULL;
    if (length == 0) {
        fail(error, "%s: is empty; there is nothing to read", (*file)->name);
        return NULL;
    }
    if (edf_has_signature(start, length))
        return tell_if_device_is_unused(edf_reader_open(g_steal_pointer(file), error), options);

    const struct device *device = bytes_guess_device(start, length);
    bool is_said_to_be_text = g_strcmp0(options->device, "text") == 0;
    if (device && g_str_equal(device->name, "text"))
        device = NULL; /* a file of lines is a table */
    if (is_said_to_be_text || (!device && infile_is_text(start, length))) {
        if (!infile_begin_text(*file, error) || !(start = peek_start(*file, &length, error)))
            return NULL;
        if (capture_has_signature(start, MIN(length, PIPE_SNIFF_SIZE)))
            return capture_reader_open(g_steal_pointer(file), options, error);
        if (is_said_to_be_text || !options->device)
            return table_reader_open(g_steal_pointer(file), options->rate_hz, options->columns,
                                     error);
    }
    if (options->device)
        device = device_named(options->device);
    if (device)
        return bytes_reader_open(g_steal_pointer(file), device, options->rate_hz, error);
    fail(error,
         "%s: not a recording, a capture or a known device's bytes; if it came from a "
         "port, check the baud rate or name the device with --device",
         (*file)->name);
    return NULL;
}

struct reader *file_reader_open(const char *name, struct source_options *options, GError **error)
{
    struct infile *file = infile_open(name, error);
    struct reader *reader = file ? choose_reader(&file, options, error) : NULL;
    infile_close(file);
    return reader;
}
