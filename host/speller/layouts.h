/* The speller's grid of characters. docs/speller.md describes a layout file. */
#ifndef SPELLER_LAYOUTS_H
#define SPELLER_LAYOUTS_H

#include "base/error.h"

#define LAYOUT_MAX_ROWS  12
#define LAYOUT_MAX_CELLS 13 /* in a row, including its BACK cell */

struct cell {
    enum {
        CELL_TEXT,
        CELL_DELETE,
        CELL_BACK
    } kind;
    char text[48], label[48];
};

struct speller_layout {
    struct cell cells[LAYOUT_MAX_ROWS][LAYOUT_MAX_CELLS];
    size_t lengths[LAYOUT_MAX_ROWS], rows;
};

/* "latin", "russian", either with "-frequency", or the path of a file. NULL is "latin". */
bool speller_layout_load(struct speller_layout *layout, const char *name, GError **error);

#endif
