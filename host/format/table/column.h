/* What a column is for, as its name tells. */
#ifndef FORMAT_TABLE_COLUMN_H
#define FORMAT_TABLE_COLUMN_H

#include "format/table/cell.h"

enum role {
    ROLE_UNNAMED,
    ROLE_SIGNAL,
    ROLE_TIME,
    ROLE_INDEX,
    ROLE_STATUS,
    ROLE_MARKER,
    ROLE_IGNORED,
};

struct column {
    enum role role;
    char label[96], unit[24];
    bool is_spare_input; /* a signal only if it ever changes */

    /* As seen in the first rows. */
    size_t tally[CELL_KIND_COUNT];
    size_t rises, falls, steps_of_one;
    double first, last;
    int decimals;
    const char *cell_unit; /* what its numbers end with, or NULL */
};

/* Splits "Fp1 (uV)", "Fp1 [uV]" or "Fp1_uV", and finds the role. */
void column_set_name(struct column *column, const char *name);

/* Only "LABEL_UNIT" is split, so that the name is written back as it was. */
void column_set_own_name(struct column *column, const char *name);

bool column_is_unit(const char *text);

/* 0 when the unit is not one of time. */
double column_seconds_per_unit(const struct column *column);

void column_observe(struct column *column, const struct cell *cell);
bool column_holds_values(const struct column *column);

#endif
