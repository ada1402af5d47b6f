/* A stream as EDF+, or as BDF+ for a name with .bdf. */
#ifndef FORMAT_EDF_WRITE_EDF_WRITER_H
#define FORMAT_EDF_WRITE_EDF_WRITER_H

#include "base/writer.h"

/* The info must outlive the writer, which takes start and measured rate from it as they come. */
struct writer *edf_writer_open(const char *path, const struct stream_info *info,
                               const struct writer_options *options, GError **error);

/* With samples of 2 or 3 bytes, whatever the name. */
struct writer *edf_writer_open_sized(const char *path, size_t sample_size,
                                     const struct stream_info *info,
                                     const struct writer_options *options, GError **error);

#endif
