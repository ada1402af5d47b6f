/* The speller's window. It follows the main window's recording, or else is for practice. */
#include "base/number.h"
#include "gui/widgets.h"
#include "gui/window.h"
#include "plot/speller_view.h"
#include "record/file_name.h"
#include "speller/typing_desk.h"

static const char *const LAYOUTS[] = {"latin", "latin-frequency", "russian", "russian-frequency",
                                      NULL};
static const char *const LAYOUT_LABELS[] = {"Latin A to Z", "Latin by frequency", "Russian А to Я",
                                            "Russian by frequency", NULL};
static const char *const SELECTIONS[] = {"blink", "double", "strong", NULL};
static const char *const SELECTION_LABELS[] = {"Blink", "Double blink", "Strong blink", NULL};

struct speller_window {
    GtkWindow *frame;
    GtkWidget *area, *calibrate, *news;
    GtkDropDown *layout, *selection;
    struct typing_desk desk;
    char *path;
    int beeped_step;
};

void speller_window_restart(struct window *window)
{
    struct speller_window *speller = window->speller;
    if (!speller)
        return;
    struct typing_options *options = &speller->desk.options;
    const char *step = settings_get(window->settings, "window", "speller-step");
    options->layout = settings_get(window->settings, "window", "speller-layout");
    options->selection = settings_get(window->settings, "window", "speller-select");
    if (!step || !number_parse(step, &options->step_s))
        options->step_s = TYPING_USUAL_STEP_S;
    typing_desk_restart(&speller->desk,
                        window->live.recorder ? tape_info(window->live.scope.raw) : NULL);
    gtk_widget_set_sensitive(speller->calibrate, window->live.recorder != NULL);
    gtk_widget_grab_focus(speller->area);
}

static void change(struct window *window, const char *key, const char *value)
{
    settings_set(window->settings, "window", key, value);
    speller_window_restart(window);
}

static void on_layout(struct window *window)
{
    guint chosen = gtk_drop_down_get_selected(window->speller->layout);
    change(window, "speller-layout",
           LAYOUTS[chosen] ? LAYOUTS[chosen]
                           : g_object_get_data(G_OBJECT(window->speller->layout), "file"));
}

static void on_selection(struct window *window)
{
    guint chosen = gtk_drop_down_get_selected(window->speller->selection);
    if (chosen != window->speller->desk.typing->selection)
        change(window, "speller-select", SELECTIONS[chosen]);
}

static void on_step(struct window *window, GtkSpinButton *step)
{
    change(window, "speller-step", number_short(gtk_spin_button_get_value(step), 1).text);
}

static void on_calibrate(struct speller_window *speller)
{
    speller->beeped_step = 0;
    if (speller->desk.guide)
        typing_desk_restart(&speller->desk, speller->desk.rejoin.info);
    else
        typing_desk_calibrate(&speller->desk);
}

static void on_copy(struct speller_window *speller)
{
    gdk_clipboard_set_text(gtk_widget_get_clipboard(speller->area),
                           speller->desk.typing->speller.text->str);
    label_set(speller->news, "Copied.");
}

static gboolean on_key(struct speller_window *speller, guint key, G_GNUC_UNUSED guint code,
                       GdkModifierType modifiers)
{
    if (key == GDK_KEY_space)
        typing_desk_press(&speller->desk);
    else if (key == GDK_KEY_c && modifiers & GDK_CONTROL_MASK)
        on_copy(speller);
    else if (key == GDK_KEY_F11)
        g_object_set(speller->frame, "fullscreened", !gtk_window_is_fullscreen(speller->frame),
                     NULL);
    else
        return FALSE;
    return TRUE;
}

static void draw(G_GNUC_UNUSED GtkDrawingArea *area, cairo_t *cairo, int width, int height,
                 void *data)
{
    const struct typing_desk *desk = data;
    if (desk->guide)
        plot_guide_prompt(cairo, width, height, calibration_guide_prompt(desk->guide));
    else
        plot_speller(cairo, width, height, desk->typing);
}

void speller_window_add(struct window *window, const struct block *block)
{
    if (window->speller)
        typing_desk_add(&window->speller->desk, block);
}

void speller_window_tick(struct window *window)
{
    struct speller_window *speller = window->speller;
    if (!speller)
        return;
    struct typing_desk *desk = &speller->desk;
    typing_desk_tick(desk, window->live.status.progress.now_s);
    int step = desk->guide ? calibration_guide_prompt(desk->guide).step : 0;
    if (step != speller->beeped_step)
        gtk_widget_error_bell(speller->area);
    speller->beeped_step = step;
    g_autofree char *news = g_steal_pointer(&desk->news);
    if (news)
        label_set(speller->news, "%s", news);
    gtk_drop_down_set_selected(speller->selection, desk->typing->selection);
    button_set_label(speller->calibrate, desk->guide ? "_Cancel" : "_Calibrate");
    gtk_widget_queue_draw(speller->area);
}

