/*
 * The scanning speller: rows light up in turn, then the cells of the chosen row. It knows nothing
 * of signals or screens, and its only clock is the time that it is given, which never goes back.
 */
#ifndef SPELLER_SPELLER_H
#define SPELLER_SPELLER_H

#include <stdint.h>

#include "speller/layouts.h"

#define SPELLER_HISTORY 8 /* highlights kept, since a blink is detected after its highlight */
#define SPELLER_NO_CELL SIZE_MAX

/* What is lit: a whole row, or one cell of it. */
struct highlight {
    size_t row, cell;
    double since_s;
};

struct scan {
    struct highlight lit[SPELLER_HISTORY]; /* the present one first, back to the last choice */
    size_t lit_count;
    double next_step_s;
};

struct speller {
    struct speller_layout layout;
    double step_s;
    GString *text;
    unsigned edits; /* counts changes of the text */
    bool in_standby, is_paused;

    struct scan scan, scan_before; /* the second is as it was before the last choice */

    GString *text_before; /* before the last edit, while that can be undone */
    double edited_s;
};

void speller_init(struct speller *speller, const struct speller_layout *layout, double step_s);
void speller_clear(struct speller *speller);
void speller_advance(struct speller *speller, double now_s);

/* Chooses what was lit at meant_s, a little before now. */
void speller_choose(struct speller *speller, double meant_s, double now_s);

/* Takes back the last call of speller_choose(), and chooses by a better guess of the time. */
void speller_choose_again(struct speller *speller, double meant_s, double now_s);

/* Takes back the last choice, if it changed the text at since_s or later. */
void speller_undo(struct speller *speller, double since_s);

/* Standby starts again from the rows; a pause keeps the chosen row. */
void speller_set_standby(struct speller *speller, bool in_standby, double now_s);
void speller_set_paused(struct speller *speller, bool is_paused, double now_s);

static inline bool speller_is_scanning(const struct speller *speller)
{
    return !speller->in_standby && !speller->is_paused;
}

static inline bool speller_is_lit(const struct speller *speller, size_t row, size_t cell)
{
    struct highlight lit = speller->scan.lit[0];
    return speller_is_scanning(speller) && row == lit.row &&
           (lit.cell == SPELLER_NO_CELL || lit.cell == cell);
}

#endif
