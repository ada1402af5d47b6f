/* An EDF or BDF file on disk: its header, and how much of what follows can be believed. */
#ifndef FORMAT_EDF_READ_EDF_FILE_H
#define FORMAT_EDF_READ_EDF_FILE_H

#include "format/common/infile.h"
#include "format/edf/header/edf_header.h"

struct edf_file {
    struct infile *file;
    struct edf_header header;
    const struct edf_signal *timekeeper; /* the first annotation signal, or NULL */
    int64_t records;                     /* whole ones that are really there */
};

/* Takes over the file. Call edf_file_close() whatever the result. */
bool edf_file_open(struct edf_file *edf, struct infile *file, GError **error);
void edf_file_close(struct edf_file *edf);

bool edf_file_read(const struct edf_file *edf, int64_t offset, void *bytes, size_t length,
                   GError **error);

/* Bytes after the last whole record. */
int64_t edf_file_tail_size(const struct edf_file *edf);

/* How header and size disagree, or NULL if they do not. */
char *edf_file_describe_damage(const struct edf_file *edf);

#endif
