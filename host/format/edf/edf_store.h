/*
 * The records of an EDF file being written. Records go to disk before the count that admits them,
 * so the file is valid after every flush and at worst has a spare tail in the middle of one.
 */
#ifndef FORMAT_EDF_EDF_STORE_H
#define FORMAT_EDF_EDF_STORE_H

#include "format/edf/edf_header.h"
#include "os/outfile.h"

struct edf_store {
    struct outfile *file;
    struct edf_header header; /* its record_count is how many are on disk */
    GByteArray *batch;        /* records not yet on disk */
    int64_t batch_first;
};

static inline size_t edf_store_area_size(const struct edf_store *store)
{
    const struct edf_header *header = &store->header;
    return header->signals[header->signal_count - 1].samples * header->sample_size;
}

static inline size_t edf_store_data_size(const struct edf_store *store)
{
    return store->header.record_size - edf_store_area_size(store);
}

/* The most that annotations should take of a record. Where the samples leave none, any. */
static inline size_t edf_store_area_room(const struct edf_store *store)
{
    size_t data_size = edf_store_data_size(store);
    return data_size + EDF_FIRST_AREA_BYTES <= EDF_ADVISED_RECORD_BYTES
               ? EDF_ADVISED_RECORD_BYTES - data_size
               : EDF_MAX_RECORD_BYTES;
}

/*
 * Adds or replaces a record, and returns where its samples go. Annotations that do not fit make
 * the store rewrite the file with more room, and swap it in in one step.
 */
uint8_t *edf_store_put(struct edf_store *store, int64_t record, const GString *annotations,
                       GError **error);

/* Overwrites part of a record's annotations. */
bool edf_store_patch(struct edf_store *store, int64_t record, size_t offset, const void *bytes,
                     size_t length, GError **error);

/* Spreads a queue of GString annotations over all records, making room as needed. */
bool edf_store_spread(struct edf_store *store, GQueue *annotations, GError **error);

bool edf_store_flush(struct edf_store *store, GError **error);

/* Flushes, and drops the records from `count` on. */
bool edf_store_cut(struct edf_store *store, int64_t count, GError **error);

void edf_store_clear(struct edf_store *store);

#endif
