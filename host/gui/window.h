/* Puts the parts together, and keeps them and the model up to date. */
#ifndef GUI_WINDOW_H
#define GUI_WINDOW_H

#include <gtk/gtk.h>

#include "window/model.h"

bool desktop_is_dark(void);

/* The application quits when the model has closed. */
void window_open(struct model *model, GtkApplication *application);

#endif
