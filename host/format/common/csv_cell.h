/* Users' text as one CSV cell. */
#ifndef FORMAT_COMMON_CSV_CELL_H
#define FORMAT_COMMON_CSV_CELL_H

#include <glib.h>

/* Quoted where needed, and behind a ' where a spreadsheet would run it as a formula. */
void csv_put_text(GString *row, const char *text);

/* A cell's text, already out of its quotes, without that '. */
const char *csv_plain_text(const char *cell);

#endif
