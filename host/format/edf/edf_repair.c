#include "format/edf/edf_repair.h"

#include <inttypes.h>

#include "format/edf/read/edf_reader.h"
#include "format/edf/write/edf_writer.h"
#include "os/outfile.h"
#include "os/stop.h"

static char *unused_tail_path(const char *path)
{
    char *tail = g_strconcat(path, ".tail", NULL);
    for (int i = 2; g_file_test(tail, G_FILE_TEST_EXISTS); i++) {
        g_free(tail);
        tail = g_strdup_printf("%s.tail%d", path, i);
    }
    return tail;
}

static bool save_tail(const struct edf_file *edf, const char *tail_path, GError **error)
{
    struct outfile *tail = outfile_open(tail_path, false, error);
    bool ok = tail != NULL;
    uint8_t bytes[65536];
    for (int64_t at = edf_record_offset(&edf->header, edf->records); ok && at < edf->file->size;
         at += (int64_t)sizeof bytes) {
        size_t length = (size_t)MIN((int64_t)sizeof bytes, edf->file->size - at);
        ok = edf_file_read(edf, at, bytes, length, error) &&
             outfile_append(tail, bytes, length, error);
    }
    ok = ok && outfile_finish(tail, error);
    outfile_free(tail);
    return ok;
}

static bool repair_in_place(const struct edf_file *edf, struct file *file, const char *path,
                            struct edf_repair *result, GError **error)
{
    if (result->tail_size > 0) {
        result->tail_path = unused_tail_path(path);
        if (!save_tail(edf, result->tail_path, error))
            return false;
    }
    char count[EDF_NUMBER_WIDTH + 1];
    g_snprintf(count, sizeof count, "%-8" PRId64, edf->records);
    return (file_write_at(file, EDF_RECORD_COUNT_AT, count, EDF_NUMBER_WIDTH) &&
            file_truncate(file, edf_record_offset(&edf->header, edf->records)) &&
            file_sync(file)) ||
           fail_errno(error, path, "write");
}

/* A notice means that the copy would lack something, such as a damaged annotation. */
static bool check_notices(const GArray *events, GError **error)
{
    for (guint i = 0; i < events->len; i++) {
        const struct event *event = &g_array_index(events, struct event, i);
        if (event->kind != EVENT_ANNOTATION)
            return fail_wrapping(
                error, event_notice(event),
                "{}; so its notes stay where strict readers refuse them, and \"radioeeg "
                "convert\" makes a copy that they accept");
    }
    return true;
}

static bool copy_blocks(struct reader *reader, struct writer *writer, const char *path,
                        GError **error)
{
    struct samples *channels;
    enum source_result result;
    while ((result = reader->read(reader, &channels, error)) == SOURCE_BLOCK) {
        struct block block = {channels, (struct event *)reader->events->data, reader->events->len};
        if (!check_notices(reader->events, error) || !writer->write(writer, &block, error))
            return false;
        if (stop_was_requested())
            return fail(error, "%s: interrupted, so its notes are as they were; repair it again",
                        path);
        g_array_set_size(reader->events, 0);
    }
    return result == SOURCE_END;
}

/* The copy takes the name in one step, once it is whole and on disk. */
static bool rewrite(const char *path, GError **error)
{
    struct infile *file = infile_open(path, error);
    struct reader *reader = file ? edf_reader_open(file, error) : NULL;
    if (!reader)
        return false;
    struct stream_info info = reader->info;
    info.channels = g_memdup2(info.channels, info.channel_count * sizeof *info.channels);
    struct writer *writer = edf_writer_open_sized(path, info.is_bdf ? 3 : 2, &info,
                                                  &(struct writer_options){.force = true}, error);
    bool ok = writer && copy_blocks(reader, writer, path, error);
    reader->destroy(reader); /* on Windows an open file may not be replaced */
    ok = ok && writer->finish(writer, error);
    writer_free(writer);
    g_free(info.channels);
    return ok;
}

bool edf_repair(const char *path, struct edf_repair *result, GError **error)
{
    *result = (struct edf_repair){0};
    struct edf_file edf;
    bool ok = edf_file_open(&edf, infile_open(path, error), error);
    if (ok && outfile_is_being_written(path))
        ok = fail(error, "%s: is still being recorded; stop the recorder first", path);
    if (ok) {
        result->damage = edf_file_describe_damage(&edf);
        result->records = edf.records;
        result->duration_s = (double)edf.records * edf.header.record_s;
        result->tail_size = edf_file_tail_size(&edf);
    }
    if (ok && result->damage) {
        struct file *file = file_open_to_mend(path);
        ok = file ? repair_in_place(&edf, file, path, result, error)
                  : fail_errno(error, path, "write");
        file_close(file);
    }
    result->is_rewritten = ok && edf.header.uses_reserved_fields;
    edf_file_close(&edf);
    return result->is_rewritten ? rewrite(path, error) : ok;
}

void edf_repair_clear(struct edf_repair *result)
{
    g_free(result->damage);
    g_free(result->tail_path);
}
