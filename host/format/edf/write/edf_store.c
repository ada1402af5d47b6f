#include "format/edf/write/edf_store.h"

#include <string.h>

#include "format/edf/header/edf_header_format.h"
#include "format/edf/header/edf_tal.h"
#include "format/edf/write/edf_plan.h"

#define BATCH_BYTES (256 * 1024)

static bool write_header(struct edf_store *store, bool is_whole, GError **error)
{
    size_t size = is_whole ? edf_header_size(&store->header) : EDF_BLOCK_SIZE;
    g_autofree uint8_t *bytes = g_malloc(size);
    edf_header_format_fixed(&store->header, bytes);
    if (is_whole)
        edf_header_format_signals(&store->header, bytes);
    return outfile_write_at(store->file, 0, bytes, size, error);
}

bool edf_store_flush(struct edf_store *store, GError **error)
{
    struct edf_header *header = &store->header;
    int64_t old_count = header->record_count;
    bool ok = outfile_write_at(store->file, edf_record_offset(header, old_count),
                               store->batch->data, store->batch->len, error);
    header->record_count += (int64_t)(store->batch->len / header->record_size);
    g_byte_array_set_size(store->batch, 0);
    if (ok && write_header(store, old_count == 0, error))
        return true;
    header->record_count = old_count; /* a full disk leaves the file as it last was */
    outfile_truncate(store->file, edf_record_offset(header, old_count), NULL);
    return false;
}

/* From the last record to the first, so that each moves into room that is free. */
bool edf_store_widen(struct edf_store *store, size_t area_size, GError **error)
{
    struct edf_header *header = &store->header;
    if (area_size <= edf_store_area_size(store))
        return true;
    g_assert(!header->is_live);
    if (edf_data_size(header) + area_size >= EDF_MAX_RECORD_BYTES)
        return fail(error, "%s: its annotations need records of over %d bytes; write .csv instead",
                    outfile_path(store->file), EDF_MAX_RECORD_BYTES);
    if (!edf_store_flush(store, error))
        return false;
    struct edf_header old = *header;
    edf_set_annotation_size(header, area_size);
    g_autofree uint8_t *record = g_malloc0(header->record_size);
    for (int64_t i = header->record_count; i-- > 0;) {
        if (!outfile_read_at(store->file, edf_record_offset(&old, i), record, old.record_size,
                             error) ||
            !outfile_write_at(store->file, edf_record_offset(header, i), record,
                              header->record_size, error))
            return false;
    }
    return write_header(store, true, error);
}

uint8_t *edf_store_add(struct edf_store *store, const GString *annotations, GError **error)
{
    size_t area_size = edf_store_area_size(store);
    while (area_size < annotations->len)
        area_size = edf_grow_area(&store->header, area_size, 2 * area_size);
    if (!edf_store_widen(store, area_size, error) ||
        (store->batch->len >= BATCH_BYTES && !edf_store_flush(store, error)))
        return NULL;

    guint at = store->batch->len;
    g_byte_array_set_size(store->batch, at + (guint)store->header.record_size);
    uint8_t *area = store->batch->data + at + edf_data_size(&store->header);
    memset(area, 0, edf_store_area_size(store));
    memcpy(area, annotations->str, annotations->len);
    return store->batch->data + at;
}

bool edf_store_patch(struct edf_store *store, int64_t record, size_t offset, const void *bytes,
                     size_t length, GError **error)
{
    const struct edf_header *header = &store->header;
    g_assert(!header->is_live);
    offset += edf_data_size(header);
    if (record < header->record_count)
        return outfile_write_at(store->file, edf_record_offset(header, record) + (int64_t)offset,
                                bytes, length, error);
    memcpy(store->batch->data + (size_t)(record - header->record_count) * header->record_size +
               offset,
           bytes, length);
    return true;
}

bool edf_store_read_area(struct edf_store *store, int64_t record, GString *area, GError **error)
{
    const struct edf_header *header = &store->header;
    g_string_set_size(area, edf_store_area_size(store));
    if ((store->batch->len > 0 && !edf_store_flush(store, error)) ||
        !outfile_read_at(store->file,
                         edf_record_offset(header, record) + (int64_t)edf_data_size(header),
                         area->str, area->len, error))
        return false;
    g_string_truncate(area, tal_used_size((const uint8_t *)area->str, area->len));
    return true;
}

void edf_store_clear(struct edf_store *store)
{
    outfile_free(store->file);
    g_byte_array_unref(store->batch);
    g_free(store->header.signals);
}
