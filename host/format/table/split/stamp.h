/* A date and time, or a time of day, as logs and spreadsheets write them. */
#ifndef FORMAT_TABLE_SPLIT_STAMP_H
#define FORMAT_TABLE_SPLIT_STAMP_H

#include <stdbool.h>
#include <stddef.h>

struct stamp {
    double day_s;   /* midnight, from 1970; 0 with no date, or one such as 01/02/2026 */
    double clock_s; /* from midnight */
    double zone_s;  /* ahead of UTC */
    bool has_zone;
    int decimals;
};

/* The whole text, perhaps in quotes or brackets. */
bool stamp_parse(const char *text, struct stamp *stamp);

/* The length of the stamp that a longer text starts with, or 0. It needs hours and seconds. */
size_t stamp_scan(const char *text, struct stamp *stamp);

/* The same for what a terminal puts before a line, with its arrow or brackets. */
size_t stamp_scan_prefix(const char *line, struct stamp *stamp);

#endif
