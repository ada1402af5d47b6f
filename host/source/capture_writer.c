#include "source/capture_writer.h"

#include <stdatomic.h>

#include "os/outfile.h"

#define MOST_BYTES (16 << 20)
#define NAP_US     50000

struct capture_writer {
    struct outfile *file;
    GThread *thread;
    GMutex lock;
    GString *waiting;
    atomic_bool is_closing, has_failed;
    GError *error; /* the thread's until it has failed */
};

static GString *take_waiting(struct capture_writer *writer)
{
    g_mutex_lock(&writer->lock);
    GString *text = writer->waiting;
    writer->waiting = g_string_new("");
    g_mutex_unlock(&writer->lock);
    return text;
}

static void *run(void *data)
{
    struct capture_writer *writer = data;
    bool ok = true, has_lines = false;
    for (bool is_last = false; ok && !is_last;) {
        g_usleep(NAP_US);
        is_last = writer->is_closing;
        g_autoptr(GString) text = take_waiting(writer);
        has_lines |= text->len > 0;
        ok =
            text->len == 0 || (outfile_append(writer->file, text->str, text->len, &writer->error) &&
                               outfile_keep(writer->file, &writer->error));
    }
    writer->has_failed = !ok || (has_lines && !outfile_finish(writer->file, &writer->error));
    return NULL;
}

struct capture_writer *capture_writer_open(const char *path, bool force, GError **error)
{
    struct outfile *file = outfile_open(path, force, error);
    if (!file)
        return NULL;
    struct capture_writer *writer = g_new(struct capture_writer, 1);
    *writer = (struct capture_writer){file, .waiting = g_string_new("")};
    g_mutex_init(&writer->lock);
    writer->thread = g_thread_new("capture", run, writer);
    return writer;
}

bool capture_writer_put(struct capture_writer *writer, GString *text, GError **error)
{
    g_mutex_lock(&writer->lock);
    /* Lines that find no room replay as an outage of the link, which is marked as any other. */
    if (writer->waiting->len < MOST_BYTES)
        g_string_append_len(writer->waiting, text->str, (gssize)text->len);
    g_mutex_unlock(&writer->lock);
    g_string_truncate(text, 0);
    return !writer->has_failed || fail(error, "%s", writer->error->message);
}

bool capture_writer_close(struct capture_writer *writer, GError **error)
{
    if (!writer)
        return true;
    writer->is_closing = true;
    g_thread_join(writer->thread);
    bool ok = !pass_on(writer->error, error);
    outfile_free(writer->file);
    g_string_free(writer->waiting, TRUE);
    g_mutex_clear(&writer->lock);
    g_free(writer);
    return ok;
}
