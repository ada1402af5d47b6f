/* Shows each page that the model has made, in a window from which it can be saved. */
#include "gui/file_dialog.h"
#include "gui/keys.h"
#include "gui/part.h"
#include "gui/widgets.h"

struct page_windows {
    struct part part;
    GPtrArray *news; /* the label of each that is open */
};

struct saving {
    struct model *model;
    struct page *page;
};

static void on_name_chosen(void *data, const char *path)
{
    g_autofree struct saving *saving = data;
    if (path)
        pages_save(&saving->model->pages, saving->page, path);
    page_unref(saving->page);
}

static void on_save(GtkWidget *button, struct model *model)
{
    GtkWindow *frame = GTK_WINDOW(gtk_widget_get_root(button));
    struct saving *saving = g_new(struct saving, 1);
    *saving = (struct saving){model, page_ref(g_object_get_data(G_OBJECT(frame), "page"))};
    g_autofree char *folder = document_folder(&model->document);
    g_autofree char *name = page_usual_name(saving->page);
    file_dialog_show(frame, "Save as PDF, PNG or SVG", folder, name, on_name_chosen, saving);
}

static bool on_key(void *frame, guint key, G_GNUC_UNUSED GdkModifierType modifiers)
{
    if (key == GDK_KEY_Escape)
        gtk_window_close(frame);
    return key == GDK_KEY_Escape;
}

/* What came of saving is shown here, as the main window may be hidden behind. */
static GtkWidget *news_new(struct page_windows *windows, struct page *page)
{
    GtkWidget *news = sentence_new("", "doubt");
    gtk_widget_set_hexpand(news, TRUE);
    g_object_set_data(G_OBJECT(news), "page", page);
    g_ptr_array_add(windows->news, news);
    return news;
}

static gboolean on_close_request(GObject *frame, struct page_windows *windows)
{
    g_ptr_array_remove(windows->news, g_object_get_data(frame, "news"));
    return FALSE;
}

static void show_page(struct part *part, struct page *page)
{
    GtkWindow *parent = part->frame;
    GtkWindow *frame = g_object_new(GTK_TYPE_WINDOW, "title", page->title, "transient-for", parent,
                                    "destroy-with-parent", TRUE, NULL);
    int height = gtk_widget_get_height(GTK_WIDGET(parent));
    gtk_window_set_default_size(frame, (height - 44) * 1414 / 1000, height);
    g_object_set_data_full(G_OBJECT(frame), "page", page, page_unref);

    GtkWidget *save = gtk_button_new_with_mnemonic("_Save…"),
              *close = gtk_button_new_with_mnemonic("_Close");
    g_signal_connect(save, "clicked", G_CALLBACK(on_save), part->model);
    g_signal_connect_swapped(close, "clicked", G_CALLBACK(gtk_window_close), frame);
    GtkBox *bar = toolbar_new(), *box = GTK_BOX(gtk_box_new(GTK_ORIENTATION_VERTICAL, 0));
    struct page_windows *windows = (struct page_windows *)part;
    GtkWidget *news = news_new(windows, page);
    g_object_set_data(G_OBJECT(frame), "news", news);
    g_signal_connect(frame, "close-request", G_CALLBACK(on_close_request), windows);
    keys_listen(frame, on_key, frame);
    gtk_box_append(bar, news);
    gtk_box_append(bar, save);
    gtk_box_append(bar, close);
    g_autoptr(GdkTexture) texture = gdk_texture_new_from_bytes(page->png, NULL);
    gtk_box_append(box, g_object_new(GTK_TYPE_PICTURE, "paintable", texture, "vexpand", TRUE,
                                     "alternative-text", page->title, NULL));
    gtk_box_append(box, GTK_WIDGET(bar));
    gtk_window_set_child(frame, GTK_WIDGET(box));
    gtk_window_present(frame);
}

static void update(struct part *part)
{
    const GPtrArray *all = ((struct page_windows *)part)->news;
    if (part->model->pages.ready)
        show_page(part, g_steal_pointer(&part->model->pages.ready));
    for (guint i = 0; i < all->len; i++) {
        const struct page *page = g_object_get_data(all->pdata[i], "page");
        const struct message *message = &page->message;
        label_set(all->pdata[i], "%s", message->text ? message->text : "");
        widget_set_class(all->pdata[i], "poor", message->text && message->kind == MESSAGE_PROBLEM);
    }
}

struct part *page_window_new(struct model *model, GtkWindow *frame)
{
    struct page_windows *windows = part_new(sizeof *windows, model, frame, update);
    windows->news = g_ptr_array_new();
    return &windows->part;
}
