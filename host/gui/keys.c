#include "gui/keys.h"

struct listener {
    GtkWindow *window;
    key_fn *on_key;
    void *data;
};

static bool is_latin_letter(guint key)
{
    return key >= GDK_KEY_a && key <= GDK_KEY_z;
}

/* The key's letter in another of the user's layouts; with none, where Russian ЙЦУКЕН has it. */
static guint latin_key(GdkDisplay *display, guint key, guint code)
{
    static const char russian[] = "фисвуапршолдьтщзйкыегмцчня"; /* on the keys A to Z */
    key = gdk_keyval_to_lower(key);
    gunichar letter = gdk_keyval_to_unicode(key);
    if (!g_unichar_isalpha(letter) || g_unichar_get_script(letter) == G_UNICODE_SCRIPT_LATIN)
        return key;
    g_autofree guint *keys = NULL;
    int count = 0;
    gdk_display_map_keycode(display, code, NULL, &keys, &count);
    for (int i = 0; i < count; i++) {
        if (is_latin_letter(keys[i]))
            return keys[i];
    }
    const char *found = g_utf8_strchr(russian, -1, letter);
    return found ? GDK_KEY_a + (guint)g_utf8_pointer_to_offset(russian, found) : key;
}

static bool activate_mnemonic(GtkWidget *widget, guint key)
{
    if (!gtk_widget_get_mapped(widget) || !gtk_widget_is_sensitive(widget))
        return false;
    if (GTK_IS_LABEL(widget) && gtk_label_get_mnemonic_keyval(GTK_LABEL(widget)) == key)
        return gtk_widget_mnemonic_activate(widget, FALSE);
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child;
         child = gtk_widget_get_next_sibling(child)) {
        if (activate_mnemonic(child, key))
            return true;
    }
    return false;
}

static gboolean on_pressed(struct listener *listener, guint key, guint code,
                           GdkModifierType modifiers)
{
    GtkWidget *window = GTK_WIDGET(listener->window);
    guint latin = latin_key(gtk_widget_get_display(window), key, code);
    if (modifiers & GDK_ALT_MASK)
        return latin != gdk_keyval_to_lower(key) && activate_mnemonic(window, latin);
    return listener->on_key(listener->data, latin, modifiers);
}

void keys_listen(GtkWindow *window, key_fn *on_key, void *data)
{
    struct listener *listener = g_new(struct listener, 1);
    *listener = (struct listener){window, on_key, data};
    GtkEventController *keys = gtk_event_controller_key_new();
    g_object_set_data_full(G_OBJECT(keys), "listener", listener, g_free);
    gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_pressed), listener);
    gtk_widget_add_controller(GTK_WIDGET(window), keys);
}
