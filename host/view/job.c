#include "view/job.h"

#include "base/task.h"

#define MAX_NOTICE_BYTES 1000 /* a damaged file may give a notice for every block */

struct job {
    char *path;
    struct source_options options;
    bool opens_source;
    GStringChunk *texts;
    job_fn *work;
    void *data;

    struct task task;
    GArray *notices; /* an event list */
    size_t notice_bytes;
    atomic_int thousandths;
};

static bool run(void *data, GError **error)
{
    struct job *job = data;
    if (!job->opens_source)
        return job->work(job, NULL, job->data, error);
    struct source *source = source_open(job->path, &job->options, error);
    bool ok = source && job->work(job, source, job->data, error);
    source_close(source);
    return ok;
}

struct job *job_start(const char *path, const struct source_options *options, job_fn *work,
                      void *data)
{
    struct job *job = g_new(struct job, 1);
    *job = (struct job){.path = g_strdup(path),
                        .options = options ? *options : (struct source_options){0},
                        .opens_source = options != NULL,
                        .texts = g_string_chunk_new(64),
                        .work = work,
                        .data = data,
                        .notices = event_list_new()};
    const char **texts[] = {&job->options.channels, &job->options.device, &job->options.columns};
    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++)
        *texts[i] = *texts[i] ? g_string_chunk_insert(job->texts, *texts[i]) : NULL;
    task_start(&job->task, "job", run, job);
    return job;
}

bool job_read_all(struct job *job, struct source *source, job_block_fn *take, void *data,
                  GError **error)
{
    enum source_result result;
    for (struct block block; (result = source_read(source, &block, error)) == SOURCE_BLOCK;) {
        if (task_is_cancelled(&job->task))
            return fail(error, "%s: cancelled", job->path);
        if (!take(data, &block, error))
            return false;
        for (size_t i = 0; i < block.event_count && job->notice_bytes < MAX_NOTICE_BYTES; i++) {
            if (block.events[i].kind == EVENT_ANNOTATION)
                continue;
            event_list_append(job->notices, &block.events[i]);
            job->notice_bytes += strlen(block.events[i].text) + 1;
        }
        job->thousandths = (int)(1000 * source_progress(source).fraction);
    }
    return result == SOURCE_END;
}

const char *job_path(const struct job *job)
{
    return job->path;
}

bool job_is_done(const struct job *job)
{
    return task_is_done(&job->task);
}

double job_fraction(const struct job *job)
{
    return job->thousandths / 1000.0;
}

bool job_finish(struct job *job, GArray *notices, GError **error)
{
    task_cancel(&job->task);
    bool ok = task_finish(&job->task, error);
    for (guint i = 0; notices && i < job->notices->len; i++)
        event_list_append(notices, &g_array_index(job->notices, struct event, i));
    g_array_unref(job->notices);
    g_string_chunk_free(job->texts);
    g_free(job->path);
    g_free(job);
    return ok;
}
