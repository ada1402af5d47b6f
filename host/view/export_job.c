#include "view/export_job.h"

#include "format/writer.h"
#include "os/outfile.h"

static struct writer *open_writer(struct job *job, struct export *export,
                                  const struct stream_info *info, GError **error)
{
    if (paths_are_one_file(export->path, job_path(job))) {
        fail(error, "%s: is the recording itself, which is never changed; choose another name",
             export->path);
        return NULL;
    }
    struct writer_options options = {
        .force = true, .input = job_path(job), .report = &export->written};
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

bool export_stretch_job(struct job *job, struct source *source, void *data, GError **error)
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

bool export_annotations_job(struct job *job, struct source *source, void *data, GError **error)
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
