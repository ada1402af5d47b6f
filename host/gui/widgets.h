/* Small ways of making and updating widgets. */
#ifndef GUI_WIDGETS_H
#define GUI_WIDGETS_H

#include <gtk/gtk.h>
#include <stdbool.h>

GtkBox *toolbar_new(void);

/* Adds a label and its control. An underscore in the label marks its Alt key. */
void toolbar_add(GtkBox *bar, const char *label, GtkWidget *control);
void toolbar_add_space(GtkBox *bar);

GtkWidget *button_new(const char *label, const char *tooltip, GCallback on_click, void *data);
GtkWidget *entry_new(int characters, const char *placeholder, const char *tooltip);
GtkWidget *sentence_new(const char *text, const char *style); /* wraps to the room that it gets */

/* A column beside the plots, with a list that scrolls. A new list replaces the old one. */
GtkBox *side_panel_new(GtkWidget **list_holder);
GtkGrid *side_panel_new_list(GtkWidget *list_holder, int row_spacing);

/* Which row or item a widget stands for. */
void widget_set_number(GtkWidget *widget, size_t number);
size_t widget_number(void *widget);

GtkWidget *action_button_new(const char *label, const char *action, const char *tooltip);

/* These leave the widget alone when nothing changes, which spares a new layout. */
void label_set(GtkWidget *label, const char *format, ...) G_GNUC_PRINTF(2, 3);
void button_set_label(GtkWidget *button, const char *label);
void widget_set_class(GtkWidget *widget, const char *name, bool is_on);

/* GTK scales widgets by whole numbers only. At 150 %, say, it scales text alone, by this. */
double text_scale(void);

#endif
