/*
 * The grammar of lines, live or saved: how they are laid out and what each column holds, as the
 * first of them show. docs/text-files.md gives its rules.
 */
#ifndef FORMAT_TABLE_LAYOUT_H
#define FORMAT_TABLE_LAYOUT_H

#include "format/table/column.h"
#include "format/table/dialect.h"
#include "format/table/pace.h"

struct layout {
    struct dialect dialect;
    struct column *columns;
    size_t column_count;
    size_t least_cells;                   /* a row with fewer was cut short */
    size_t lines_before;                  /* those before the first row that are not empty */
    struct column *time, *index, *status; /* each may be NULL */
    struct time_hints time_hints;
    bool has_labels;                          /* values find their columns by label, not by place */
    bool has_streams, is_packed, has_markers; /* some column is apart, is packed, or may mark */
    bool is_ours;
    char *overruled;     /* the user's --columns, or NULL */
    bool is_marker_list; /* onset_s,duration_s,text */

    /* From the lines above the rows, or from knowing the app. */
    const char *kind;
    double claimed_rate_hz;            /* or 0 */
    int64_t start_us;                  /* or 0 */
    void (*mend)(struct cells *cells); /* turns the app's own notation into numbers; or NULL */
    const char *restart_line;          /* what it writes when it starts again; or NULL */
};

struct first_lines {
    char **lines;             /* none is empty; ends with NULL */
    const double *arrivals_s; /* one for each, if they came from a port; else NULL */
    const char *name;         /* of the file or port */
    const char *columns;      /* the user's --columns, or NULL */
};

/* Clear the layout even after a failure. */
bool layout_from_lines(struct layout *layout, const struct first_lines *first, GArray *notices,
                       GError **error);

/* The same for a file, which stays unread. */
bool layout_find(struct layout *layout, struct infile *file, const char *columns, GArray *notices,
                 GError **error);
void layout_clear(struct layout *layout);

/* Leaves each value in the place of its column. */
void layout_split(const struct layout *layout, const char *line, struct cells *cells);

/* In columns_option.c: says what was understood, in the info and in a notice. */
void layout_describe(const struct layout *layout, const char *name, struct stream_info *info,
                     GArray *notices);

#endif
