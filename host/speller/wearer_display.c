#include "speller/wearer_display.h"

static const enum gesture GESTURES[] = {[SELECT_BY_BLINK] = GESTURE_BLINK,
                                        [SELECT_BY_DOUBLE_BLINK] = GESTURE_DOUBLE_BLINK,
                                        [SELECT_BY_STRONG_BLINK] = GESTURE_HARD_BLINK};

void show_wearer_typing(struct wearer *wearer, const struct typing *typing)
{
    if (!wearer)
        return;
    const struct speller *speller = &typing->speller;
    struct display_key keys[LAYOUT_MAX_ROWS * LAYOUT_MAX_CELLS];
    size_t count = 0;
    for (size_t row = 0; row < speller->layout.rows; row++) {
        for (size_t i = 0; i < speller->layout.lengths[row]; i++) {
            const struct cell *cell = &speller->layout.cells[row][i];
            keys[count++] = (struct display_key){cell->text, cell->kind == CELL_DELETE,
                                                 speller_is_lit(speller, row, i)};
        }
    }
    wearer_see(wearer,
               &(struct display_state){.asks = typing->is_held ? ASKS_TO_WATCH : ASKS_TO_TYPE,
                                       .gesture = GESTURES[typing->selection],
                                       .offers_standby = typing->eyes != NULL,
                                       .typed = speller->text->str,
                                       .keys = keys,
                                       .key_count = count});
}

void show_wearer_prompt(struct wearer *wearer, struct guide_prompt prompt)
{
    if (wearer)
        wearer_see(wearer, &(struct display_state){
                               .asks = prompt.task == GUIDE_CLOSE_EYES     ? ASKS_TO_CLOSE_EYES
                                       : prompt.task == GUIDE_BLINK_ON_CUE ? ASKS_TO_BLINK_ON_CUE
                                                                           : ASKS_TO_WATCH,
                               .is_cue = prompt.is_cue});
}
