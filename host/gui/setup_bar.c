/* What to record and where, and the Start button. */
#include "base/number.h"
#include "gui/widgets.h"
#include "gui/window.h"
#include "os/port.h"
#include "record/file_name.h"
#include "wire/wire.h"

#define LIST_PORTS_US G_USEC_PER_SEC

static const char *const BAUDS[] = {"1200",  "9600",   "19200",  "38400",
                                    "57600", "115200", "230400", NULL};

struct setup_bar {
    GtkWidget *choices, *start, *rate;
    GtkDropDown *port, *device, *baud;
    GStrv ports; /* what each item of `port` stands for */
    int64_t listed_us;
    bool is_filling;
};

static const struct device *chosen_device(const struct window *window)
{
    return devices[gtk_drop_down_get_selected(window->setup_bar->device)];
}

const char *setup_bar_port(const struct window *window)
{
    const struct setup_bar *bar = window->setup_bar;
    return bar->ports[gtk_drop_down_get_selected(bar->port)];
}

static bool wants_simulator(struct window *window)
{
    return g_strcmp0(settings_get(window->settings, "window", "simulate"), "yes") == 0;
}

/* The remembered port stays listed while it is absent, so that nothing else is recorded instead. */
static void list_ports(struct window *window, bool even_if_same)
{
    struct setup_bar *bar = window->setup_bar;
    const char *remembered = settings_get(window->settings, "record", "port");
    g_autoptr(GArray) found = port_list();
    g_autoptr(GStrvBuilder) names = g_strv_builder_new(), labels = g_strv_builder_new();
    guint count = 0, selected = G_MAXUINT;
    for (; count < found->len; count++) {
        const struct port_entry *entry = &g_array_index(found, struct port_entry, count);
        g_autofree char *label = g_strdup_printf("%s  %s", entry->name, entry->description);
        g_strv_builder_add(names, entry->name);
        g_strv_builder_add(labels, label);
        if (remembered ? g_str_equal(entry->name, remembered)
                       : selected == G_MAXUINT && !entry->is_built_in)
            selected = count;
    }
    if (remembered && selected == G_MAXUINT) {
        g_autofree char *label = g_strconcat(
            remembered, g_file_test(remembered, G_FILE_TEST_EXISTS) ? "" : " (absent)", NULL);
        g_strv_builder_add(names, remembered);
        g_strv_builder_add(labels, label);
        selected = count++;
    }
    g_strv_builder_add(names, SIMULATED_PORT);
    g_strv_builder_add(labels, "Simulated device");

    g_auto(GStrv) items = g_strv_builder_end(labels);
    const char *const *shown = g_object_get_data(G_OBJECT(bar->port), "items");
    bar->listed_us = g_get_monotonic_time();
    if (!even_if_same && g_strv_equal((const char *const *)items, shown))
        return;
    g_strfreev(bar->ports);
    bar->ports = g_strv_builder_end(names);
    bar->is_filling = true;
    drop_down_set_items(bar->port, (const char *const *)items,
                        wants_simulator(window) ? count : MIN(selected, count));
    bar->is_filling = false;
    g_object_set_data_full(G_OBJECT(bar->port), "items", g_steal_pointer(&items),
                           (GDestroyNotify)g_strfreev);
}

static void remember_port(struct window *window, const char *port)
{
    bool is_simulated = g_str_equal(port, SIMULATED_PORT);
    settings_set(window->settings, "window", "simulate", is_simulated ? "yes" : "no");
    if (!is_simulated)
        settings_set(window->settings, "record", "port", port);
}

void setup_bar_choose_port(struct window *window, const char *port)
{
    remember_port(window, port);
    list_ports(window, true);
}

static void on_port(struct window *window)
{
    if (!window->setup_bar->is_filling)
        remember_port(window, setup_bar_port(window));
}

static void on_other_port(struct window *window, GtkEditable *entry)
{
    if (*gtk_editable_get_text(entry))
        setup_bar_choose_port(window, gtk_editable_get_text(entry));
}

