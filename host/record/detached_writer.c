#include "record/detached_writer.h"

#include <stdatomic.h>

#define MAX_QUEUED_BYTES (4 << 20)
#define BLOCK_OVERHEAD   256
#define PATIENCE_US      (2 * G_USEC_PER_SEC) /* at the end, for a listener that takes nothing */

struct detached_writer {
    struct writer writer;
    struct writer *inner;
    char *name;
    size_t channel_count;

    GThread *thread;
    GAsyncQueue *queue;
    struct block end; /* queued last */
    atomic_size_t queued_bytes;
    atomic_bool failed, done;
    GError *error; /* the thread's until `failed` is set */
    bool has_dropped, is_ending;
};

static size_t size_of(const struct detached_writer *self, const struct block *block)
{
    size_t size = BLOCK_OVERHEAD * (1 + block->event_count);
    for (size_t i = 0; i < self->channel_count; i++)
        size += block->channels[i].count * (sizeof(double) + 1);
    return size;
}

static void *run(void *data)
{
    struct detached_writer *self = data;
    for (struct block *block; (block = g_async_queue_pop(self->queue)) != &self->end;) {
        if (!self->failed)
            self->failed = !self->inner->write(self->inner, block, &self->error);
        self->queued_bytes -= size_of(self, block);
        block_free(block, self->channel_count);
    }
    self->done = true;
    return NULL;
}

static bool report_failure(const struct detached_writer *self, GError **error)
{
    return !self->failed || fail(error, "%s", self->error->message);
}

static bool write_block(struct writer *writer, const struct block *block, GError **error)
{
    struct detached_writer *self = (struct detached_writer *)writer;
    size_t size = size_of(self, block);
    if (self->queued_bytes > MAX_QUEUED_BYTES) {
        self->has_dropped = true;
    } else if (size > BLOCK_OVERHEAD) {
        self->queued_bytes += size;
        g_async_queue_push(self->queue, block_copy(block, self->channel_count));
    }
    return report_failure(self, error);
}

/* Waits for as long as the listener keeps taking. */
static void drain(struct detached_writer *self)
{
    if (self->is_ending)
        return;
    self->is_ending = true;
    g_async_queue_push(self->queue, &self->end);
    size_t left = SIZE_MAX;
    for (int64_t deadline_us = INT64_MAX; !self->done && g_get_monotonic_time() < deadline_us;
         g_usleep(2000)) {
        if (self->queued_bytes < left) {
            left = self->queued_bytes;
            deadline_us = g_get_monotonic_time() + PATIENCE_US;
        }
    }
}

static bool finish(struct writer *writer, GError **error)
{
    struct detached_writer *self = (struct detached_writer *)writer;
    drain(self);
    if (!self->done || self->has_dropped)
        return fail(error, "%s: the listener was too slow, and missed some samples", self->name);
    return report_failure(self, error);
}

static void destroy(struct writer *writer)
{
    struct detached_writer *self = (struct detached_writer *)writer;
    drain(self);
    if (!self->done)
        return; /* the thread is stuck in a write and still uses all of this */
    g_thread_join(self->thread);
    writer_free(self->inner);
    g_async_queue_unref(self->queue);
    g_clear_error(&self->error);
    g_free(self->name);
    g_free(self);
}

struct writer *writer_detach(struct writer *inner, const char *name, size_t channel_count)
{
    if (!inner)
        return NULL;
    struct detached_writer *self = g_new0(struct detached_writer, 1);
    self->writer = (struct writer){write_block, NULL, finish, destroy};
    self->inner = inner;
    self->name = g_strdup(name);
    self->channel_count = channel_count;
    self->queue = g_async_queue_new();
    self->thread = g_thread_new("listener", run, self);
    return &self->writer;
}