gboolean speller_window_close(struct window *window)
{
    struct speller_window *speller = g_steal_pointer(&window->speller);
    if (speller) {
        gtk_window_destroy(speller->frame);
        typing_desk_clear(&speller->desk);
        g_free(speller->desk.news);
        g_free(speller->path);
        g_free(speller);
    }
    return TRUE;
}

/* A layout file, named in the settings, is one more item. */
static GtkDropDown *layout_choice_new(const char *remembered)
{
    GtkDropDown *choice = narrow_drop_down_new(20);
    const char *labels[G_N_ELEMENTS(LAYOUTS) + 1] = {NULL};
    guint selected = 0;
    memcpy(labels, LAYOUT_LABELS, sizeof LAYOUT_LABELS);
    while (remembered && LAYOUTS[selected] && !g_str_equal(LAYOUTS[selected], remembered))
        selected++;
    labels[selected] = LAYOUTS[selected] ? labels[selected] : remembered;
    g_object_set_data(G_OBJECT(choice), "file", (char *)remembered);
    drop_down_set_items(choice, labels, selected);
    return choice;
}

static GtkWidget *button_new(const char *label, GCallback on_click, void *data)
{
    GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "label", label, "use-underline", TRUE,
                                     "focus-on-click", FALSE, NULL);
    g_signal_connect_swapped(button, "clicked", on_click, data);
    return button;
}

static GtkWidget *controls_new(struct window *window)
{
    struct speller_window *speller = window->speller;
    GtkWidget *step = gtk_spin_button_new_with_range(0.3, 10, 0.1);
    gtk_spin_button_set_value(GTK_SPIN_BUTTON(step), speller->desk.options.step_s);
    speller->layout = layout_choice_new(speller->desk.options.layout);
    speller->selection = narrow_drop_down_new(14);
    drop_down_set_items(speller->selection, SELECTION_LABELS, speller->desk.typing->selection);
    g_signal_connect_swapped(speller->layout, "notify::selected", G_CALLBACK(on_layout), window);
    g_signal_connect_swapped(speller->selection, "notify::selected", G_CALLBACK(on_selection),
                             window);
    g_signal_connect_swapped(step, "value-changed", G_CALLBACK(on_step), window);

    GtkBox *bar = toolbar_new();
    toolbar_add(bar, "_Layout", GTK_WIDGET(speller->layout));
    toolbar_add(bar, "Choose _by", GTK_WIDGET(speller->selection));
    toolbar_add(bar, "_Seconds a step", step);
    toolbar_add_space(bar);
    gtk_box_append(bar, speller->calibrate);
    gtk_box_append(bar, button_new("C_opy", G_CALLBACK(on_copy), speller));
    return GTK_WIDGET(bar);
}

void speller_window_open(struct window *window)
{
    if (window->speller) {
        gtk_window_present(window->speller->frame);
        return;
    }
    struct speller_window *speller = window->speller = g_new0(struct speller_window, 1);
    speller->desk.options.path = speller->path =
        file_name_for_typed_text(settings_get(window->settings, "record", "folder"));
    speller->area = g_object_new(GTK_TYPE_DRAWING_AREA, "vexpand", TRUE, "focusable", TRUE, NULL);
    speller->calibrate = button_new("_Calibrate", G_CALLBACK(on_calibrate), speller);
    gtk_widget_set_tooltip_text(
        speller->calibrate, "Learn your closed eyes and strong blink; needs a running recording");
    speller->news = g_object_new(GTK_TYPE_LABEL, "wrap", TRUE, "xalign", 0.0, "css-classes",
                                 (const char *[]){"bar", NULL}, NULL);
    label_set(
        speller->news,
        "The text is saved to %s as you type. Space stands in for a blink; F11 fills the screen.",
        speller->path);
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(speller->area), draw, &speller->desk, NULL);
    speller_window_restart(window);

    GtkBox *box = GTK_BOX(gtk_box_new(GTK_ORIENTATION_VERTICAL, 0));
    gtk_box_append(box, controls_new(window));
    gtk_box_append(box, speller->area);
    gtk_box_append(box, speller->news);
    speller->frame = g_object_new(GTK_TYPE_WINDOW, "title", "Speller", "child", box, "focus-widget",
                                  speller->area, "default-width",
                                  gtk_widget_get_width(GTK_WIDGET(window->frame)), "default-height",
                                  gtk_widget_get_height(GTK_WIDGET(window->frame)), NULL);
    GtkEventController *keys = gtk_event_controller_key_new();
    gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key), speller);
    gtk_widget_add_controller(GTK_WIDGET(speller->frame), keys);
    g_signal_connect_swapped(speller->frame, "close-request", G_CALLBACK(speller_window_close),
                             window);
    gtk_window_present(speller->frame);
}
