#include "format/edf/read/edf_file.h"

#include <inttypes.h>

#include "format/edf/header/edf_notes.h"
#include "format/edf/header/edf_tal.h"

#define TIME_STAMP_SIZE 64 /* read of a record's annotations; ample for its onset */

bool edf_file_read(const struct edf_file *edf, int64_t offset, void *bytes, size_t length,
                   GError **error)
{
    return file_read_at(edf->file->handle, offset, bytes, length) ||
           fail_errno(error, edf->file->name, "read");
}

static bool fail_in_header(const struct infile *file, size_t expected, GError **error)
{
    return fail(error,
                "%s: ends inside its header (expected %zu bytes, found %" PRId64
                "), so it holds no samples; get a whole copy",
                file->name, expected, file->size);
}

static bool read_header(struct edf_file *edf, GError **error)
{
    struct infile *file = edf->file;
    size_t length;
    const uint8_t *bytes = infile_peek(file, EDF_BLOCK_SIZE, &length, error);
    if (!bytes)
        return false;
    if (!edf_has_signature(bytes, length))
        return fail(error, "%s: is not an EDF or BDF file; check the name", file->name);
    if (file->size < 0)
        return fail(error, "%s: EDF cannot be read from a pipe; save it as a file first",
                    file->name);
    if (length < EDF_BLOCK_SIZE)
        return fail_in_header(file, EDF_BLOCK_SIZE, error);

    size_t size = edf_header_size_of(bytes, file->name, error);
    if (size == 0 || !(bytes = infile_peek(file, size, &length, error)))
        return false;
    return length >= size ? edf_header_parse(&edf->header, bytes, file->name, error)
                          : fail_in_header(file, size, error);
}

static bool has_time_stamp(const struct edf_file *edf, int64_t record)
{
    uint8_t stamp[TIME_STAMP_SIZE];
    size_t size = MIN(sizeof stamp, edf->timekeeper->samples * edf->header.sample_size);
    int64_t offset = edf_record_offset(&edf->header, record) + (int64_t)edf->timekeeper->offset;
    double onset_s;
    return edf_file_read(edf, offset, stamp, size, NULL) &&
           tal_parse_record_time(stamp, size, &onset_s);
}

/* A header size that disagrees with the signal count is believed only if the file's size agrees. */
static void find_first_record(struct edf_file *edf)
{
    struct edf_header *header = &edf->header;
    int64_t slack = header->header_bytes - (int64_t)edf_header_size(header);
    if (slack > 0 && header->record_count > 0 &&
        edf_record_offset(header, header->record_count) + slack == edf->file->size)
        header->slack = (size_t)slack;
}

static bool read_notes(struct edf_file *edf, GError **error)
{
    size_t length;
    const uint8_t *bytes = infile_peek(edf->file, edf_header_size(&edf->header), &length, error);
    if (!bytes)
        return false;
    g_autoptr(GArray) annotations = event_list_new();
    if (edf->timekeeper) {
        size_t size = edf->timekeeper->samples * edf->header.sample_size;
        int64_t offset = edf_record_offset(&edf->header, 0) + (int64_t)edf->timekeeper->offset;
        g_autofree uint8_t *area = g_malloc(size);
        if (edf_file_read(edf, offset, area, size, NULL)) /* or there is no whole record */
            tal_parse(area, size, annotations);
    }
    edf_notes_read(&edf->header, bytes, annotations);
    return true;
}

/* After a power cut, a file can end in records that were given room but never written. */
static void count_records(struct edf_file *edf)
{
    const struct edf_header *header = &edf->header;
    edf->records = (edf->file->size - edf_record_offset(header, 0)) / (int64_t)header->record_size;
    edf->records = MIN(edf->records, EDF_MAX_RECORDS);
    if (!edf->timekeeper || edf->records == 0 || !has_time_stamp(edf, 0) ||
        has_time_stamp(edf, edf->records - 1))
        return;
    int64_t stamped = 0, blank = edf->records - 1;
    while (blank - stamped > 1) {
        int64_t middle = stamped + (blank - stamped) / 2;
        *(has_time_stamp(edf, middle) ? &stamped : &blank) = middle;
    }
    /* Other programs may leave time stamps out, so what they declare stands. */
    edf->records = header->is_ours ? blank : CLAMP(header->record_count, blank, edf->records);
}

bool edf_file_open(struct edf_file *edf, struct infile *file, GError **error)
{
    *edf = (struct edf_file){.file = file};
    if (!file || !read_header(edf, error))
        return false;
    for (size_t i = edf->header.signal_count; i-- > 0;) {
        if (edf->header.signals[i].is_annotations && edf->header.signals[i].samples > 0)
            edf->timekeeper = &edf->header.signals[i];
    }
    find_first_record(edf);
    if (!read_notes(edf, error))
        return false;
    count_records(edf);
    return edf->records > 0 || fail(error,
                                    "%s: holds no whole record (one needs %" PRId64
                                    " bytes, found %" PRId64 "); get a whole copy",
                                    file->name, edf_record_offset(&edf->header, 1), file->size);
}

void edf_file_close(struct edf_file *edf)
{
    infile_close(edf->file);
    g_free(edf->header.signals);
}

int64_t edf_file_tail_size(const struct edf_file *edf)
{
    return edf->file->size - edf_record_offset(&edf->header, edf->records);
}

char *edf_file_describe_damage(const struct edf_file *edf)
{
    int64_t declared = edf->header.record_count;
    if (declared == edf->records && edf_file_tail_size(edf) == 0)
        return NULL;
    if (declared < 0)
        return g_strdup_printf("the header gives no record count; found %" PRId64
                               " bytes with %" PRId64 " whole records",
                               edf->file->size, edf->records);
    return g_strdup_printf("expected %" PRId64 " bytes for %" PRId64 " records, found %" PRId64
                           " bytes with %" PRId64 " whole records",
                           edf_record_offset(&edf->header, declared), declared, edf->file->size,
                           edf->records);
}
