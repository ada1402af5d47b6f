/* The list of keys, with the version. */
#ifndef GUI_KEY_HELP_H
#define GUI_KEY_HELP_H

#include <gtk/gtk.h>

void key_help_show(GtkWindow *parent);

#endif
