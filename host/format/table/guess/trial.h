/* Tests what the first lines suggested against the whole file. */
#ifndef FORMAT_TABLE_GUESS_TRIAL_H
#define FORMAT_TABLE_GUESS_TRIAL_H

#include "format/table/guess/layout.h"
#include "time/time_base.h"

/* `cells` is NULL for a flawed row, and `time` may be NAN. */
void trial_add_row(struct layout *layout, const struct cells *cells, double time);

/* After the last row. If true, the rows must be read anew. No change is ever undone. */
bool trial_changes_roles(struct layout *layout, const struct time_measure *measure,
                         int64_t row_count);

/* Refuses a table whose lines hold runs of samples, and not one sample of each channel. */
bool trial_check_shape(const struct layout *layout, const struct time_measure *measure,
                       int64_t row_count, const char *name, GError **error);

#endif
