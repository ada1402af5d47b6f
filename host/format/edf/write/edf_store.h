/*
 * The records of an EDF file being written. Records go to disk before the count that admits them,
 * so the file is valid after every flush and at worst has a spare tail in the middle of one.
 */
#ifndef FORMAT_EDF_WRITE_EDF_STORE_H
#define FORMAT_EDF_WRITE_EDF_STORE_H

#include "format/edf/header/edf_header.h"
#include "os/outfile.h"

struct edf_store {
    struct outfile *file;
    struct edf_header header; /* its record_count is how many are on disk */
    GByteArray *batch;        /* the records after those */
};

static inline size_t edf_store_area_size(const struct edf_store *store)
{
    return store->header.record_size - edf_data_size(&store->header);
}

/* Adds a record, and returns where its samples go. In a live file its annotations must fit. */
uint8_t *edf_store_add(struct edf_store *store, const GString *annotations, GError **error);

/* Appends the batch, and brings the header up to date. */
bool edf_store_flush(struct edf_store *store, GError **error);

void edf_store_clear(struct edf_store *store);

/* The rest changes what is written, so it is only for a file that does not have its name yet. */

/* Overwrites part of a record's annotations. */
bool edf_store_patch(struct edf_store *store, int64_t record, size_t offset, const void *bytes,
                     size_t length, GError **error);

/* Gives every record at least this much for annotations. */
bool edf_store_widen(struct edf_store *store, size_t area_size, GError **error);

/* The annotations that a record has. */
bool edf_store_read_area(struct edf_store *store, int64_t record, GString *area, GError **error);

#endif
