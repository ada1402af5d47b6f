/* The names that programs give to the columns of a table of stages. */
#ifndef FORMAT_STAGES_COLUMN_NAMES_H
#define FORMAT_STAGES_COLUMN_NAMES_H

#include <stdint.h>

#include "format/table/cell.h"

#define NO_COLUMN    SIZE_MAX
#define MOST_COLUMNS 64 /* that are looked at */

enum column_name {
    NAMED_START,
    NAMED_DURATION,
    NAMED_END,
    NAMED_EPOCH,
    NAMED_STAGE,
    NAMED_EVENT,
    NAMED_REMLOGIC_TIME
};

bool column_is_named(const struct cell *cell, enum column_name kind);

/* The column with the likeliest name of that kind, or NO_COLUMN. */
size_t column_find(const struct cells *heading, enum column_name kind);

/* The same among the columns whose count is above `least`. */
size_t column_find_counted(const struct cells *heading, enum column_name kind,
                           const size_t counts[MOST_COLUMNS], size_t least);

/* Counts for each column, over the rows below the heading. */
struct column_contents {
    size_t words[MOST_COLUMNS]; /* names of stages */
    size_t numbers[MOST_COLUMNS];
    size_t codes[MOST_COLUMNS]; /* changes, if it has only small whole numbers and is no time */
};

/* The column of stages, by its name and what it holds, or NO_COLUMN. */
size_t column_find_stages(const struct cells *heading, const struct column_contents *contents);

/* Could another column have been meant, such as a second scorer's? */
bool column_has_rival(const struct cells *heading, const struct column_contents *contents,
                      size_t chosen);

#endif
