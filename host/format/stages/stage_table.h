/* Reads a text table of sleep stages, however a spreadsheet saved it. */
#ifndef FORMAT_STAGES_STAGE_TABLE_H
#define FORMAT_STAGES_STAGE_TABLE_H

#include "format/common/infile.h"
#include "format/stages/stage_list.h"

#define STAGE_TABLE_MAX_ROWS 1000000

struct stage_span {
    double start_s, duration_s; /* the duration is 0 where none is given */
    enum stage stage;
};

/*
 * Appends to a GArray of spans. A heading names the columns; without one they are start and stage.
 * With no column of times, the rows are the epochs in order.
 */
bool stage_table_read(struct infile *file, GArray *spans, GError **error);

#endif
