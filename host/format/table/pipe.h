/* A table on a pipe. Our own CSV may be live, and is read as it comes; all else is kept first. */
#ifndef FORMAT_TABLE_PIPE_H
#define FORMAT_TABLE_PIPE_H

#include "format/table/first_pass.h"

/*
 * If the table is to be read as it comes, fills the layout and the first pass from its first rows.
 * Otherwise turns the pipe into a file, which then has a size.
 */
bool table_pipe_prepare(struct infile *pipe, struct layout *layout, struct first_pass *first_pass,
                        double asked_hz, const char *columns, GArray *notices, GError **error);

#endif
