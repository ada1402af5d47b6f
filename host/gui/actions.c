/* What the buttons, the menu and the keys do. */
#include "gui/file_dialog.h"
#include "gui/part.h"

#define KEY_ZOOM 2.0

static void record(struct part *part)
{
    model_start_or_stop(part->model);
}

static void on_file_chosen(void *model, const char *path)
{
    if (path)
        model_open(model, path);
}

static void open_file(struct part *part)
{
    g_autofree char *folder = document_folder(&part->model->document);
    file_dialog_show(part->frame, "Open a Recording", folder, NULL, on_file_chosen, part->model);
}

static void make_report(struct part *part)
{
    model_make_page(part->model, PAGE_REPORT);
}

static void make_hypnogram(struct part *part)
{
    model_make_page(part->model, PAGE_SLEEP);
}

static void open_speller(struct part *part)
{
    model_open_speller(part->model);
}

static void mark(struct part *part)
{
    live_mark(&part->model->live, "mark");
}

static void freeze(struct part *part)
{
    picture_switch_freeze(&part->model->picture);
}

static void switch_theme(struct part *part)
{
    display_switch_theme(&part->model->display);
}

static void quit(struct part *part)
{
    gtk_window_close(part->frame);
}

static void show_keys(struct part *part)
{
    static const char *const keys[][2] = {
        {"Ctrl+R", "Start or stop recording"},
        {"Space, 0 to 9", "Place a marker"},
        {"F", "Freeze, or go live"},
        {"+ and −, the wheel", "Zoom"},
        {"← and →, dragging", "Move in time"},
        {"Page Up, Page Down", "Move a whole span"},
        {"Home, End", "Go to the start or the end"},
        {"↑ and ↓, a click", "Choose the channel to analyse"},
        {"Ctrl+O", "Open a recording"},
        {"Ctrl+P, Ctrl+H", "Report, hypnogram"},
        {"Ctrl+E", "Type with the eyes"},
        {"Ctrl+T", "Light or dark"},
        {"Ctrl+Q", "Quit"},
    };
    GtkWidget *dialog = gtk_message_dialog_new(part->frame, GTK_DIALOG_MODAL, GTK_MESSAGE_OTHER,
                                               GTK_BUTTONS_CLOSE, "radioeeg " RADIOEEG_VERSION);
    gtk_message_dialog_format_secondary_text(GTK_MESSAGE_DIALOG(dialog),
                                             "Free software, and no medical device.");
    GtkGrid *grid = g_object_new(GTK_TYPE_GRID, "column-spacing", 18, "row-spacing", 5, NULL);
    for (int i = 0; i < 2 * (int)G_N_ELEMENTS(keys); i++)
        gtk_grid_attach(grid,
                        g_object_new(GTK_TYPE_LABEL, "label", keys[i / 2][i % 2], "xalign",
                                     i % 2 ? 0.0 : 1.0, NULL),
                        i % 2, i / 2, 1, 1);
    gtk_box_append(GTK_BOX(gtk_message_dialog_get_message_area(GTK_MESSAGE_DIALOG(dialog))),
                   GTK_WIDGET(grid));
    g_signal_connect(dialog, "response", G_CALLBACK(gtk_window_destroy), NULL);
    gtk_window_present(GTK_WINDOW(dialog));
}

enum when {
    ALWAYS,
    WHILE_RECORDING,
    WHILE_IDLE,
    WITH_RECORDING_OPEN,
};

static const struct action {
    const char *name, *key;
    void (*run)(struct part *part);
    enum when when;
} ACTIONS[] = {
    {"record", "<Control>r", record, ALWAYS},
    {"open", "<Control>o", open_file, WHILE_IDLE},
    {"report", "<Control>p", make_report, WITH_RECORDING_OPEN},
    {"sleep", "<Control>h", make_hypnogram, WITH_RECORDING_OPEN},
    {"speller", "<Control>e", open_speller, ALWAYS},
    {"mark", NULL, mark, WHILE_RECORDING},
    {"freeze", NULL, freeze, WHILE_RECORDING},
    {"theme", "<Control>t", switch_theme, ALWAYS},
    {"keys", "F1", show_keys, ALWAYS},
    {"quit", "<Control>q", quit, ALWAYS},
};

