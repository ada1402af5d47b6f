/* What each key does in the picture. */
#ifndef WINDOW_SHORTCUTS_H
#define WINDOW_SHORTCUTS_H

#include "window/model.h"

/* Keys that have no character, as private code points. */
enum {
    KEY_LEFT = 0xE000,
    KEY_RIGHT,
    KEY_UP,
    KEY_DOWN,
    KEY_PAGE_UP,
    KEY_PAGE_DOWN,
    KEY_HOME,
    KEY_END,
};

/* Letters are Latin, in lower case. Returns whether the key means anything now. */
bool shortcuts_press(struct model *model, gunichar key, bool has_control, bool has_shift);

#endif