static void on_rate(struct window *window, GtkEditable *entry)
{
    const char *text = gtk_editable_get_text(entry);
    bool is_rate = number_parse(text, &window->given.rate_hz) && window->given.rate_hz > 0;
    window->given.rate_hz = is_rate ? window->given.rate_hz : 0;
    widget_set_class(GTK_WIDGET(entry), "error", *text && !is_rate);
}

void setup_bar_set_rate(struct window *window, double rate_hz)
{
    gtk_editable_set_text(GTK_EDITABLE(window->setup_bar->rate),
                          rate_hz != 0 ? number_general(rate_hz).text : "");
}

static void on_baud(struct window *window)
{
    GtkDropDown *baud = window->setup_bar->baud;
    if (!window->setup_bar->is_filling)
        settings_set(window->settings, chosen_device(window)->name, "baud",
                     gtk_drop_down_get_selected(baud)
                         ? gtk_string_object_get_string(gtk_drop_down_get_selected_item(baud))
                         : "");
}

static void list_bauds(struct window *window)
{
    const char *wanted = settings_get(window->settings, chosen_device(window)->name, "baud");
    g_autofree char *usual = g_strdup_printf("Usual (%d)", chosen_device(window)->baud);
    const char *items[G_N_ELEMENTS(BAUDS) + 2] = {usual};
    guint selected = wanted ? G_N_ELEMENTS(BAUDS) : 0;
    for (guint i = 0; BAUDS[i]; i++) {
        items[i + 1] = BAUDS[i];
        selected = g_strcmp0(wanted, BAUDS[i]) == 0 ? i + 1 : selected;
    }
    items[selected] = wanted ? wanted : usual;
    window->setup_bar->is_filling = true;
    drop_down_set_items(window->setup_bar->baud, items, selected);
    window->setup_bar->is_filling = false;
}

static void on_device(struct window *window)
{
    settings_set(window->settings, "record", "device", chosen_device(window)->name);
    list_bauds(window);
}

static void list_devices(struct window *window)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    guint selected = 0;
    for (guint i = 0; devices[i]; i++) {
        g_ptr_array_add(names, (char *)devices[i]->description);
        if (g_strcmp0(devices[i]->name, settings_get(window->settings, "record", "device")) == 0)
            selected = i;
    }
    g_ptr_array_add(names, NULL);
    drop_down_set_items(window->setup_bar->device, (const char *const *)names->pdata, selected);
}

static void on_setting_typed(struct window *window, GtkEditable *entry)
{
    settings_set(window->settings, "record", gtk_widget_get_name(GTK_WIDGET(entry)),
                 gtk_editable_get_text(entry));
}

static GtkWidget *setting_entry_new(struct window *window, const char *key, const char *placeholder)
{
    const char *value = settings_get(window->settings, "record", key);
    GtkWidget *entry = g_object_new(GTK_TYPE_ENTRY, "name", key, "text", value ? value : "",
                                    "placeholder-text", placeholder, NULL);
    g_signal_connect_swapped(entry, "changed", G_CALLBACK(on_setting_typed), window);
    return entry;
}

static void add_row(GtkGrid *grid, int row, const char *label, GtkWidget *entry, const char *hint)
{
    gtk_editable_set_width_chars(GTK_EDITABLE(entry), 34);
    gtk_grid_attach(
        grid,
        g_object_new(GTK_TYPE_LABEL, "label", label, "xalign", 1.0, "mnemonic-widget", entry, NULL),
        0, 2 * row, 1, 1);
    gtk_grid_attach(grid, entry, 1, 2 * row, 1, 1);
    GtkWidget *help =
        g_object_new(GTK_TYPE_LABEL, "label", hint, "xalign", 0.0, "margin-bottom", 8, NULL);
    gtk_widget_add_css_class(help, "hint");
    gtk_grid_attach(grid, help, 1, 2 * row + 1, 1, 1);
}

