/* A live port: stamps what arrives, keeps a capture if asked, and waits out an unplugging. */
#include <stdatomic.h>

#include "base/local_time.h"
#include "base/number.h"
#include "format/capture.h"
#include "os/awake.h"
#include "os/clock.h"
#include "os/port.h"
#include "source/capture_writer.h"
#include "source/channel_lists.h"
#include "source/link_watch.h"
#include "source/readers.h"
#include "source/receiver.h"
#include "wearer/simulated_port.h"

#define SIMULATED_REMARK "Simulated signal"

#define POLL_MS           200
#define SURVEY_WAIT_US    6000000  /* for the first frame, and then for the rest of the survey */
#define LINES_WAIT_US     12000000 /* lines may come only once a second */
#define LONGEST_SURVEY_US 20000000
#define LINGER_US         150000 /* after a stop, for the samples still on their way */
#define OVERTIME_S        2.0 /* how long past its duration a silent recording waits for late bytes */
#define LEAST_WAIT_S      5.0 /* ...and how long for its first */

struct marker {
    int64_t time_us;
    char text[];
};

struct port_reader {
    struct reader reader;
    double duration_s;
    struct port *port;
    struct simulated_port *simulated; /* in its place */
    struct receiver *receiver;
    struct link_watch watch;
    struct awake *awake;

    struct capture_writer *capture;
    GString *capture_text;

    int64_t opened_us;
    bool finished;

    GAsyncQueue *markers;
    atomic_bool is_asked_to_stop;
    int64_t stop_us; /* 0 until the request is seen */
};

static int64_t now_us(const struct port_reader *self)
{
    return clock_now_us() - self->opened_us;
}

static void wake(struct port_reader *self)
{
    if (self->port)
        port_wake(self->port);
}

static void mark(struct reader *reader, const char *text, int64_t ago_us)
{
    struct port_reader *self = (struct port_reader *)reader;
    size_t size = strlen(text) + 1;
    struct marker *marker = g_malloc(sizeof *marker + size);
    marker->time_us = MAX(0, now_us(self) - ago_us);
    memcpy(marker->text, text, size);
    g_async_queue_push(self->markers, marker);
    wake(self);
}

static void stop(struct reader *reader)
{
    struct port_reader *self = (struct port_reader *)reader;
    self->is_asked_to_stop = true;
    wake(self);
}

static size_t receive(struct port_reader *self, uint8_t *bytes, size_t size, int timeout_ms)
{
    if (self->simulated)
        return simulated_port_read(self->simulated, bytes, size);
    bool was_connected = port_is_connected(self->port);
    size_t count = port_read(self->port, bytes, size, timeout_ms);
    if (!was_connected)
        port_reconnect(self->port);
    return count;
}

static void wait_for_input(struct port_reader *self, int timeout_ms)
{
    uint8_t bytes[4096];
    size_t count = receive(self, bytes, sizeof bytes, timeout_ms);
    bool is_connected = self->simulated || port_is_connected(self->port);
    int64_t time_us = now_us(self);
    if (count > 0 && self->capture)
        capture_put_bytes(self->capture_text, time_us, bytes, count);
    if (count > 0)
        receiver_feed(self->receiver, bytes, count, time_us);
    struct byte_counts counts = receiver_counts(self->receiver);
    link_watch_update(&self->watch,
                      (struct link_signs){time_us, is_connected, counts.bytes,
                                          receiver_sample_count(self->receiver),
                                          counts.bytes_since_frame},
                      self->reader.events);
}

static void take_markers(struct port_reader *self)
{
    for (struct marker *marker; (marker = g_async_queue_try_pop(self->markers)); g_free(marker)) {
        if (self->capture)
            capture_put_timed_note(self->capture_text, "marker", marker->time_us, marker->text);
        receiver_mark(self->receiver, marker->time_us, marker->text);
    }
}

static bool is_time_to_stop(const struct port_reader *self, int64_t time_us)
{
    if (self->stop_us && time_us >= self->stop_us)
        return true;
    if (self->reader.progress.now_s == 0)
        return self->duration_s > 0 && (double)(time_us - self->watch.sample_us) * 1e-6 >
                                           fmax(self->duration_s, LEAST_WAIT_S);
    return (self->duration_s > 0 && self->reader.progress.now_s > self->duration_s + OVERTIME_S) ||
           (double)(time_us - self->watch.sample_us) * 1e-6 > STREAM_MAX_GAP_HOURS * 3600.0;
}

static void save_capture(struct port_reader *self)
{
    if (self->capture && receiver_counts(self->receiver).bytes > 0)
        capture_writer_put(self->capture, self->capture_text, (double)now_us(self) * 1e-6);
}

static void poll_once(struct port_reader *self)
{
    wait_for_input(self, self->stop_us ? POLL_MS / 10 : POLL_MS);
    take_markers(self);
    int64_t time_us = now_us(self);
    if (self->is_asked_to_stop && !self->stop_us)
        self->stop_us = time_us + LINGER_US;
    self->reader.progress.link = self->watch.state;
    self->reader.progress.alarm =
        self->watch.alarm ? self->watch.alarm : receiver_rate_alarm(self->receiver);
    self->reader.progress.now_s = receiver_stream_time(self->receiver, time_us);
    self->finished = is_time_to_stop(self, time_us);
    if (self->finished) {
        capture_put_timed_note(self->capture_text, "stop", time_us, "");
        receiver_finish(self->receiver, time_us);
    }
}

