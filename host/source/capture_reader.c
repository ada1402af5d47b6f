/* Replays a capture through the receiver, as the port reader fed it live. */
#include <string.h>

#include "base/local_time.h"
#include "base/number.h"
#include "format/capture.h"
#include "source/readers.h"
#include "source/receiver.h"

#define LINES_A_BLOCK 1024 /* replayed at a time; bounds the frames that wait */

struct capture_reader {
    struct reader reader;
    struct infile *file;
    struct receiver *receiver;
    GStringChunk *notes;
    struct capture_line line; /* read, and not yet applied */
    int64_t time_us, stop_us;
    bool at_end;
};

static bool next_line(struct capture_reader *self, GError **error)
{
    GError *problem = NULL;
    char *text = infile_line(self->file, &problem);
    self->at_end = !text;
    self->line = text ? capture_parse_line(text) : (struct capture_line){.kind = CAPTURE_NOTHING};
    if (self->line.kind == CAPTURE_NOTE && !g_utf8_validate(self->line.value, -1, NULL))
        event_list_notice(self->reader.events, 0,
                          "%s, line %" G_GINT64_FORMAT ": not UTF-8, so some letters are "
                          "replaced; save the file as UTF-8",
                          self->file->name, self->file->line_number);
    return !pass_on(problem, error);
}

/* A note that this version does not know is a comment. */
static bool apply_timed_note(struct capture_reader *self, GError **error)
{
    const char *key = self->line.key;
    bool is_marker = g_str_equal(key, "marker"), is_stop = g_str_equal(key, "stop");
    if (!is_marker && !is_stop && !g_str_equal(key, "wall-clock"))
        return true;
    int64_t time_us;
    const char *text = capture_parse_time(self->line.value, &time_us);
    if (!text)
        return !self->file->line_is_whole ||
               infile_fail(self->file, error, "\"%s\" needs a time in seconds first", key);

    if (is_marker && *text)
        receiver_mark(self->receiver, time_us, text);
    else if (is_stop)
        self->stop_us = time_us;
    else if (local_time_from_iso(text))
        receiver_set_wall_clock(self->receiver, time_us, local_time_from_iso(text));
    return true;
}

static bool apply_line(struct capture_reader *self, GError **error)
{
    const struct capture_line *line = &self->line;
    if (line->kind == CAPTURE_NOTHING)
        return true;
    if (line->kind == CAPTURE_NOTE)
        return apply_timed_note(self, error);
    if (line->kind == CAPTURE_BYTES && line->time_us >= self->time_us) {
        self->time_us = line->time_us;
        receiver_feed(self->receiver, line->bytes, line->length, line->time_us);
        return true;
    }
    if (!self->file->line_is_whole) {
        event_list_notice(self->reader.events, 0, "%s: its last line is cut short, and left out",
                          self->file->name);
        return true;
    }
    if (line->kind == CAPTURE_BYTES)
        return infile_fail(self->file, error,
                           "time runs backwards; if two captures were joined, convert each alone");
    return infile_fail(self->file, error,
                       "expected %s, as in \"0.047113 ff0100120034\"; "
                       "mend or remove the line",
                       line->kind == CAPTURE_BAD_TIME ? "seconds and a space"
                                                      : "pairs of hex digits");
}

static enum source_result read_block(struct reader *reader, struct samples **channels,
                                     GError **error)
{
    struct capture_reader *self = (struct capture_reader *)reader;
    /* A pipe may be live, and must not wait for a full block. */
    int lines = self->file->size < 0 ? 1 : LINES_A_BLOCK;
    for (; lines > 0 && !self->at_end && !receiver_is_full(self->receiver); lines--) {
        if (!apply_line(self, error) || !next_line(self, error))
            return SOURCE_FAILED;
    }
    if (self->at_end)
        receiver_finish(self->receiver, self->stop_us);
    reader->progress.fraction = infile_fraction(self->file);
    return receiver_take(self->receiver, channels, error);
}

