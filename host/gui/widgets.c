#include "gui/widgets.h"

#include "base/text.h"

GtkBox *toolbar_new(void)
{
    GtkWidget *bar = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);
    gtk_widget_add_css_class(bar, "bar");
    return GTK_BOX(bar);
}

void toolbar_add(GtkBox *bar, const char *label, GtkWidget *control)
{
    GtkWidget *name = gtk_label_new_with_mnemonic(label);
    gtk_label_set_mnemonic_widget(GTK_LABEL(name), control);
    gtk_widget_add_css_class(name, "field");
    gtk_widget_set_margin_start(name, gtk_widget_get_first_child(GTK_WIDGET(bar)) ? 6 : 0);
    gtk_box_append(bar, name);
    gtk_box_append(bar, control);
}

void toolbar_add_space(GtkBox *bar)
{
    gtk_box_append(bar, g_object_new(GTK_TYPE_BOX, "hexpand", TRUE, NULL));
}

GtkWidget *action_button_new(const char *label, const char *action, const char *tooltip)
{
    return g_object_new(GTK_TYPE_BUTTON, "label", label, "action-name", action, "tooltip-text",
                        tooltip, "focus-on-click", FALSE, NULL);
}

void label_set(GtkWidget *label, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autofree char *line = text_to_one_line(text);
    if (!g_str_equal(line, gtk_label_get_text(GTK_LABEL(label))))
        gtk_label_set_text(GTK_LABEL(label), line);
}

void button_set_label(GtkWidget *button, const char *label)
{
    if (g_strcmp0(label, gtk_button_get_label(GTK_BUTTON(button))) != 0)
        gtk_button_set_label(GTK_BUTTON(button), label);
}

void widget_set_class(GtkWidget *widget, const char *name, bool is_on)
{
    if (is_on != gtk_widget_has_css_class(widget, name))
        (is_on ? gtk_widget_add_css_class : gtk_widget_remove_css_class)(widget, name);
}
