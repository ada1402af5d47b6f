#include "window/pointer.h"

#define DRAG_PIXELS 4  /* a hand moves a little during a click */
#define GRIP_WIDTH  30 /* of a note's label; its line can be gripped anywhere */
#define GRIP_HEIGHT 16

void pointer_hover(struct picture *picture, double x, double y)
{
    struct dashboard *dashboard = &picture->dashboard;
    bool had_pointer = dashboard->has_pointer;
    dashboard->has_pointer = lanes_find(dashboard, x, y) != NULL;
    dashboard->pointer_x = x;
    dashboard->pointer_y = y;
    if (had_pointer || dashboard->has_pointer)
        picture_redraw(picture);
}

static int find_note(const struct dashboard *dashboard, double x, double y)
{
    const GArray *notes = dashboard->overview.notes;
    double top = dashboard->lanes[0].box.y;
    double reach = y >= top && y < top + GRIP_HEIGHT ? GRIP_WIDTH : DRAG_PIXELS;
    for (int i = notes ? (int)notes->len - 1 : -1; i >= 0; i--) {
        double beyond = x - plot_x_of(dashboard->lanes_box, dashboard->view,
                                      g_array_index(notes, struct event, i).onset_s);
        if (beyond >= -DRAG_PIXELS && beyond <= reach)
            return i;
    }
    return -1;
}

static void go_to_overview(struct picture *picture, double x)
{
    struct box box = picture->dashboard.overview.box;
    picture_go_to(picture, (x - box.x) / box.width * picture_last_s(picture));
}

void pointer_press(struct pointer *pointer, struct reviewing *reviewing, double x, double y,
                   bool moves_view)
{
    struct picture *picture = reviewing->picture;
    struct dashboard *dashboard = &picture->dashboard;
    const struct drawn_lane *lane = lanes_find(dashboard, x, y);
    *pointer = (struct pointer){.from_x = x, .from_s = dashboard->view.start_s};
    editor_end_gesture(&reviewing->editor);
    if (dashboard->has_overview && box_contains(dashboard->overview.box, x, y)) {
        pointer->drag = DRAG_OVERVIEW;
        go_to_overview(picture, x);
    }
    if (!lane)
        return;
    pointer->lane = *lane;
    if (moves_view || picture->is_live) {
        pointer->drag = DRAG_VIEW;
    } else if ((pointer->note = find_note(dashboard, x, y)) >= 0) {
        pointer->drag = DRAG_NOTE;
        pointer->from_s =
            g_array_index(dashboard->overview.notes, struct event, pointer->note).onset_s;
    } else {
        pointer->drag = DRAG_MEASURE;
        dashboard->cursor_s = lanes_time_at(dashboard, x);
        dashboard->selection = (struct trace_selection){
            false, lane->channel, {dashboard->cursor_s}, {lane_value_at(lane, y)}};
    }
    picture_choose_channel(picture, lane->channel);
}

void pointer_drag(struct pointer *pointer, struct reviewing *reviewing, double x, double y)
{
    struct picture *picture = reviewing->picture;
    struct dashboard *dashboard = &picture->dashboard;
    pointer->has_moved |= fabs(x - pointer->from_x) > DRAG_PIXELS;
    if (!pointer->has_moved || !dashboard->traces)
        return;
    double moved_s = (x - pointer->from_x) / dashboard->lanes_box.width * dashboard->view.span_s;
    if (pointer->drag == DRAG_VIEW) {
        picture_move_to(picture, pointer->from_s - moved_s);
    } else if (pointer->drag == DRAG_OVERVIEW) {
        go_to_overview(picture, x);
    } else if (pointer->drag == DRAG_MEASURE) {
        dashboard->selection.is_set = true;
        dashboard->selection.time_s[1] = lanes_time_at(dashboard, x);
        dashboard->selection.value[1] = lane_value_at(&pointer->lane, y);
        picture_redraw(picture);
    } else if (pointer->drag == DRAG_NOTE && reviewing->is_open &&
               pointer->note < (int)reviewing->editor.review.notes->len) {
        pointer->note =
            editor_move_note(&reviewing->editor, pointer->note,
                             CLAMP(pointer->from_s + moved_s, 0, picture_last_s(picture)));
        reviewing_refresh(reviewing);
    }
}
