/* The plots, their scroll bar, and moving about with the mouse. */
#include "gui/part.h"
#include "gui/widgets.h"
#include "window/pointer.h"

#define WHEEL_ZOOM 1.3
#define WHEEL_PAN  0.1 /* of the span */

struct canvas_area {
    struct part part;
    struct picture *picture;
    GtkWidget *area, *scroll_bar;
    GtkAdjustment *position;
    struct pointer pointer;
    unsigned focus_requests_seen;
    bool is_updating, is_dark;
};

static void show_picture(void *data)
{
    struct canvas_area *canvas = data;
    const struct dashboard *dashboard = &canvas->picture->dashboard;
    bool can_scroll = dashboard->traces && !dashboard->follows_live;
    gtk_widget_set_visible(canvas->scroll_bar, can_scroll);
    gtk_widget_queue_draw(canvas->area);
    if (!can_scroll)
        return;
    struct viewport view = dashboard->view;
    double first_s = picture_first_s(canvas->picture);
    canvas->is_updating = true;
    gtk_adjustment_configure(canvas->position, view.start_s, first_s,
                             fmax(picture_last_s(canvas->picture), first_s + view.span_s),
                             WHEEL_PAN * view.span_s, view.span_s, view.span_s);
    canvas->is_updating = false;
}

static void update(struct part *part)
{
    struct canvas_area *canvas = (struct canvas_area *)part;
    if (count_has_moved(&canvas->focus_requests_seen, canvas->picture->focus_requests))
        gtk_widget_grab_focus(canvas->area);
    if (canvas->is_dark != part->model->display.is_dark || canvas->picture->dashboard.is_draft)
        gtk_widget_queue_draw(canvas->area);
    canvas->is_dark = part->model->display.is_dark;
}

static void draw(G_GNUC_UNUSED GtkDrawingArea *area, cairo_t *cairo, int width, int height,
                 void *data)
{
    struct canvas_area *canvas = data;
    double scale = text_scale();
    cairo_scale(cairo, scale, scale);
    dashboard_draw(&canvas->picture->dashboard, cairo, canvas->is_dark ? &DARK_THEME : &LIGHT_THEME,
                   width / scale, height / scale);
}

static gboolean on_wheel(GtkEventController *wheel, double dx, double dy,
                         struct canvas_area *canvas)
{
    const struct dashboard *dashboard = &canvas->picture->dashboard;
    struct box lanes = dashboard->lanes_box;
    if (!dashboard->traces)
        return FALSE;
    if (dx != 0 || gtk_event_controller_get_current_event_state(wheel) & GDK_SHIFT_MASK)
        picture_move_by(canvas->picture, (dx + dy) * WHEEL_PAN);
    else
        picture_zoom(canvas->picture, dashboard->view.span_s * pow(WHEEL_ZOOM, dy),
                     fmax(0, fmin((dashboard->pointer_x - lanes.x) / lanes.width, 1)));
    return TRUE;
}

static void on_motion(struct picture *picture, double x, double y)
{
    pointer_hover(picture, x / text_scale(), y / text_scale());
}

static void on_leave(struct picture *picture)
{
    pointer_hover(picture, NAN, NAN);
}

static void on_press(GtkEventController *drag, double x, double y, struct canvas_area *canvas)
{
    bool moves_view =
        gtk_gesture_single_get_current_button(GTK_GESTURE_SINGLE(drag)) != GDK_BUTTON_PRIMARY ||
        gtk_event_controller_get_current_event_state(drag) & GDK_SHIFT_MASK;
    pointer_press(&canvas->pointer, &canvas->part.model->reviewing, x / text_scale(),
                  y / text_scale(), moves_view);
    gtk_widget_grab_focus(canvas->area);
}

static void on_drag(GtkGestureDrag *drag, double dx, double dy, struct canvas_area *canvas)
{
    double x, y;
    gtk_gesture_drag_get_start_point(drag, &x, &y);
    pointer_drag(&canvas->pointer, &canvas->part.model->reviewing, (x + dx) / text_scale(),
                 (y + dy) / text_scale());
}

static void on_scroll_bar(struct canvas_area *canvas)
{
    if (!canvas->is_updating)
        picture_move_to(canvas->picture, gtk_adjustment_get_value(canvas->position));
}

static void listen_to_mouse(struct canvas_area *canvas, GtkWidget *area)
{
    GtkEventController *wheel =
        gtk_event_controller_scroll_new(GTK_EVENT_CONTROLLER_SCROLL_BOTH_AXES);
    GtkEventController *motion = gtk_event_controller_motion_new();
    GtkGesture *drag = gtk_gesture_drag_new();
    g_signal_connect(wheel, "scroll", G_CALLBACK(on_wheel), canvas);
    g_signal_connect_swapped(motion, "motion", G_CALLBACK(on_motion), canvas->picture);
    g_signal_connect_swapped(motion, "leave", G_CALLBACK(on_leave), canvas->picture);
    gtk_gesture_single_set_button(GTK_GESTURE_SINGLE(drag), 0);
    g_signal_connect(drag, "drag-begin", G_CALLBACK(on_press), canvas);
    g_signal_connect(drag, "drag-update", G_CALLBACK(on_drag), canvas);
    gtk_widget_add_controller(area, wheel);
    gtk_widget_add_controller(area, motion);
    gtk_widget_add_controller(area, GTK_EVENT_CONTROLLER(drag));
}

struct part *canvas_area_new(struct model *model, GtkWindow *frame)
{
    struct canvas_area *canvas = part_new(sizeof *canvas, model, frame, update);
    canvas->picture = &model->picture;
    canvas->area = g_object_new(GTK_TYPE_DRAWING_AREA, "vexpand", TRUE, "focusable", TRUE,
                                "content-height", 340, NULL);
    gtk_accessible_update_property(GTK_ACCESSIBLE(canvas->area), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                   "Signal plots", -1);
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(canvas->area), draw, canvas, NULL);
    listen_to_mouse(canvas, canvas->area);
    canvas->position = gtk_adjustment_new(0, 0, 1, 0, 0, 1);
    g_signal_connect_swapped(canvas->position, "value-changed", G_CALLBACK(on_scroll_bar), canvas);
    canvas->scroll_bar = gtk_scrollbar_new(GTK_ORIENTATION_HORIZONTAL, canvas->position);

    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    gtk_box_append(GTK_BOX(box), canvas->area);
    gtk_box_append(GTK_BOX(box), canvas->scroll_bar);
    canvas->part.widget = box;
    model->picture.on_change = show_picture;
    model->picture.data = canvas;
    show_picture(canvas);
    return &canvas->part;
}
