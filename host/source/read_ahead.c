/* A port holds only seconds, so it is read on a thread that no disk, pipe or terminal holds up. */
#include <stdatomic.h>

#include "base/block_queue.h"
#include "os/awake.h"
#include "os/clock.h"
#include "source/marker_gate.h"
#include "source/readers.h"

#define MOST_BYTES (16 << 20)

struct read_ahead {
    struct reader reader;
    struct reader *live;
    struct marker_feed *markers; /* or NULL */
    struct marker_gate *users_gate, *feeds_gate;
    atomic_bool is_stopping, has_ended;
    char *name;
    struct block_queue *queue;
    GThread *thread;
    GError *error; /* the thread's until the queue is closed; so are the live reader's events */
    atomic_bool has_overflowed;
    bool told_of_overflow;
};

static void mark_from_feed(void *gate, const char *text, int64_t ago_us)
{
    marker_gate_pass(gate, text, ago_us, clock_now_us());
}

static void attend_to_markers(struct read_ahead *self)
{
    marker_gate_tell(self->users_gate, clock_now_us(), self->is_stopping);
    if (!self->markers)
        return;
    marker_feed_pass(self->markers, self->live, mark_from_feed, self->feeds_gate);
    marker_gate_tell(self->feeds_gate, clock_now_us(), self->is_stopping);
}

static void *run(void *data)
{
    struct read_ahead *self = data;
    struct reader *live = self->live;
    for (struct samples *channels; live->read(live, &channels, &self->error) == SOURCE_BLOCK;) {
        struct block block = {channels, (struct event *)live->events->data, live->events->len};
        if (!block_queue_put(self->queue, &block, &live->info, live->progress))
            self->has_overflowed = true;
        g_array_set_size(live->events, 0);
        attend_to_markers(self);
    }
    self->has_ended = true;
    block_queue_close(self->queue);
    return NULL;
}

static void pass_events(struct reader *reader, const struct event *events, size_t count)
{
    for (size_t i = 0; i < count; i++)
        event_list_add(reader->events, events[i].kind, events[i].onset_s, events[i].duration_s,
                       events[i].text);
}

static enum source_result read_block(struct reader *reader, struct samples **channels,
                                     GError **error)
{
    struct read_ahead *self = (struct read_ahead *)reader;
    struct block block;
    if (!block_queue_take(self->queue, &block, &reader->progress)) {
        pass_events(reader, (struct event *)self->live->events->data, self->live->events->len);
        return pass_on(g_steal_pointer(&self->error), error) ? SOURCE_FAILED : SOURCE_END;
    }
    *channels = block.channels;
    pass_events(reader, block.events, block.event_count);
    reader->info.start_us = block_queue_info(self->queue)->start_us;
    reader->info.clock_ratio = block_queue_info(self->queue)->clock_ratio;
    reader->info.acquired = block_queue_info(self->queue)->acquired;
    if (self->has_overflowed && !self->told_of_overflow) {
        self->told_of_overflow = true;
        event_list_tell(reader->events, EVENT_ALARM,
                        "%s: the output stalled for too long, so some samples are marked as lost",
                        self->name);
    }
    return SOURCE_BLOCK;
}

static void mark(struct reader *reader, const char *text, int64_t ago_us)
{
    struct read_ahead *self = (struct read_ahead *)reader;
    if (!self->has_ended)
        marker_gate_pass(self->users_gate, text, ago_us, clock_now_us());
}

static void stop(struct reader *reader)
{
    struct read_ahead *self = (struct read_ahead *)reader;
    self->is_stopping = true;
    self->live->stop(self->live);
}

static void destroy(struct reader *reader)
{
    struct read_ahead *self = (struct read_ahead *)reader;
    stop(reader);
    g_thread_join(self->thread);
    g_clear_pointer(&self->markers, marker_feed_close);
    marker_gate_free(self->users_gate);
    g_clear_pointer(&self->feeds_gate, marker_gate_free);
    self->live->destroy(self->live);
    block_queue_free(self->queue);
    g_clear_error(&self->error);
    g_free(self->name);
    reader_free(reader);
}

struct awake *live_reader_stay_awake(struct reader *live)
{
    struct awake *awake = awake_begin("Recording EEG");
    if (!awake_is_granted(awake))
        event_list_tell(live->events, EVENT_WARNING,
                        "cannot keep this computer awake; if it suspends when left alone, switch "
                        "that off in its power settings");
    return awake;
}

struct reader *read_ahead_open(struct reader *live, struct marker_feed *markers, const char *name)
{
    if (!live) {
        g_clear_pointer(&markers, marker_feed_close);
        return NULL;
    }
    struct read_ahead *self = reader_new(sizeof *self, read_block, destroy);
    struct reader *reader = &self->reader;
    reader->mark = mark;
    reader->stop = stop;
    reader->wearer = live->wearer;
    reader->progress = live->progress;
    reader->info = live->info;
    reader->info.channels =
        g_memdup2(live->info.channels, live->info.channel_count * sizeof *live->info.channels);
    self->live = live;
    self->markers = markers;
    self->users_gate = marker_gate_new(live, "the keyboard or standard input");
    self->feeds_gate = markers ? marker_gate_new(live, marker_feed_name(markers)) : NULL;
    self->name = g_strdup(name);
    self->queue = block_queue_new(&live->info, MOST_BYTES);
    self->thread = g_thread_new("port", run, self);
    return reader;
}
