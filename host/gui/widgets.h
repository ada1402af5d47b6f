/* Small ways of making and updating widgets. */
#ifndef GUI_WIDGETS_H
#define GUI_WIDGETS_H

#include <gtk/gtk.h>
#include <stdbool.h>

GtkBox *toolbar_new(void);

/* Adds a label and its control. An underscore in the label marks its Alt key. */
void toolbar_add(GtkBox *bar, const char *label, GtkWidget *control);
void toolbar_add_space(GtkBox *bar);

GtkWidget *action_button_new(const char *label, const char *action, const char *tooltip);

/* These leave the widget alone when nothing changes, which spares a new layout. */
void label_set(GtkWidget *label, const char *format, ...) G_GNUC_PRINTF(2, 3);
void button_set_label(GtkWidget *button, const char *label);
void widget_set_class(GtkWidget *widget, const char *name, bool is_on);

#endif
