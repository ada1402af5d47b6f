/* CSV and other text with a row for each sample, as a stream. */
#ifndef TABLE_TABLE_READER_H
#define TABLE_TABLE_READER_H

#include "format/infile.h"
#include "source/source.h"

/* Takes over the file, on which infile_begin_text() has been called. */
struct reader *table_reader_open(struct infile *file, const struct source_options *options,
                                 GError **error);

#endif
