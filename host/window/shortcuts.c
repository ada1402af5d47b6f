#include "window/shortcuts.h"

#define KEY_ZOOM    2.0
#define ARROW_SPANS 0.2 /* the share of the view that an arrow key moves it by */
#define KEY_ESCAPE  0x1B

/* Where the key is in the text, or -1. */
static int place_in(const char *keys, gunichar key)
{
    const char *found = key > 0 && key < 0x80 ? strchr(keys, (int)key) : NULL;
    return found ? (int)(found - keys) : -1;
}

static bool move(struct picture *picture, gunichar key, bool has_shift)
{
    double arrow = picture_shows_one_epoch(picture) && !has_shift ? 1 : ARROW_SPANS;
    if (key == KEY_LEFT || key == KEY_RIGHT)
        picture_move_by(picture, key == KEY_LEFT ? -arrow : arrow);
    else if (key == KEY_PAGE_UP || key == KEY_PAGE_DOWN)
        picture_move_by(picture, key == KEY_PAGE_UP ? -1 : 1);
    else if (key == KEY_HOME || key == KEY_END)
        picture_move_by(picture, key == KEY_HOME ? -INFINITY : INFINITY);
    else if (key == KEY_UP || key == KEY_DOWN)
        picture_step_channel(picture, key == KEY_UP ? -1 : 1);
    else if (place_in("+=-", key) >= 0)
        picture_zoom(picture,
                     picture->dashboard.view.span_s * (key == '-' ? KEY_ZOOM : 1 / KEY_ZOOM), 0.5);
    else
        return false;
    return true;
}

static bool press_live(struct model *model, gunichar key)
{
    if (key == ' ' || place_in("0123456789", key) >= 0)
        live_mark(&model->live, key == ' ' ? "mark" : (char[]){(char)key, '\0'});
    else if (key == 'f')
        picture_toggle_freeze(&model->picture);
    else
        return false;
    return true;
}

static bool press_review(struct reviewing *reviewing, gunichar key, bool has_shift)
{
    struct picture *picture = reviewing->picture;
    /* Both rows are in the order of enum stage. The second is for the number pad. */
    int stage = MAX(place_in("w123r\x7F", key), place_in("01235\b", key));
    int jump = place_in("cmslgd", key), direction = has_shift ? -1 : 1;
    if (stage >= 0)
        reviewing_score(reviewing, (enum stage)stage);
    else if (jump >= 0 || key == 'j')
        reviewing_jump(reviewing, key == 'j' ? reviewing->jump.chosen : (enum jump_kind)jump,
                       direction);
    else if (key == 'e')
        picture_show_current_epoch(picture);
    else if (key == 'a')
        picture_zoom(picture, INFINITY, 0);
    else if (key == 'n')
        reviewing_add_note(reviewing);
    else if (key == KEY_ESCAPE)
        picture_drop_selection(picture);
    else
        return false;
    return true;
}

bool shortcuts_press(struct model *model, gunichar key, bool has_control, bool has_shift)
{
    struct reviewing *reviewing = &model->reviewing;
    if (key == KEY_ESCAPE && model->message.text) {
        message_dismiss(&model->message);
        return true;
    }
    if (!model->picture.dashboard.traces)
        return false;
    if (has_control) {
        bool is_undo = reviewing->is_open && (key == 'z' || key == 'y');
        if (is_undo)
            reviewing_undo(reviewing, key == 'y' || has_shift);
        return is_undo;
    }
    return move(&model->picture, key, has_shift) ||
           (model->live.recorder && press_live(model, key)) ||
           (reviewing->is_open && press_review(reviewing, key, has_shift));
}