static GtkWidget *options_button_new(struct window *window)
{
    GtkGrid *grid = g_object_new(GTK_TYPE_GRID, "column-spacing", 10, "row-spacing", 3, NULL);
    gtk_widget_add_css_class(GTK_WIDGET(grid), "bar");
    GtkWidget *other_port = gtk_entry_new();
    g_signal_connect_swapped(other_port, "activate", G_CALLBACK(on_other_port), window);
    g_autofree char *here = g_get_current_dir(), *shown_here = g_filename_display_name(here);
    add_row(grid, 0, "Subject", setting_entry_new(window, "subject", ""),
            "A name or code, kept in the file");
    add_row(grid, 1, "Folder", setting_entry_new(window, "folder", shown_here),
            "Each Start makes a new file there");
    add_row(grid, 2, "File name", setting_entry_new(window, "pattern", DEFAULT_PATTERN),
            "%Y %m %d %H %M %S and {subject} are filled in");
    add_row(grid, 3, "Other port", other_port, "Such as /dev/rfcomm0; Enter chooses it");
    window->setup_bar->rate = gtk_entry_new();
    g_signal_connect_swapped(window->setup_bar->rate, "changed", G_CALLBACK(on_rate), window);
    add_row(grid, 4, "Sample rate", window->setup_bar->rate,
            "In Hz, for a device or file that states none");
    return g_object_new(GTK_TYPE_MENU_BUTTON, "label", "_Options", "use-underline", TRUE,
                        "margin-start", 6, "popover",
                        g_object_new(GTK_TYPE_POPOVER, "child", grid, NULL), NULL);
}

GtkWidget *setup_bar_new(struct window *window)
{
    struct setup_bar *bar = window->setup_bar = g_new0(struct setup_bar, 1);
    bar->port = narrow_drop_down_new(24);
    bar->device = narrow_drop_down_new(18);
    bar->baud = narrow_drop_down_new(14);
    list_ports(window, true);
    list_devices(window);
    list_bauds(window);
    g_signal_connect_swapped(bar->port, "notify::selected", G_CALLBACK(on_port), window);
    g_signal_connect_swapped(bar->device, "notify::selected", G_CALLBACK(on_device), window);
    g_signal_connect_swapped(bar->baud, "notify::selected", G_CALLBACK(on_baud), window);

    bar->choices = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);
    toolbar_add(GTK_BOX(bar->choices), "_Port", GTK_WIDGET(bar->port));
    toolbar_add(GTK_BOX(bar->choices), "_Device", GTK_WIDGET(bar->device));
    toolbar_add(GTK_BOX(bar->choices), "Ba_ud", GTK_WIDGET(bar->baud));
    gtk_box_append(GTK_BOX(bar->choices), options_button_new(window));
    bar->start = action_button_new("Start", "app.record", "Start or stop recording (Ctrl+R)");
    gtk_widget_set_size_request(bar->start, 84, -1);
    gtk_widget_set_margin_end(bar->start, 8);

    GtkBox *box = toolbar_new();
    gtk_box_append(box, bar->start);
    gtk_box_append(box, bar->choices);
    toolbar_add_space(box);
    gtk_box_append(box, action_button_new("Speller", "app.speller", "Type with the eyes (Ctrl+E)"));
    gtk_box_append(box, action_button_new("Open…", "app.open", "Open a recording (Ctrl+O)"));
    gtk_box_append(box, actions_menu_button());
    return GTK_WIDGET(box);
}

void setup_bar_update(struct window *window)
{
    struct setup_bar *bar = window->setup_bar;
    bool is_recording = window->live.recorder != NULL;
    if (!is_recording && g_get_monotonic_time() - bar->listed_us > LIST_PORTS_US)
        list_ports(window, false);
    bool is_real = !g_str_equal(setup_bar_port(window), SIMULATED_PORT);
    gtk_widget_set_sensitive(bar->choices, !is_recording && !window->live.is_starting);
    gtk_widget_set_sensitive(GTK_WIDGET(bar->device), is_real);
    gtk_widget_set_sensitive(GTK_WIDGET(bar->baud), is_real);
    button_set_label(bar->start, is_recording ? "Stop" : "Start");
    widget_set_class(bar->start, "destructive-action", is_recording);
    widget_set_class(bar->start, "suggested-action", !is_recording);
}
