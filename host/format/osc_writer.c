#include "format/osc_writer.h"

#include <lo/lo.h>
#include <string.h>

#include "os/network.h"

struct osc_writer {
    struct writer writer;
    lo_address address;
    struct channel *channels;
    size_t channel_count, lead;
};

/* Nobody may be listening yet, so a failed send is no error. */
static void send_and_free(const struct osc_writer *self, const char *path, lo_message message)
{
    lo_send_message(self->address, path, message);
    lo_message_free(message);
}

static lo_message new_message(int64_t index)
{
    lo_message message = lo_message_new();
    lo_message_add_int32(message, (int32_t)(index & INT32_MAX));
    return message;
}

static bool is_fast(const struct osc_writer *self, size_t channel)
{
    return self->channels[channel].rate_hz == self->channels[self->lead].rate_hz;
}

static void send_samples(const struct osc_writer *self, const struct block *block)
{
    const struct samples *lead = &block->channels[self->lead];
    for (size_t i = 0; i < lead->count; i++) {
        if (lead->status[i] == SAMPLE_LOST)
            continue;
        lo_message message = new_message(lead->first + (int64_t)i);
        for (size_t channel = 0; channel < self->channel_count; channel++) {
            if (is_fast(self, channel))
                lo_message_add_float(message, (float)block->channels[channel].values[i]);
        }
        lo_message_add_string(message, sample_status_name(lead->status[i]));
        send_and_free(self, "/radioeeg/sample", message);
    }
}

static void send_slow_samples(const struct osc_writer *self, size_t channel,
                              const struct samples *samples)
{
    for (size_t i = 0; i < samples->count; i++) {
        if (samples->status[i] == SAMPLE_LOST)
            continue;
        lo_message message = new_message(samples->first + (int64_t)i);
        lo_message_add_string(message, self->channels[channel].label);
        lo_message_add_float(message, (float)samples->values[i]);
        send_and_free(self, "/radioeeg/slow", message);
    }
}

static bool write_block(struct writer *writer, const struct block *block,
                        G_GNUC_UNUSED GError **error)
{
    const struct osc_writer *self = (struct osc_writer *)writer;
    send_samples(self, block);
    for (size_t i = 0; i < self->channel_count; i++) {
        if (!is_fast(self, i))
            send_slow_samples(self, i, &block->channels[i]);
    }
    for (size_t i = 0; i < block->event_count; i++) {
        const struct event *event = &block->events[i];
        if (event->kind != EVENT_ANNOTATION)
            continue;
        lo_message message =
            new_message(llround(event->onset_s * self->channels[self->lead].rate_hz));
        lo_message_add_string(message, event->text);
        send_and_free(self, "/radioeeg/marker", message);
    }
    return true;
}

static bool finish(G_GNUC_UNUSED struct writer *writer, G_GNUC_UNUSED GError **error)
{
    return true;
}

static void destroy(struct writer *writer)
{
    struct osc_writer *self = (struct osc_writer *)writer;
    lo_address_free(self->address);
    g_free(self->channels);
    g_free(self);
}

/* Looked up once and now, so that a mistyped name is reported before the night begins. */
static lo_address resolve(const char *address, GError **error)
{
    const char *colon = strrchr(address, ':');
    if (!colon || colon == address ||
        !g_ascii_string_to_unsigned(colon + 1, 10, 1, 65535, NULL, NULL)) {
        fail_usage(error, "the OSC address \"%s\" should be HOST:PORT, as in 127.0.0.1:9000",
                   address);
        return NULL;
    }
    g_autofree char *host = g_strndup(address, (size_t)(colon - address));
    g_autofree char *numeric = network_address_of(host);
    if (!numeric) {
        fail(error, "%s: cannot find this host; check its name, or give its IPv4 address", host);
        return NULL;
    }
    return lo_address_new(numeric, colon + 1);
}

struct writer *osc_writer_open(const char *address, const struct stream_info *info, GError **error)
{
    lo_address resolved = resolve(address, error);
    if (!resolved)
        return NULL;
    struct osc_writer *self = g_new0(struct osc_writer, 1);
    self->writer = (struct writer){write_block, NULL, finish, destroy};
    self->address = resolved;
    self->channels = g_memdup2(info->channels, info->channel_count * sizeof *info->channels);
    self->channel_count = info->channel_count;
    self->lead = stream_lead_channel(info);
    return &self->writer;
}
