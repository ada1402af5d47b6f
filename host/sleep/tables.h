/* A night's figures for each stage as tables of text, the same on a terminal as on a page. */
#ifndef SLEEP_TABLES_H
#define SLEEP_TABLES_H

#include "base/number.h"
#include "sleep/night.h"

#define SLEEP_TABLE_COLUMNS 5

/* A row for each stage. A cell with nothing to say holds "-". */
struct sleep_table {
    const char *title;
    const char *unit; /* of all its columns, or "" */
    size_t column_count;
    struct {
        const char *heading;
        double values[STAGE_COUNT];
        struct number_text cells[STAGE_COUNT];
        bool is_level; /* worth comparing from stage to stage, as a bar */
    } columns[SLEEP_TABLE_COLUMNS];
};

/* Spindles, slow waves, band power, and muscle if there is such a channel. */
struct sleep_tables {
    struct sleep_table list[4];
    size_t count;
};

struct sleep_tables sleep_tables_of(const struct night *night);

/* Three significant digits, or the whole number. */
struct number_text sleep_table_number(double value);

#endif
