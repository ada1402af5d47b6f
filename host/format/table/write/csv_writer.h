/* A stream as our own CSV. */
#ifndef FORMAT_TABLE_WRITE_CSV_WRITER_H
#define FORMAT_TABLE_WRITE_CSV_WRITER_H

#include "base/writer.h"

struct writer *csv_writer_open(const char *path, const struct stream_info *info,
                               const struct writer_options *options, GError **error);

/* NAME.markers.csv for NAME.csv. Free it with g_free(). */
char *csv_marker_path(const char *path);

#endif