static enum source_result read_block(struct reader *reader, struct samples **channels,
                                     GError **error)
{
    struct port_reader *self = (struct port_reader *)reader;
    if (!self->finished && !receiver_is_behind(self->receiver))
        poll_once(self);
    save_capture(self);
    enum source_result result = receiver_take(self->receiver, channels, error);
    if (self->finished || result != SOURCE_BLOCK)
        g_clear_pointer(&self->capture, capture_writer_end);
    return result;
}

static void destroy(struct reader *reader)
{
    struct port_reader *self = (struct port_reader *)reader;
    g_clear_pointer(&self->awake, awake_end);
    g_string_free(self->capture_text, TRUE);
    receiver_free(self->receiver);
    port_close(self->port);
    g_clear_pointer(&self->simulated, simulated_port_close);
    g_async_queue_unref(self->markers);
    reader_free(reader);
}

/* Everything that a replay needs to give the same recording; its channels must be known by now. */
static void begin_capture(struct port_reader *self, const struct device *device,
                          const struct source_options *options, int64_t local_time_us)
{
    g_autoptr(GString) text = g_string_new("");
    g_autofree char *wall_clock = local_time_to_iso(local_time_us);
    capture_put_header(text, device->name);
    capture_put_note(text, "origin", self->simulated ? SIMULATED_REMARK : NULL);
    capture_put_note(text, "subject",
                     self->simulated && !options->subject ? SIMULATED_SUBJECT : options->subject);
    channel_lists_put_notes(text, &self->reader.info, options);
    capture_put_note(text, "columns", device->sends_lines ? options->columns : NULL);
    if (options->rate_hz > 0)
        capture_put_note(text, "rate", number_general(options->rate_hz).text);
    if (options->duration_s > 0)
        capture_put_note(text, "duration", number_general(options->duration_s).text);
    capture_put_timed_note(text, "wall-clock", 0, wall_clock);
    g_string_prepend(self->capture_text, text->str);
}

/* A slow device, or one that stops in mid-survey, is not awaited for ever. */
static int64_t end_of_survey_us(const struct port_reader *self, const struct device *device)
{
    bool has_lines = device->sends_lines && receiver_sample_count(self->receiver) > 0;
    return MIN(self->watch.flowing_since_us + (has_lines ? LINES_WAIT_US : SURVEY_WAIT_US),
               LONGEST_SURVEY_US);
}

static bool survey(struct port_reader *self, const struct device *device, GError **error)
{
    while (receiver_is_surveying(self->receiver) && now_us(self) < end_of_survey_us(self, device))
        wait_for_input(self, POLL_MS);
    if (!receiver_end_survey(self->receiver, error))
        return false;
    self->watch.rate_hz = self->reader.info.channels[0].rate_hz;
    return true;
}

static bool open_simulated(struct port_reader *self, const struct device *device,
                           const struct source_options *options, GError **error)
{
    struct stream_info *info = &self->reader.info;
    if (device != device_named("radio"))
        return fail_usage(error, SIMULATED_PORT ": is a radio EEG; leave out --device %s",
                          device->name);
    if (options->baud)
        event_list_notice(self->reader.events, 0,
                          SIMULATED_PORT ": has no cable, so --baud has no effect");
    g_strlcpy(info->kind, "simulated radio", sizeof info->kind);
    g_strlcpy(info->subject, SIMULATED_SUBJECT, sizeof info->subject);
    g_strlcpy(info->identity.recording_remarks, SIMULATED_REMARK,
              sizeof info->identity.recording_remarks);
    self->simulated = simulated_port_open();
    self->reader.wearer = self->simulated->radio.wearer;
    return true;
}

bool port_reader_can_open(const char *name)
{
    return port_exists(name) || port_is_simulated(name);
}

struct reader *port_reader_open(const char *port, const struct source_options *options,
                                GError **error)
{
    const struct device *device = find_device(options->device, error);
    if (!device)
        return NULL;
    struct port_reader *self = reader_new(sizeof *self, read_block, destroy);
    self->reader.mark = mark;
    self->reader.stop = stop;
    self->reader.progress.link = LINK_WAITING;
    g_snprintf(self->reader.info.kind, sizeof self->reader.info.kind, "%s port", device->name);
    self->duration_s = options->duration_s;
    self->markers = g_async_queue_new_full(g_free);
    self->capture = options->capture;
    self->capture_text = g_string_new("");
    struct receiver_setup setup = {port,
                                   device,
                                   options->rate_hz,
                                   .is_timed = true,
                                   .is_live = true,
                                   .columns = options->columns,
                                   .arrivals = options->arrivals};
    self->receiver = receiver_new(&self->reader, &setup);

    int baud = options->baud ? options->baud : device->baud;
    self->watch = (struct link_watch){g_intern_string(port), baud, .state = LINK_WAITING};

    if (options->columns && !device->sends_lines)
        event_list_notice(self->reader.events, 0,
                          "--columns has no effect on a %s port; a sketch needs --device text",
                          device->name);
    self->awake = live_reader_stay_awake(&self->reader); /* first, as an open port must not wait */
    bool ok = port_is_simulated(port) ? open_simulated(self, device, options, error)
                                      : (self->port = port_open(port, baud, error)) != NULL;
    if (!ok) {
        destroy(&self->reader);
        return NULL;
    }
    int64_t local_time_us = local_time_now();
    self->opened_us = clock_now_us();
    receiver_set_wall_clock(self->receiver, 0, local_time_us);
    bool is_surveyed = survey(self, device, error);
    begin_capture(self, device, options, local_time_us);
    if (is_surveyed)
        return &self->reader;
    save_capture(self);
    destroy(&self->reader);
    return NULL;
}