static bool move_by_key(struct picture *picture, guint key)
{
    static const struct {
        guint key;
        double spans;
    } moves[] = {{GDK_KEY_Left, -0.2},   {GDK_KEY_Right, 0.2},      {GDK_KEY_Page_Up, -1},
                 {GDK_KEY_Page_Down, 1}, {GDK_KEY_Home, -INFINITY}, {GDK_KEY_End, INFINITY}};
    for (size_t i = 0; i < G_N_ELEMENTS(moves); i++) {
        if (key == moves[i].key) {
            picture_move_by(picture, moves[i].spans);
            return true;
        }
    }
    if (key == GDK_KEY_Up || key == GDK_KEY_Down)
        picture_choose_channel(picture,
                               picture->dashboard.channel + (key == GDK_KEY_Up ? (size_t)-1 : 1));
    return key == GDK_KEY_Up || key == GDK_KEY_Down;
}

/* Plain keys come here first, so that space marks and can never press a focused Stop button. */
static gboolean on_key(struct part *part, guint key, G_GNUC_UNUSED guint code,
                       GdkModifierType modifiers)
{
    struct picture *picture = &part->model->picture;
    GtkWidget *focus = gtk_window_get_focus(part->frame);
    bool is_in_popup = focus && gtk_widget_get_native(focus) != GTK_NATIVE(part->frame);
    if (!picture->dashboard.tape || is_in_popup || modifiers & (GDK_CONTROL_MASK | GDK_ALT_MASK))
        return FALSE;
    gunichar letter = g_unichar_tolower(gdk_keyval_to_unicode(key));
    if (letter == ' ' && part->model->live.recorder)
        mark(part);
    else if (letter >= '0' && letter <= '9')
        live_mark(&part->model->live, (char[]){(char)letter, '\0'});
    else if (letter == 'f')
        freeze(part);
    else if (letter == '+' || letter == '=' || letter == '-')
        picture_zoom(picture,
                     picture->dashboard.view.span_s * (letter == '-' ? KEY_ZOOM : 1 / KEY_ZOOM),
                     0.5);
    else
        return move_by_key(picture, key);
    return TRUE;
}

static void update(struct part *part)
{
    GActionMap *map = G_ACTION_MAP(gtk_window_get_application(part->frame));
    bool is_recording = part->model->live.recorder != NULL;
    const bool allowed[] = {[ALWAYS] = true,
                            [WHILE_RECORDING] = is_recording,
                            [WHILE_IDLE] = !is_recording,
                            [WITH_RECORDING_OPEN] = model_can_make_page(part->model)};
    for (size_t i = 0; i < G_N_ELEMENTS(ACTIONS); i++)
        g_simple_action_set_enabled(
            G_SIMPLE_ACTION(g_action_map_lookup_action(map, ACTIONS[i].name)),
            allowed[ACTIONS[i].when]);
}

struct part *actions_new(struct model *model, GtkWindow *frame)
{
    struct part *part = part_new(sizeof *part, model, frame, update);
    GtkApplication *application = gtk_window_get_application(frame);
    for (size_t i = 0; i < G_N_ELEMENTS(ACTIONS); i++) {
        g_autoptr(GSimpleAction) action = g_simple_action_new(ACTIONS[i].name, NULL);
        g_autofree char *name = g_strconcat("app.", ACTIONS[i].name, NULL);
        g_signal_connect_swapped(action, "activate", G_CALLBACK(ACTIONS[i].run), part);
        g_action_map_add_action(G_ACTION_MAP(application), G_ACTION(action));
        gtk_application_set_accels_for_action(application, name,
                                              (const char *[]){ACTIONS[i].key, NULL});
    }
    GtkEventController *keys = gtk_event_controller_key_new();
    gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key), part);
    gtk_widget_add_controller(GTK_WIDGET(frame), keys);
    return part;
}
