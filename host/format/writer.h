/* Picks the writer for a file's name. */
#ifndef FORMAT_WRITER_H
#define FORMAT_WRITER_H

#include "base/writer.h"

/*
 * By the name's ending: .edf, .bdf, .csv, or "-" for CSV on standard output. What EDF would coarsen
 * goes to the name with .bdf.
 */
struct writer *writer_open(const char *path, const struct stream_info *info,
                           const struct writer_options *options, GError **error);

/* Does the name ask for CSV: by its ending, or as "-"? */
bool path_is_csv(const char *path);

/* The file that writer_open() would write for this name. */
char *writer_path(const char *asked, const struct stream_info *info);

/* How wide the counts of a stream for that name may grow; 0 is no limit. */
int writer_count_bits(const char *path, const struct stream_info *info);

#endif
