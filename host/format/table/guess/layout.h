/* How the lines of a table are laid out, live or saved, and what each column holds. */
#ifndef FORMAT_TABLE_GUESS_LAYOUT_H
#define FORMAT_TABLE_GUESS_LAYOUT_H

#include "format/table/guess/column.h"
#include "format/table/split/dialect.h"
#include "time/pace.h"

struct layout {
    struct dialect dialect;
    struct column *columns;
    struct column *whole; /* the columns on trial as seen in all rows, at their places; or NULL */
    double least_time, most_time; /* of all rows, in the unit of their column */
    size_t column_count;
    size_t least_cells;                   /* a row with fewer was cut short */
    size_t lines_before;                  /* those before the first row that are not empty */
    struct column *time, *index, *status; /* each may be NULL */
    struct time_hints time_hints;
    bool has_labels;  /* values find their columns by label, not by place */
    bool has_streams; /* some column has rows of its own */
    bool is_packed;   /* some column is */
    bool has_markers; /* some column may hold them */
    bool has_runs;    /* what seem to be channels are one signal's samples, along each line */
    bool is_ours;
    char *user_columns;  /* the user's --columns, or NULL */
    bool is_marker_list; /* onset_s,duration_s,text */

    /* From the lines above the rows, or from knowing the app. */
    const char *kind;
    double claimed_rate_hz;   /* or 0 */
    int64_t start_us;         /* or 0 */
    const char *restart_line; /* what it writes when it starts again; or NULL */

    /* Turns the app's own notation into numbers; or NULL. */
    void (*preprocess)(struct cells *cells);
};

void layout_clear(struct layout *layout);

bool layout_has_hint(const struct layout *layout, enum column_hint hint);

/* Leaves each value in the place of its column. */
void layout_split(const struct layout *layout, const char *line, struct cells *cells);

/* The first free column with the cell's label, looking on from `from`; or the count of columns. */
size_t layout_place_of(const struct layout *layout, const struct cell *cell, const bool *is_taken,
                       size_t from);

#endif
