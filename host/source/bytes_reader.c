/* A file of a device's bare bytes. It has no times, so only the counter can size its gaps. */
#include "source/readers.h"
#include "source/receiver.h"

#define FEED_SIZE 8192 /* bytes decoded at a time; bounds the frames that wait */

struct bytes_reader {
    struct reader reader;
    struct infile *file;
    struct receiver *receiver;
    bool at_end;
};

static bool feed(struct bytes_reader *self, GError **error)
{
    size_t length;
    const uint8_t *bytes = infile_peek(self->file, 1, &length, error);
    if (!bytes)
        return false;
    length = MIN(length, FEED_SIZE);
    receiver_feed(self->receiver, bytes, length, 0);
    infile_skip(self->file, length);
    self->at_end = length == 0;
    return true;
}

static enum source_result read_block(struct reader *reader, struct samples **channels,
                                     GError **error)
{
    struct bytes_reader *self = (struct bytes_reader *)reader;
    if (!receiver_is_behind(self->receiver) && !feed(self, error))
        return SOURCE_FAILED;
    if (self->at_end)
        receiver_finish(self->receiver, -1);
    reader->progress.fraction = infile_fraction(self->file);
    return receiver_take(self->receiver, channels, error);
}

static void destroy(struct reader *reader)
{
    struct bytes_reader *self = (struct bytes_reader *)reader;
    receiver_free(self->receiver);
    infile_close(self->file);
    reader_free(reader);
}

static size_t count_framed_bytes(const struct device *device, struct wire_window window)
{
    g_autofree void *state = g_malloc0(device->state_size);
    struct frame frame = {0};
    size_t framed = 0;
    for (struct wire_answer answer;
         (answer = device->decode(state, &window, &frame)).kind != WIRE_NEED_MORE;) {
        framed += answer.kind != WIRE_SKIP ? answer.consumed : 0;
        window.bytes += answer.consumed;
        window.length -= answer.consumed;
    }
    return framed;
}

const struct device *bytes_guess_device(const uint8_t *bytes, size_t length)
{
    struct wire_window window = {.bytes = bytes, .length = length, .final = true};
    const struct device *best = NULL;
    size_t most = length / 20;
    for (size_t i = 0; devices[i]; i++) {
        /* Lines of text with no rate of their own are left to the table reader. */
        size_t framed = devices[i]->rate_hz > 0 ? count_framed_bytes(devices[i], window) : 0;
        if (framed > most) {
            most = framed;
            best = devices[i];
        }
    }
    return best;
}

struct reader *bytes_reader_open(struct infile *file, const struct device *device, double rate_hz,
                                 GError **error)
{
    struct bytes_reader *self = reader_new(sizeof *self, read_block, destroy);
    self->file = file;
    struct receiver_setup setup = {file->name, device, rate_hz, .is_timed = false};
    self->receiver = receiver_new(&self->reader, &setup);
    g_snprintf(self->reader.info.kind, sizeof self->reader.info.kind, "%s bytes", device->name);
    self->reader.info.is_radio_eeg = device == device_named("radio");
    bool ok = true;
    while (ok && !self->at_end && receiver_is_surveying(self->receiver))
        ok = feed(self, error);
    if (ok && receiver_end_survey(self->receiver, error))
        return &self->reader;
    destroy(&self->reader);
    return NULL;
}
