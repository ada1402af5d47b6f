#include "record/output.h"

#include <stdatomic.h>

#include "base/block_queue.h"

#define FILE_BYTES       (16 << 20) /* over an hour of the radio's two channels */
#define LISTENER_BYTES   (4 << 20)  /* about 19 minutes of them */
#define FILE_BATCH_US    50000      /* lets blocks gather, which spares wake-ups and small writes */
#define DRAIN_TIMEOUT_US (2 * G_USEC_PER_SEC) /* at the end, for a listener that takes nothing */

struct output {
    char *name;
    struct disk_watch *watch; /* NULL for a listener */
    struct block_queue *queue;
    struct writer *writer;
    void (*on_disk)(void *data);
    void *data;
    bool has_dropped, is_closed;

    GThread *thread;
    double written_s; /* the end of what the writer has taken */
    atomic_uint blocks_taken;
    atomic_bool has_failed, is_done;
    GError *error; /* the thread's until it has failed */
};

struct output *output_new(const struct stream_info *info, struct disk_watch *watch)
{
    struct output *output = g_new(struct output, 1);
    *output = (struct output){.watch = watch,
                              .queue = watch ? block_queue_new(info, FILE_BYTES, FILE_BATCH_US)
                                             : block_queue_new(info, LISTENER_BYTES, 0)};
    return output;
}

const struct stream_info *output_info(const struct output *output)
{
    return block_queue_info(output->queue);
}

static void note_written(struct output *output, const struct block *block)
{
    const struct stream_info *info = output_info(output);
    size_t lead = stream_lead_channel(info);
    const struct samples *samples = &block->channels[lead];
    output->written_s =
        (double)(samples->first + (int64_t)samples->count) / info->channels[lead].rate_hz;
    /* A writer may hold a gap back until it has ended. */
    if (samples->count > 0 && samples->status[samples->count - 1] != SAMPLE_LOST)
        disk_watch_note_saved(output->watch, output->written_s);
    if (output->on_disk && disk_watch_state(output->watch).exists) {
        output->on_disk(output->data);
        output->on_disk = NULL;
    }
}

static void *run(void *data)
{
    struct output *output = data;
    struct writer *writer = output->writer;
    struct source_progress progress;
    for (struct block block;
         !output->has_failed && block_queue_take(output->queue, &block, &progress);
         output->blocks_taken++) {
        output->has_failed = !writer->write(writer, &block, &output->error) ||
                             (writer->keep_up && progress.link > LINK_UP &&
                              !writer->keep_up(writer, progress.now_s, &output->error));
        if (output->watch && !output->has_failed)
            note_written(output, &block);
    }
    output->is_done = true;
    return NULL;
}

void output_start(struct output *output, struct writer *writer, const char *name,
                  void (*on_disk)(void *data), void *data)
{
    output->name = g_strdup(name);
    if (output->watch)
        disk_watch_adopt(output->watch, name);
    output->writer = writer;
    output->on_disk = on_disk;
    output->data = data;
    output->thread = g_thread_new("output", run, output);
}

static bool check_writer(const struct output *output, GError **error)
{
    if (!output->has_failed)
        return true;
    return output->watch ? disk_watch_check_whole(output->watch, output->error, error)
                         : fail_wrapping(error, error_notice(output->error), "{}");
}

bool output_put(struct output *output, const struct block *block, const struct stream_info *info,
                struct source_progress progress, GError **error)
{
    bool has_room = block_queue_put(output->queue, block, info, progress);
    output->has_dropped |= !has_room;
    if (output->watch)
        disk_watch_note_backlog(output->watch, block_queue_backlog_s(output->queue), has_room);
    return check_writer(output, error);
}

/* False if a listener is stuck in a write, and still uses all of this. */
static bool drain(struct output *output)
{
    if (!output->is_closed) {
        output->is_closed = true;
        block_queue_close(output->queue);
        if (output->watch)
            disk_watch_end(output->watch);
        unsigned taken = output->blocks_taken;
        for (int64_t deadline_us = g_get_monotonic_time() + DRAIN_TIMEOUT_US;
             !output->watch && output->thread && !output->is_done &&
             g_get_monotonic_time() < deadline_us;
             g_usleep(2000)) {
            if (taken != output->blocks_taken)
                deadline_us = g_get_monotonic_time() + DRAIN_TIMEOUT_US;
            taken = output->blocks_taken;
        }
    }
    if (output->watch || output->is_done)
        g_clear_pointer(&output->thread, g_thread_join);
    return !output->thread;
}

bool output_finish(struct output *output, GError **error)
{
    if (!drain(output) || (!output->watch && output->has_dropped))
        return fail(error, "%s: the listener was too slow, and missed some samples", output->name);
    if (!output->watch)
        return check_writer(output, error);
    if (!output->has_failed && output->writer->finish(output->writer, &output->error))
        disk_watch_note_saved(output->watch, output->written_s);
    return disk_watch_check_whole(output->watch, output->error, error);
}

void output_free(struct output *output)
{
    if (!output || !drain(output))
        return;
    writer_free(output->writer);
    block_queue_free(output->queue);
    g_clear_error(&output->error);
    g_free(output->name);
    g_free(output);
}
