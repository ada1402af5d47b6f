/* A date and time, or a time of day, as logs and spreadsheets write them. */
#ifndef FORMAT_TABLE_STAMP_H
#define FORMAT_TABLE_STAMP_H

#include <stdbool.h>

struct stamp {
    double day_s;   /* midnight, from 1970; 0 with no date, or one such as 01/02/2026 */
    double clock_s; /* from midnight */
    double zone_s;  /* ahead of UTC */
    int decimals;
};

bool stamp_parse(const char *text, struct stamp *stamp);

#endif