static void destroy(struct reader *reader)
{
    struct capture_reader *self = (struct capture_reader *)reader;
    receiver_free(self->receiver);
    infile_close(self->file);
    g_string_chunk_free(self->notes);
    reader_free(reader);
}

static bool check_version(struct capture_reader *self, GError **error)
{
    GError *problem = NULL;
    const char *line, *signature = NULL;
    while (!signature && (line = infile_line(self->file, &problem)))
        signature = strstr(line, CAPTURE_SIGNATURE);
    double version;
    if (pass_on(problem, error))
        return false;
    if (!signature || !number_parse(signature + strlen(CAPTURE_SIGNATURE), &version) ||
        version != CAPTURE_VERSION)
        return infile_fail(self->file, error,
                           "this program reads \"# %s %d\" only; "
                           "a later version needs a newer radioeeg",
                           CAPTURE_SIGNATURE, CAPTURE_VERSION);
    return true;
}

static bool take_option(struct capture_reader *self, struct source_options *options, GError **error)
{
    const struct {
        const char *key;
        const char **text;
        double *number;
    } known[] = {{"device", &options->device, NULL},
                 {"subject", &options->subject, NULL},
                 {"labels", &options->kept.labels, NULL},
                 {"electrodes", &options->kept.electrodes, NULL},
                 {"calibration", &options->kept.calibration, NULL},
                 {"columns", &options->columns, NULL},
                 {"rate", NULL, &options->rate_hz},
                 {"duration", NULL, &options->duration_s}};
    for (size_t i = 0; i < G_N_ELEMENTS(known); i++) {
        if (g_ascii_strcasecmp(self->line.key, known[i].key) != 0)
            continue;
        if (known[i].text && !*known[i].text)
            *known[i].text = g_string_chunk_insert(self->notes, self->line.value);
        if (known[i].number && *known[i].number == 0 &&
            !number_parse(self->line.value, known[i].number))
            return infile_fail(self->file, error, "\"%s\" needs a number", known[i].key);
        return true;
    }
    return true;
}

static bool read_header(struct capture_reader *self, struct source_options *options, GError **error)
{
    if (!check_version(self, error))
        return false;
    for (;;) {
        if (!next_line(self, error))
            return false;
        bool is_note = self->line.kind == CAPTURE_NOTE;
        bool is_timed = is_note && (g_str_equal(self->line.key, "wall-clock") ||
                                    g_str_equal(self->line.key, "marker"));
        if (self->at_end || is_timed || (!is_note && self->line.kind != CAPTURE_NOTHING))
            return true;
        if (is_note && !take_option(self, options, error))
            return false;
    }
}

struct reader *capture_reader_open(struct infile *file, struct source_options *options,
                                   GError **error)
{
    struct capture_reader *self = reader_new(sizeof *self, read_block, destroy);
    self->file = file;
    self->notes = g_string_chunk_new(256);
    self->stop_us = -1;
    options->kept = (struct kept_lists){.origin = file->name};
    if (!read_header(self, options, error)) {
        destroy(&self->reader);
        return NULL;
    }

    g_autoptr(GError) problem = NULL;
    const struct device *device = find_device(options->device, &problem);
    if (!device || !source_options_check(options, &problem)) {
        fail_wrapping(error, error_notice(problem), "%s: in its notes, {}", file->name);
        destroy(&self->reader);
        return NULL;
    }
    struct receiver_setup setup = {file->name,
                                   device,
                                   options->rate_hz,
                                   .is_timed = true,
                                   .columns = options->columns,
                                   .arrivals = options->arrivals};
    self->receiver = receiver_new(&self->reader, &setup);
    g_snprintf(self->reader.info.kind, sizeof self->reader.info.kind, "%s capture", device->name);
    self->reader.info.is_radio_eeg = device == device_named("radio");
    bool ok = true;
    while (ok && !self->at_end && receiver_is_surveying(self->receiver))
        ok = apply_line(self, error) && next_line(self, error);
    if (ok && receiver_end_survey(self->receiver, error))
        return &self->reader;
    destroy(&self->reader);
    return NULL;
}
