/* Keys as a window's shortcuts see them: by their Latin letters, whatever the layout. */
#ifndef GUI_KEYS_H
#define GUI_KEYS_H

#include <gtk/gtk.h>
#include <stdbool.h>

/* Letters come in lower case. Returns whether it took the key. */
typedef bool key_fn(void *data, guint key, GdkModifierType modifiers);

/* It hears each key before any widget does. Alt with a letter reaches its label in any layout. */
void keys_listen(GtkWindow *window, key_fn *on_key, void *data);

#endif
