/* How a text file is laid out, as its first lines show. */
#ifndef FORMAT_TABLE_LAYOUT_H
#define FORMAT_TABLE_LAYOUT_H

#include "format/table/column.h"
#include "format/table/dialect.h"

struct layout {
    struct dialect dialect;
    struct column *columns;
    size_t column_count;
    size_t least_cells;                   /* a row with fewer was cut short */
    size_t lines_before;                  /* those before the first row that are not empty */
    struct column *time, *index, *status; /* each may be NULL */
    double claimed_rate_hz;               /* or 0 */
    const char *kind;
    bool is_ours;
    bool is_marker_list; /* onset_s,duration_s,text */
};

/* Leaves the file unread. Clear the layout even after a failure. */
bool layout_find(struct layout *layout, struct infile *file, GArray *notices, GError **error);
void layout_clear(struct layout *layout);

/* In roles.c: settles each column's role, with what is known of the programs that write tables. */
void layout_assign_roles(struct layout *layout, const char *preamble);

#endif
