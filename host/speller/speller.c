#include "speller/speller.h"

#include <math.h>
#include <string.h>

#define LEAD_IN_S 0.5 /* the first item is lit longer, since the eyes must find it first */

static void start_scan(struct speller *speller, size_t row, size_t cell, double now_s)
{
    speller->scan.lit[0] = (struct highlight){row, cell, now_s};
    speller->scan.lit_count = 1;
    speller->scan.next_step_s = now_s + speller->step_s + LEAD_IN_S;
}

void speller_init(struct speller *speller, const struct speller_layout *layout, double step_s)
{
    *speller = (struct speller){.layout = *layout,
                                .step_s = step_s,
                                .text = g_string_new(""),
                                .text_before = g_string_new(""),
                                .edited_s = -INFINITY};
    start_scan(speller, 0, SPELLER_NO_CELL, 0);
}

void speller_clear(struct speller *speller)
{
    g_string_free(speller->text, TRUE);
    g_string_free(speller->text_before, TRUE);
}

/* A row whose cells all pass unchosen is left too. */
static struct highlight after(const struct speller *speller, struct highlight lit)
{
    if (lit.cell == SPELLER_NO_CELL)
        return (struct highlight){(lit.row + 1) % speller->layout.rows, SPELLER_NO_CELL,
                                  speller->scan.next_step_s};
    if (lit.cell + 1 < speller->layout.lengths[lit.row])
        return (struct highlight){lit.row, lit.cell + 1, speller->scan.next_step_s};
    return (struct highlight){0, SPELLER_NO_CELL, speller->scan.next_step_s};
}

void speller_advance(struct speller *speller, double now_s)
{
    for (; speller_is_scanning(speller) && speller->scan.next_step_s <= now_s;
         speller->scan.next_step_s += speller->step_s) {
        memmove(speller->scan.lit + 1, speller->scan.lit,
                sizeof speller->scan.lit - sizeof *speller->scan.lit);
        speller->scan.lit[0] = after(speller, speller->scan.lit[1]);
        speller->scan.lit_count = MIN(speller->scan.lit_count + 1, SPELLER_HISTORY);
    }
}

static void edit(struct speller *speller, const struct cell *cell, double now_s)
{
    GString *text = speller->text;
    g_string_assign(speller->text_before, text->str);
    speller->edited_s = now_s;
    speller->edits++;
    g_string_append(text, cell->text);
    if (cell->kind == CELL_DELETE && text->len > 0)
        g_string_truncate(text, (size_t)(g_utf8_prev_char(text->str + text->len) - text->str));
}

void speller_choose(struct speller *speller, double meant_s, double now_s)
{
    speller_advance(speller, now_s);
    speller->scan_before = speller->scan;
    speller->edited_s = -INFINITY;
    size_t at = 0;
    while (at < speller->scan.lit_count && speller->scan.lit[at].since_s > meant_s)
        at++;
    if (!speller_is_scanning(speller) || at == speller->scan.lit_count)
        return;

    struct highlight chosen = speller->scan.lit[at];
    bool is_row = chosen.cell == SPELLER_NO_CELL;
    if (!is_row && speller->layout.cells[chosen.row][chosen.cell].kind != CELL_BACK)
        edit(speller, &speller->layout.cells[chosen.row][chosen.cell], now_s);
    start_scan(speller, is_row ? chosen.row : 0, is_row ? 0 : SPELLER_NO_CELL, now_s);
}

void speller_undo(struct speller *speller, double since_s)
{
    if (isinf(speller->edited_s) || speller->edited_s < since_s)
        return;
    g_string_assign(speller->text, speller->text_before->str);
    speller->edited_s = -INFINITY;
    speller->edits++;
}

void speller_choose_again(struct speller *speller, double meant_s, double now_s)
{
    if (!speller_is_scanning(speller))
        return;
    speller_undo(speller, -INFINITY);
    speller->scan = speller->scan_before;
    speller_choose(speller, meant_s, now_s);
}

void speller_set_standby(struct speller *speller, bool in_standby, double now_s)
{
    if (in_standby != speller->in_standby)
        start_scan(speller, 0, SPELLER_NO_CELL, now_s);
    speller->in_standby = in_standby;
}

void speller_set_paused(struct speller *speller, bool is_paused, double now_s)
{
    bool is_in_row = speller->scan.lit[0].cell != SPELLER_NO_CELL;
    if (is_paused != speller->is_paused)
        start_scan(speller, is_in_row ? speller->scan.lit[0].row : 0,
                   is_in_row ? 0 : SPELLER_NO_CELL, now_s);
    speller->is_paused = is_paused;
}
