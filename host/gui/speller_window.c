/* The speller's window, for as long as the model has the speller open. */
#include "gui/drop_down.h"
#include "gui/keys.h"
#include "gui/part.h"
#include "gui/widgets.h"
#include "plot/speller_view.h"

struct speller_window {
    struct part part;
    GtkWindow *window; /* NULL while closed */
    GtkWidget *area, *calibrate, *footnote;
    struct drop_down layout, selection;
    unsigned requests_seen, restarts_seen, bells_rung;
};

static void on_layout(struct drop_down *list, guint item)
{
    spelling_choose_layout(list->data, item);
}

static void on_selection(struct drop_down *list, guint item)
{
    spelling_choose_selection(list->data, item);
}

static void on_step(GtkSpinButton *step, struct spelling *spelling)
{
    spelling_set_step(spelling, gtk_spin_button_get_value(step));
}

static void on_calibrate(G_GNUC_UNUSED GtkWidget *button, struct spelling *spelling)
{
    spelling_toggle_calibration(spelling);
}

static void on_copy(G_GNUC_UNUSED GtkWidget *button, struct speller_window *speller)
{
    gdk_clipboard_set_text(gtk_widget_get_clipboard(speller->area),
                           spelling_copy(speller->part.model->spelling));
}

static gboolean on_close_request(struct speller_window *speller)
{
    gtk_window_destroy(g_steal_pointer(&speller->window));
    model_close_speller(speller->part.model);
    return TRUE;
}

static bool on_key(void *data, guint key, GdkModifierType modifiers)
{
    struct speller_window *speller = data;
    if (key == GDK_KEY_space)
        speller_session_press(&speller->part.model->spelling->session);
    else if (key == GDK_KEY_c && modifiers & GDK_CONTROL_MASK)
        on_copy(NULL, speller);
    else if (key == GDK_KEY_F11)
        g_object_set(speller->window, "fullscreened", !gtk_window_is_fullscreen(speller->window),
                     NULL);
    else
        return false;
    return true;
}

static void draw(G_GNUC_UNUSED GtkDrawingArea *area, cairo_t *cairo, int width, int height,
                 void *data)
{
    plot_speller_session(cairo, width, height, data);
}

static GtkWidget *controls_new(struct speller_window *speller, struct spelling *spelling)
{
    GtkWidget *step = gtk_spin_button_new_with_range(0.3, 10, 0.1);
    gtk_spin_button_set_value(GTK_SPIN_BUTTON(step), spelling->session.options.step_s);
    g_signal_connect(step, "value-changed", G_CALLBACK(on_step), spelling);
    drop_down_init(&speller->layout, 20, on_layout, spelling);
    drop_down_init(&speller->selection, 14, on_selection, spelling);
    speller->calibrate = button_new(
        "_Calibrate", "Learn your closed eyes and strong blink; needs a running recording",
        G_CALLBACK(on_calibrate), spelling);

    GtkBox *bar = toolbar_new();
    toolbar_add(bar, "_Layout", speller->layout.widget);
    toolbar_add(bar, "Choose _by", speller->selection.widget);
    toolbar_add(bar, "_Seconds a step", step);
    toolbar_add_space(bar);
    gtk_box_append(bar, speller->calibrate);
    gtk_box_append(bar, button_new("C_opy", NULL, G_CALLBACK(on_copy), speller));
    return GTK_WIDGET(bar);
}

static void open_window(struct speller_window *speller, struct spelling *spelling)
{
    *speller = (struct speller_window){.part = speller->part};
    speller->area = g_object_new(GTK_TYPE_DRAWING_AREA, "vexpand", TRUE, "focusable", TRUE, NULL);
    speller->footnote = g_object_new(GTK_TYPE_LABEL, "wrap", TRUE, "xalign", 0.0, "css-classes",
                                     (const char *[]){"bar", NULL}, NULL);
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(speller->area), draw, &spelling->session, NULL);

    GtkBox *box = GTK_BOX(gtk_box_new(GTK_ORIENTATION_VERTICAL, 0));
    gtk_box_append(box, controls_new(speller, spelling));
    gtk_box_append(box, speller->area);
    gtk_box_append(box, speller->footnote);
    GtkWidget *frame = GTK_WIDGET(speller->part.frame);
    speller->window = g_object_new(GTK_TYPE_WINDOW, "title", "Speller", "child", box,
                                   "default-width", gtk_widget_get_width(frame), "default-height",
                                   gtk_widget_get_height(frame), NULL);
    keys_listen(speller->window, on_key, speller);
    g_signal_connect_swapped(speller->window, "close-request", G_CALLBACK(on_close_request),
                             speller);
}

static void update(struct part *part)
{
    struct speller_window *speller = (struct speller_window *)part;
    struct spelling *spelling = part->model->spelling;
    if (!spelling)
        return;
    if (!speller->window)
        open_window(speller, spelling);
    drop_down_show(&speller->layout, &spelling->layout);
    drop_down_show(&speller->selection, &spelling->selection);
    gtk_widget_set_sensitive(speller->calibrate, spelling->info != NULL);
    button_set_label(speller->calibrate, spelling->session.guide ? "_Cancel" : "_Calibrate");
    g_autofree char *footnote = spelling_footnote(spelling);
    label_set(speller->footnote, "%s", footnote);
    gtk_widget_queue_draw(speller->area);
    if (count_has_moved(&speller->restarts_seen, spelling->restarts))
        gtk_widget_grab_focus(speller->area);
    if (count_has_moved(&speller->requests_seen, spelling->requests))
        gtk_window_present(speller->window);
    if (count_has_moved(&speller->bells_rung, spelling->session.bells))
        gtk_widget_error_bell(speller->area);
}

struct part *speller_window_new(struct model *model, GtkWindow *frame)
{
    return part_new(sizeof(struct speller_window), model, frame, update);
}
