/* Mends a file that strict readers refuse. Each step leaves all of its data on disk. */
#ifndef FORMAT_EDF_EDF_REPAIR_H
#define FORMAT_EDF_EDF_REPAIR_H

#include <stdint.h>

#include "base/error.h"

struct edf_repair {
    char *damage;      /* NULL: there was none */
    char *tail_path;   /* where the bytes after the last whole record went, or NULL */
    bool is_rewritten; /* it had notes that strict readers refuse */
    int64_t records, tail_size;
    double duration_s;
};

/*
 * Makes header and size agree. Bytes that are cut off are first saved in a file beside it. A file
 * with our notes in its reserved fields is then replaced by a copy in today's form.
 */
bool edf_repair(const char *path, struct edf_repair *result, GError **error);
void edf_repair_clear(struct edf_repair *result);

#endif
