#include "format/edf/edf_store.h"

#include <string.h>

#include "format/edf/edf_plan.h"
#include "format/edf/edf_tal.h"

#define BATCH_BYTES (256 * 1024)

static int64_t batch_end(const struct edf_store *store)
{
    return store->batch_first + (int64_t)(store->batch->len / store->header.record_size);
}

static bool write_header(struct outfile *file, const struct edf_header *header, bool whole,
                         GError **error)
{
    size_t size = whole ? edf_header_size(header) : EDF_BLOCK_SIZE;
    g_autofree uint8_t *bytes = g_malloc(size);
    edf_header_format_fixed(header, bytes);
    if (whole)
        edf_header_format_signals(header, bytes);
    return outfile_write_at(file, 0, bytes, size, error);
}

/* The start lies partly in the header and partly in each record, so one write changes them all. */
static bool replace_from_the_top(struct edf_store *store, GError **error)
{
    const struct edf_header *header = &store->header;
    size_t size = (size_t)edf_record_offset(header, MIN(header->record_count, batch_end(store)));
    g_autofree uint8_t *bytes = g_malloc(size);
    edf_header_format_fixed(header, bytes);
    edf_header_format_signals(header, bytes);
    memcpy(bytes + edf_header_size(header), store->batch->data, size - edf_header_size(header));
    return outfile_write_at(store->file, 0, bytes, size, error);
}

bool edf_store_flush(struct edf_store *store, GError **error)
{
    struct edf_header *header = &store->header;
    if (store->batch->len == 0)
        return true;
    int64_t old_count = header->record_count, end = batch_end(store);
    bool ok = (store->batch_first > 0 || old_count == 0 || replace_from_the_top(store, error)) &&
              outfile_write_at(store->file, edf_record_offset(header, store->batch_first),
                               store->batch->data, store->batch->len, error);
    g_byte_array_set_size(store->batch, 0);
    header->record_count = MAX(old_count, end);
    if (ok && write_header(store->file, header, old_count == 0, error))
        return true;
    header->record_count = old_count; /* a full disk leaves the file as it last was */
    outfile_truncate(store->file, edf_record_offset(header, old_count), NULL);
    return false;
}

static void fill_from_queue(uint8_t *area, size_t size, GQueue *queue)
{
    size_t used = tal_used_size(area, size);
    for (GString *next; (next = g_queue_peek_head(queue)) && used + next->len <= size;) {
        memcpy(area + used, next->str, next->len);
        used += next->len;
        g_string_free(g_queue_pop_head(queue), TRUE);
    }
}

static bool copy_records(struct edf_store *store, const struct edf_header *old, struct outfile *to,
                         GQueue *extra, GError **error)
{
    const struct edf_header *header = &store->header;
    g_autofree uint8_t *record = g_malloc(header->record_size);
    for (int64_t i = 0; i < header->record_count; i++) {
        memset(record, 0, header->record_size);
        if (!outfile_read_at(store->file, edf_record_offset(old, i), record, old->record_size,
                             error))
            return false;
        fill_from_queue(record + edf_store_data_size(store), edf_store_area_size(store), extra);
        if (!outfile_write_at(to, edf_record_offset(header, i), record, header->record_size, error))
            return false;
    }
    return write_header(to, header, true, error);
}

static bool rewrite(struct edf_store *store, size_t area_size, GQueue *extra, GError **error)
{
    if (!edf_store_flush(store, error))
        return false;
    struct edf_header old = store->header;
    size_t old_area_size = edf_store_area_size(store);
    edf_set_annotation_size(&store->header, area_size);
    if (old.record_count == 0)
        return true;

    struct outfile *successor = outfile_open_successor(store->file, error);
    if (successor && !copy_records(store, &old, successor, extra, error))
        g_clear_pointer(&successor, outfile_free);
    if (successor && outfile_succeed(&store->file, successor, error))
        return true;
    edf_set_annotation_size(&store->header, old_area_size);
    return false;
}

/* It passes the advised size of a record only from there, when that has proved too small. */
static size_t grow_area(const struct edf_store *store, size_t size, size_t wanted)
{
    size_t room = edf_store_area_room(store);
    return size < room ? MIN(wanted, room) : wanted;
}

uint8_t *edf_store_put(struct edf_store *store, int64_t record, const GString *annotations,
                       GError **error)
{
    size_t area_size = edf_store_area_size(store);
    while (area_size < annotations->len)
        area_size = grow_area(store, area_size, 2 * area_size);
    if (area_size > edf_store_area_size(store) &&
        !rewrite(store, area_size, &(GQueue)G_QUEUE_INIT, error))
        return NULL;
    if ((record != batch_end(store) || store->batch->len >= BATCH_BYTES) &&
        !edf_store_flush(store, error))
        return NULL;
    if (store->batch->len == 0)
        store->batch_first = record;

    guint at = store->batch->len;
    g_byte_array_set_size(store->batch, at + (guint)store->header.record_size);
    uint8_t *area = store->batch->data + at + edf_store_data_size(store);
    memset(area, 0, edf_store_area_size(store));
    memcpy(area, annotations->str, annotations->len);
    return store->batch->data + at;
}

bool edf_store_patch(struct edf_store *store, int64_t record, size_t offset, const void *bytes,
                     size_t length, GError **error)
{
    offset += edf_store_data_size(store);
    if (record < store->batch_first || record >= batch_end(store))
        return outfile_write_at(store->file,
                                edf_record_offset(&store->header, record) + (int64_t)offset, bytes,
                                length, error);
    memcpy(store->batch->data + (size_t)(record - store->batch_first) * store->header.record_size +
               offset,
           bytes, length);
    return true;
}

bool edf_store_spread(struct edf_store *store, GQueue *annotations, GError **error)
{
    if (!edf_store_flush(store, error))
        return false;
    for (bool grow = false; !g_queue_is_empty(annotations); grow = true) {
        size_t total = 0, longest = 0;
        for (const GList *link = annotations->head; link; link = link->next) {
            total += ((const GString *)link->data)->len;
            longest = MAX(longest, ((const GString *)link->data)->len);
        }
        size_t more = grow ? total / (size_t)store->header.record_count + 1 + longest : 0;
        size_t size = edf_store_area_size(store);
        if (!rewrite(store, grow_area(store, size, size + more), annotations, error))
            return false;
    }
    return true;
}

bool edf_store_cut(struct edf_store *store, int64_t count, GError **error)
{
    if (!edf_store_flush(store, error))
        return false;
    store->header.record_count = count;
    return write_header(store->file, &store->header, true, error) &&
           outfile_truncate(store->file, edf_record_offset(&store->header, count), error);
}

void edf_store_clear(struct edf_store *store)
{
    outfile_free(store->file);
    g_byte_array_unref(store->batch);
    g_free(store->header.signals);
}
