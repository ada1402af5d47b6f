/* A table on a pipe. Our own CSV may be live, and is read as it comes; all else is kept first. */
#ifndef TABLE_PIPE_H
#define TABLE_PIPE_H

#include "table/survey.h"

/*
 * If the table is to be read as it comes, fills the layout and the survey from its first rows.
 * Otherwise turns the pipe into a file, which then has a size.
 */
bool table_pipe_prepare(struct infile *pipe, struct layout *layout, struct survey *survey,
                        double asked_hz, GArray *notices, GError **error);

#endif
