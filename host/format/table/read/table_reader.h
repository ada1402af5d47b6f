/* CSV and other text with a row for each sample, as a stream. */
#ifndef FORMAT_TABLE_READ_TABLE_READER_H
#define FORMAT_TABLE_READ_TABLE_READER_H

#include "base/reader.h"
#include "format/common/infile.h"

/* Takes over the file, on which infile_begin_text() has been called. The rate may be 0,
 * and the value of --columns NULL. */
struct reader *table_reader_open(struct infile *file, double rate_hz, const char *columns,
                                 GError **error);

#endif
