#include "window/exports.h"

#include "base/text.h"
#include "format/table/write/csv_writer.h"
#include "format/writer.h"
#include "os/outfile.h"
#include "window/remedies.h"

char *export_other_path(const char *path, const struct stream_info *info)
{
    if (path_has_ending(path, ".csv"))
        return info->channel_count > 0 ? csv_marker_path(path) : NULL;
    g_autofree char *written = writer_path(path, info);
    return g_str_equal(written, path) ? NULL : g_steal_pointer(&written);
}

static bool check_paths(const struct export *export, const char *recording,
                        const struct stream_info *info, GError **error)
{
    g_autofree char *other = export_other_path(export->path, info);
    const char *paths[] = {export->path, other, NULL};
    for (const char **path = paths; *path; path++) {
        if (paths_are_one_file(*path, recording))
            return fail(error,
                        "%s: is the recording itself, which is never changed; choose another name",
                        *path);
    }
    return !other || export->replaces_other || !g_file_test(other, G_FILE_TEST_EXISTS) ||
           fail(error, "%s: already exists; choose another name", other);
}

static struct writer *open_writer(struct job *job, struct export *export,
                                  const struct stream_info *info, GError **error)
{
    if (!check_paths(export, job_path(job), info, error))
        return NULL;
    struct writer_options options = {.force = true,
                                     .force_changed_name = export->replaces_other,
                                     .input = job_path(job),
                                     .report = &export->written};
    return writer_open(export->path, info, &options, error);
}

struct copying {
    struct writer *writer;
    GArray *annotations; /* they go with the first block */
};

static bool copy_block(void *data, struct block *block, GError **error)
{
    struct copying *copying = data;
    GArray *events = copying->annotations;
    for (size_t i = 0; i < block->event_count; i++)
        event_list_insert_by_onset(events, 0, &block->events[i]);
    bool ok = copying->writer->write(
        copying->writer,
        &(struct block){block->channels, (struct event *)events->data, events->len}, error);
    g_array_set_size(events, 0);
    return ok;
}

/* The stretch that the job's options choose, with those of the annotations that lie in it. */
static bool export_stretch_job(struct job *job, struct source *source, void *data, GError **error)
{
    struct export *export = data;
    struct copying copying = {open_writer(job, export, source_info(source), error),
                              export->annotations};
    source_cut_annotations(source, export->annotations);
    bool ok = copying.writer && job_read_all(job, source, copy_block, &copying, error) &&
              copying.writer->finish(copying.writer, error);
    writer_free(copying.writer);
    return ok;
}

static bool export_annotations_job(struct job *job, struct source *source, void *data,
                                   GError **error)
{
    struct export *export = data;
    struct stream_info info = *source_info(source);
    info.channel_count = 0;
    info.record_s = 0;
    struct block block = {NULL, (struct event *)export->annotations->data,
                          export->annotations->len};
    struct writer *writer = open_writer(job, export, &info, error);
    bool ok = writer && writer->write(writer, &block, error) && writer->finish(writer, error);
    writer_free(writer);
    return ok;
}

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

static void show_saved_with_notice(struct message *message, const struct writer_report *written)
{
    g_autofree char *text = window_event_text(&g_array_index(written->notices, struct event, 0));
    message_show(message, MESSAGE_PROBLEM, "Saved %s. %s", written->path, text);
}

void exports_tick(struct exports *exports, struct message *message)
{
    if (!exports->job || !job_is_done(exports->job))
        return;
    g_autoptr(GError) error = NULL;
    const struct writer_report *written = &exports->export.written;
    message_dismiss(message);
    if (!job_finish(g_steal_pointer(&exports->job), NULL, &error))
        message_show_error(message, "Not saved. ", error);
    else if (written->notices->len > 0)
        show_saved_with_notice(message, written);
    else
        message_show(message, MESSAGE_NEWS, "Saved %s", written->path);
    exports_clear(exports);
}
