/* How long a file's records are: whole samples of every channel, in a size that readers accept. */
#ifndef FORMAT_EDF_EDF_RECORD_LENGTH_H
#define FORMAT_EDF_EDF_RECORD_LENGTH_H

#include "format/edf/edf_header.h"

/* In seconds, as the header will state it; 0 if the rates share none. Needs a channel. */
double edf_choose_record_length(const struct stream_info *info, size_t sample_size);

#endif
