/* The value of --columns, read from the user and written back to say what was understood. */
#ifndef FORMAT_TABLE_GUESS_COLUMNS_OPTION_H
#define FORMAT_TABLE_GUESS_COLUMNS_OPTION_H

#include "format/table/guess/head.h"

bool columns_option_apply(struct head *head, const char *text, GError **error);

/* Says what was understood, in the info and in a notice. */
void layout_describe(const struct layout *layout, const char *name, struct stream_info *info,
                     GArray *notices);

#endif
