/* Lines to rows, one after another, without the comments and messages between them. */
#ifndef FORMAT_TABLE_READ_ROWS_H
#define FORMAT_TABLE_READ_ROWS_H

#include "format/table/guess/layout.h"
#include "format/table/read/wall_clock.h"

enum row_kind {
    ROW_NONE,
    ROW_SAMPLE,
    ROW_EVENT, /* no sample, but it may have markers */
};

struct column_state {
    char *last_marker;
    struct cell carried; /* from a row of its own, for the next sample */
    const char *list;    /* what is left of a packed cell */
};

struct rows {
    struct infile *file; /* NULL where the caller brings the lines */
    const struct layout *layout;

    /* The row last given. */
    enum row_kind kind;
    struct cells *cells;
    double time, index; /* NAN for none; the time is in its column's unit, a stamp in seconds */
    int status;
    bool is_lead_off, is_flawed, starts_again;

    int64_t count;     /* of samples */
    int64_t odd_lines; /* neither whole rows, nor comments, nor empty */
    int64_t first_odd_number;
    char first_odd_line[72], first_row[72], first_with_extras[72]; /* quoted; or "" */
    struct wall_clock wall_clock;

    /* Private. */
    struct column_state *columns;
    size_t column_count, lines_to_skip, next_marker;
    bool is_damaged, is_other_stream, lead_came_off, will_start_again;
    double last_written_time, time_turns, last_written_index, indexed_events;
    char *marker;
    bool told_of_code_page;
};

/* From where the file is, which must be its start. The struct starts as zeros and can be reused. */
void rows_begin(struct rows *rows, struct infile *file, const struct layout *layout);
void rows_clear(struct rows *rows);

/* The next sample or event of the file. False at the end and on failure. */
bool rows_next(struct rows *rows, GError **error);

/* Where there is no file. */
enum row_kind rows_take_line(struct rows *rows, const char *line);

/* The cell of the present row if it holds a number, or NULL. */
const struct cell *rows_number(const struct rows *rows, const struct column *column);

/* Adds a notice if some row had values that belong to no column. Returns whether it did. */
bool rows_report_extras(const struct rows *rows, const char *name, GArray *notices);

/* The present row's markers, one a call, and then NULL. One that is held over rows counts once. */
const char *rows_next_marker(struct rows *rows, const char *name, GArray *notices);

#endif
