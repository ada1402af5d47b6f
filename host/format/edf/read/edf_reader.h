/* EDF, EDF+C, EDF+D and BDF as a stream. Gaps, marked or between records, become lost samples. */
#ifndef FORMAT_EDF_READ_EDF_READER_H
#define FORMAT_EDF_READ_EDF_READER_H

#include "base/reader.h"
#include "format/edf/read/edf_file.h"

/* Takes over the file. */
struct reader *edf_reader_open(struct infile *file, GError **error);

#endif
