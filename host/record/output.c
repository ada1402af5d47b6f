#include "record/output.h"

#include <stdatomic.h>

#include "base/block_queue.h"

#define FILE_BYTES     (16 << 20)
#define LISTENER_BYTES (4 << 20)
#define STALLED_S      65.0
#define CAUGHT_UP_S    5.0
#define FILE_NAP_US    20000                /* lets blocks gather, which spares small writes */
#define PATIENCE_US    (2 * G_USEC_PER_SEC) /* at the end, for a listener that takes nothing */

struct output {
    char *name;
    enum output_kind kind;
    struct block_queue *queue;
    struct writer *writer;
    void (*on_disk)(void *data);
    void *data;
    enum output_state state;
    bool has_dropped, is_closed;

    GThread *thread;
    atomic_uint blocks_taken;
    atomic_bool has_failed, is_done;
    GError *error; /* the thread's until it has failed */
};

struct output *output_new(const struct stream_info *info, enum output_kind kind)
{
    struct output *output = g_new(struct output, 1);
    *output = (struct output){
        .kind = kind,
        .queue = block_queue_new(info, kind == OUTPUT_FILE ? FILE_BYTES : LISTENER_BYTES)};
    return output;
}

const struct stream_info *output_info(const struct output *output)
{
    return block_queue_info(output->queue);
}

static void *run(void *data)
{
    struct output *output = data;
    struct writer *writer = output->writer;
    struct source_progress progress;
    for (struct block block;
         !output->has_failed && block_queue_take(output->queue, &block, &progress);
         output->blocks_taken++) {
        output->has_failed =
            !writer->write(writer, &block, &output->error) ||
            (writer->keep_up && !writer->keep_up(writer, progress.now_s, &output->error));
        if (output->on_disk && g_file_test(output->name, G_FILE_TEST_EXISTS)) {
            output->on_disk(output->data);
            output->on_disk = NULL;
        }
        if (output->kind == OUTPUT_FILE && block_queue_is_empty(output->queue))
            g_usleep(FILE_NAP_US);
    }
    output->is_done = true;
    return NULL;
}

void output_start(struct output *output, struct writer *writer, const char *name,
                  void (*on_disk)(void *data), void *data)
{
    output->name = g_strdup(name);
    output->writer = writer;
    output->on_disk = on_disk;
    output->data = data;
    output->thread = g_thread_new("output", run, output);
}

static bool check_writer(const struct output *output, GError **error)
{
    return !output->has_failed || fail(error, "%s", output->error->message);
}

bool output_put(struct output *output, const struct block *block, const struct stream_info *info,
                struct source_progress progress, GError **error)
{
    bool has_room = block_queue_put(output->queue, block, info, progress);
    double backlog_s = block_queue_backlog_s(output->queue);
    output->has_dropped |= !has_room;
    if (!has_room)
        output->state = OUTPUT_DROPPING;
    else if (backlog_s > STALLED_S)
        output->state = MAX(output->state, OUTPUT_STALLED);
    else if (backlog_s < CAUGHT_UP_S)
        output->state = OUTPUT_KEEPING_UP;
    return check_writer(output, error);
}

const char *output_name(const struct output *output)
{
    return output->name;
}

enum output_state output_state(const struct output *output)
{
    return output->state;
}

/* False if a listener is stuck in a write, and still uses all of this. */
static bool drain(struct output *output)
{
    if (!output->is_closed) {
        output->is_closed = true;
        block_queue_close(output->queue);
        unsigned taken = output->blocks_taken;
        for (int64_t deadline_us = g_get_monotonic_time() + PATIENCE_US;
             output->kind == OUTPUT_LISTENER && output->thread && !output->is_done &&
             g_get_monotonic_time() < deadline_us;
             g_usleep(2000)) {
            if (taken != output->blocks_taken)
                deadline_us = g_get_monotonic_time() + PATIENCE_US;
            taken = output->blocks_taken;
        }
    }
    if (output->kind == OUTPUT_FILE || output->is_done)
        g_clear_pointer(&output->thread, g_thread_join);
    return !output->thread;
}

bool output_finish(struct output *output, GError **error)
{
    if (!drain(output) || (output->kind == OUTPUT_LISTENER && output->has_dropped))
        return fail(error, "%s: the listener was too slow, and missed some samples", output->name);
    return check_writer(output, error) &&
           (output->kind == OUTPUT_LISTENER || output->writer->finish(output->writer, error)) &&
           (!output->has_dropped ||
            fail(error,
                 "%s: the disk stalled for too long; the samples that it missed are marked as lost",
                 output->name));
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
