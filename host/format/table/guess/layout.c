#include "format/table/guess/layout.h"

#include <string.h>

size_t layout_place_of(const struct layout *layout, const struct cell *cell, const bool *is_taken,
                       size_t from)
{
    for (size_t i = 0; i < layout->column_count; i++) {
        size_t at = (from + i) % layout->column_count;
        if (!is_taken[at] && g_str_equal(layout->columns[at].key, cell_key(cell)))
            return at;
    }
    return layout->column_count;
}

static void arrange_by_label(const struct layout *layout, struct cells *cells)
{
    G_STATIC_ASSERT(2 * LOOSE_MAX_COLUMNS + 2 < TABLE_MAX_COLUMNS);
    size_t count = cells->count, placed = 0;
    struct cell *found =
        memcpy(cells->at + LOOSE_MAX_COLUMNS + 1, cells->at, count * sizeof *found);
    bool is_taken[TABLE_MAX_COLUMNS];
    memset(is_taken, 0, layout->column_count);
    cells->count = 0;
    for (size_t i = 0, from = 0; i < count; i++) {
        size_t at = layout_place_of(layout, &found[i], is_taken, from);
        if (at == layout->column_count && found[i].kind == CELL_LEAD_OFF && i + 1 == count)
            at = cells->count;
        else if (at == layout->column_count || at > LOOSE_MAX_COLUMNS)
            continue;
        cells_put(cells, at, found[i]);
        is_taken[at] = true;
        from = at + 1;
        placed++;
    }
    cells->has_extras = placed < count && layout->has_labels && placed == layout->column_count;
    cells->has_unmatched_values |= placed < count && !cells->has_extras;
    cells_tally(cells);
}

void layout_split(const struct layout *layout, const char *line, struct cells *cells)
{
    cells_split(cells, line, layout->dialect);
    if (layout->dialect.separator == SEPARATOR_ANY)
        arrange_by_label(layout, cells);
    if (layout->preprocess) {
        layout->preprocess(cells);
        cells_tally(cells);
    }
}

bool layout_has_hint(const struct layout *layout, enum column_hint hint)
{
    for (size_t i = 0; i < layout->column_count; i++) {
        if (layout->columns[i].hint == hint)
            return true;
    }
    return false;
}

void layout_clear(struct layout *layout)
{
    g_free(layout->columns);
    g_free(layout->whole);
    g_free(layout->user_columns);
    *layout = (struct layout){0};
}
