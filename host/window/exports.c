#include "window/exports.h"

void exports_clear(struct exports *exports)
{
    if (exports->job)
        job_finish(exports->job, NULL, NULL);
    g_free(exports->export.path);
    g_clear_pointer(&exports->export.annotations, g_array_unref);
    writer_report_clear(&exports->export.written);
    *exports = (struct exports){0};
}

static void start(struct exports *exports, const struct document *document,
                  struct source_options options, job_fn *work, struct export export)
{
    exports_clear(exports);
    exports->export = export;
    exports->job = job_start(document->path, &options, work, &exports->export);
}

void exports_save_stretch(struct exports *exports, const struct document *document,
                          struct viewport stretch, GArray *notes, const char *path,
                          bool replaces_other)
{
    struct source_options options = document->options;
    options.start = (struct moment){MOMENT_ELAPSED, stretch.start_s};
    options.end = (struct moment){MOMENT_ELAPSED, stretch.start_s + stretch.span_s};
    start(exports, document, options, export_stretch_job,
          (struct export){g_strdup(path), notes, .replaces_other = replaces_other});
}

void exports_save_annotations(struct exports *exports, const struct document *document,
                              GArray *annotations, const char *path)
{
    struct source_options options = document->options;
    options.start.kind = MOMENT_ELAPSED; /* so that a capture's start is known */
    start(exports, document, options, export_annotations_job,
          (struct export){g_strdup(path), .annotations = annotations});
}

void exports_tick(struct exports *exports, struct message *message)
{
    if (!exports->job || !job_is_done(exports->job))
        return;
    g_autoptr(GError) error = NULL;
    const struct writer_report *written = &exports->export.written;
    message_dismiss(message);
    if (!job_finish(g_steal_pointer(&exports->job), NULL, &error))
        message_show(message, MESSAGE_PROBLEM, "Not saved. %s", error->message);
    else if (written->notices->len > 0)
        message_show(message, MESSAGE_PROBLEM, "Saved %s. %s", written->path,
                     g_array_index(written->notices, struct event, 0).text);
    else
        message_show(message, MESSAGE_NEWS, "Saved %s", written->path);
    exports_clear(exports);
}
