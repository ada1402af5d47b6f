/* Picks the reader for a file, by its content. A format is one row of KINDS. */
#include "format/brainvision_reader.h"
#include "format/capture.h"
#include "format/edf/read/edf_reader.h"
#include "format/stages/review.h"
#include "format/table/read/table_reader.h"
#include "format/unsupported_formats.h"
#include "format/wav_reader.h"
#include "source/readers.h"

#define SNIFF_SIZE      65536 /* enough packets or rows to recognize a file's kind */
#define PIPE_SNIFF_SIZE 256   /* little, as a live pipe fills slowly */

struct candidate {
    struct infile *file; /* NULL once a reader has taken it over */
    const uint8_t *start;
    size_t length;
    struct source_options *options;
    const struct device *device; /* whose packets fill the start, or NULL */
};

static bool peek_start(struct candidate *it, GError **error)
{
    /* A pipe may be live, and must not wait long. */
    it->start = infile_peek(it->file, it->file->size < 0 ? PIPE_SNIFF_SIZE : SNIFF_SIZE,
                            &it->length, error);
    return it->start != NULL;
}

static bool is_text_device(const char *name)
{
    return g_strcmp0(name, "text") == 0;
}

static bool is_brainvision(const struct candidate *it)
{
    return brainvision_recognises(it->file->name, it->start, it->length);
}

/* An ending alone does not outweigh a device's packets. */
static bool is_unsupported(const struct candidate *it)
{
    const struct unsupported_format *format =
        unsupported_format_find(it->file->name, it->start, it->length);
    return format && (format->signature || (!it->device && !it->options->device));
}

static struct reader *refuse_unsupported(struct candidate *it, GError **error)
{
    unsupported_format_refuse(unsupported_format_find(it->file->name, it->start, it->length),
                              it->file->name, error);
    return NULL;
}

static bool is_bytes(const struct candidate *it)
{
    return it->device || it->options->device;
}

static struct reader *open_bytes(struct candidate *it, GError **error)
{
    const struct device *device =
        it->options->device ? device_named(it->options->device) : it->device;
    return bytes_reader_open(g_steal_pointer(&it->file), device, it->options->rate_hz, error);
}

static bool is_text(const struct candidate *it)
{
    return is_text_device(it->options->device) ||
           (!it->device && infile_is_text(it->start, it->length));
}

/* A capture can be told from a table only once its encoding is undone. */
static struct reader *open_text(struct candidate *it, GError **error)
{
    struct source_options *options = it->options;
    if (!infile_begin_text(it->file, error) || !peek_start(it, error))
        return NULL;
    if (capture_has_signature(it->start, MIN(it->length, PIPE_SNIFF_SIZE)))
        return capture_reader_open(g_steal_pointer(&it->file), options, error);
    if (review_has_signature(it->start, it->length))
        return review_reader_open(g_steal_pointer(&it->file), error);
    if (options->device && !is_text_device(options->device))
        return open_bytes(it, error);
    return table_reader_open(g_steal_pointer(&it->file), options->rate_hz, options->columns, error);
}

/*
 * The first row that fits counts. A row has one of the two tests, and one of the two ways to open;
 * `open_file` is for formats that describe themselves, and so take no options.
 */
static const struct file_kind {
    bool (*has_signature)(const uint8_t *start, size_t length);
    bool (*fits)(const struct candidate *it);
    struct reader *(*open_file)(struct infile *file, GError **error);
    struct reader *(*open)(struct candidate *it, GError **error);
} KINDS[] = {
    {.has_signature = edf_has_signature, .open_file = edf_reader_open},
    {.has_signature = wav_has_signature, .open_file = wav_reader_open},
    {.fits = is_brainvision, .open_file = brainvision_reader_open},
    {.fits = is_unsupported, .open = refuse_unsupported},
    {.fits = is_text, .open = open_text},
    {.fits = is_bytes, .open = open_bytes},
};

/* By now a capture's notes have filled in the device. */
static void tell_of_unused_options(struct reader *reader, const struct file_kind *kind,
                                   const struct source_options *options)
{
    if (options->device && kind->open_file)
        event_list_tell_with(reader->events, EVENT_NOTICE, REMEDY(REMEDY_DEVICE),
                             "{the device setting} has no effect on %s, which describes itself",
                             reader->info.kind);
    bool has_lines =
        kind->open == open_text && (!options->device || is_text_device(options->device));
    if (options->columns && !has_lines)
        event_list_tell_with(reader->events, EVENT_NOTICE, REMEDY(REMEDY_COLUMNS),
                             "{the columns setting} has no effect on %s; it is for lines of text",
                             reader->info.kind);
}

static struct reader *choose_reader(struct candidate *it, GError **error)
{
    if (it->length == 0) {
        fail(error, "%s: is empty; there is nothing to read", it->file->name);
        return NULL;
    }
    it->device = bytes_guess_device(it->start, it->length);
    if (it->device && is_text_device(it->device->name))
        it->device = NULL; /* a file of lines is a table */
    for (const struct file_kind *kind = KINDS; kind < KINDS + G_N_ELEMENTS(KINDS); kind++) {
        if (kind->fits ? !kind->fits(it) : !kind->has_signature(it->start, it->length))
            continue;
        struct reader *reader =
            kind->open ? kind->open(it, error) : kind->open_file(g_steal_pointer(&it->file), error);
        if (reader)
            tell_of_unused_options(reader, kind, it->options);
        return reader;
    }
    fail_with(error, REMEDY(REMEDY_DEVICE_OF_FILE),
              "%s: not a recording, a capture or a known device's bytes; if it came from a "
              "port, check the baud rate or name the device with {the device setting}",
              it->file->name);
    return NULL;
}

struct reader *file_reader_open(const char *name, struct source_options *options, GError **error)
{
    struct candidate it = {.file = infile_open(name, error), .options = options};
    struct reader *reader = it.file && peek_start(&it, error) ? choose_reader(&it, error) : NULL;
    infile_close(it.file);
    return reader;
}
