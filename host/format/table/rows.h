/* A table's rows, one after another, without the comments and messages between them. */
#ifndef FORMAT_TABLE_ROWS_H
#define FORMAT_TABLE_ROWS_H

#include "format/table/layout.h"

struct rows {
    struct infile *file;
    const struct layout *layout;

    /* The row last given. */
    struct cells *cells;
    double time, index; /* NAN for none; the time is in its column's unit, a stamp in seconds */
    int status;
    bool is_lead_off;

    int64_t count;
    int64_t odd_lines, first_odd_line; /* neither whole rows, nor comments, nor empty */
    struct stamp first_stamp;

    /* Private. */
    size_t lines_to_skip;
    bool is_damaged, has_stamp;
    double day_s, clock_s;
};

/* From where the file is, which must be its start. The struct starts as zeros and can be reused. */
void rows_begin(struct rows *rows, struct infile *file, const struct layout *layout);
void rows_clear(struct rows *rows);

/* False at the end and on failure. */
bool rows_next(struct rows *rows, GError **error);

/* The cell of the present row if it holds a number, or NULL. */
const struct cell *rows_number(const struct rows *rows, const struct column *column);

#endif
