#include "gui/drop_down.h"

#include "gui/widgets.h"

/* With a number of characters it is the button's label, which may shorten; else a list's. */
static void make_label(G_GNUC_UNUSED GtkListItemFactory *factory, GtkListItem *item,
                       void *characters)
{
    gtk_list_item_set_child(
        item, g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "ellipsize",
                           characters ? PANGO_ELLIPSIZE_MIDDLE : PANGO_ELLIPSIZE_NONE,
                           "max-width-chars", characters ? GPOINTER_TO_INT(characters) : -1, NULL));
}

static void fill_label(G_GNUC_UNUSED GtkListItemFactory *factory, GtkListItem *item,
                       const struct drop_down *list)
{
    gboolean is_available =
        !list || choice_is_available(list->choice, gtk_list_item_get_position(item));
    label_set(gtk_list_item_get_child(item), "%s",
              gtk_string_object_get_string(gtk_list_item_get_item(item)));
    gtk_widget_set_sensitive(gtk_list_item_get_child(item), is_available);
    gtk_list_item_set_activatable(item, is_available);
}

static GtkListItemFactory *label_factory_new(int characters, struct drop_down *list)
{
    GtkListItemFactory *factory = gtk_signal_list_item_factory_new();
    g_signal_connect(factory, "setup", G_CALLBACK(make_label), GINT_TO_POINTER(characters));
    g_signal_connect(factory, "bind", G_CALLBACK(fill_label), list);
    return factory;
}

static void on_selected(struct drop_down *list)
{
    guint item = gtk_drop_down_get_selected(GTK_DROP_DOWN(list->widget));
    if (!list->is_updating && item != GTK_INVALID_LIST_POSITION)
        list->on_chosen(list, item);
}

void drop_down_init(struct drop_down *list, int characters, chosen_fn *on_chosen, void *data)
{
    g_autoptr(GtkListItemFactory) button = label_factory_new(characters, NULL),
                                  items = label_factory_new(0, list);
    *list = (struct drop_down){
        g_object_new(GTK_TYPE_DROP_DOWN, "factory", button, "list-factory", items, NULL), on_chosen,
        .data = data};
    g_signal_connect_swapped(list->widget, "notify::selected", G_CALLBACK(on_selected), list);
}

void drop_down_show(struct drop_down *list, const struct choice *choice)
{
    list->is_updating = true;
    list->choice = choice;
    if (list->revision != choice->revision) {
        g_autoptr(GtkStringList) items = gtk_string_list_new((const char *const *)choice->labels);
        gtk_drop_down_set_model(GTK_DROP_DOWN(list->widget), G_LIST_MODEL(items));
        list->revision = choice->revision;
    }
    gtk_drop_down_set_selected(GTK_DROP_DOWN(list->widget), choice->chosen);
    list->is_updating = false;
}
