#include "gui/file_dialog.h"

struct request {
    file_chosen_fn *on_chosen;
    void *data;
};

static void on_response(GtkNativeDialog *dialog, int response, struct request *request)
{
    g_autoptr(GFile) file = gtk_file_chooser_get_file(GTK_FILE_CHOOSER(dialog));
    request->on_chosen(request->data,
                       response == GTK_RESPONSE_ACCEPT && file ? g_file_peek_path(file) : NULL);
    g_free(request);
    g_object_unref(dialog);
}

static void show(GtkWindow *parent, const char *title, GtkFileChooserAction action,
                 const char *folder, const char *suggestion, file_chosen_fn *on_chosen, void *data)
{
    GtkFileChooserNative *dialog = gtk_file_chooser_native_new(title, parent, action, NULL, NULL);
    g_autoptr(GFile) start = g_file_new_for_path(folder);
    gtk_file_chooser_set_current_folder(GTK_FILE_CHOOSER(dialog), start, NULL);
    if (suggestion)
        gtk_file_chooser_set_current_name(GTK_FILE_CHOOSER(dialog), suggestion);
    gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(dialog), TRUE);
    struct request *request = g_new(struct request, 1);
    *request = (struct request){on_chosen, data};
    g_signal_connect(dialog, "response", G_CALLBACK(on_response), request);
    gtk_native_dialog_show(GTK_NATIVE_DIALOG(dialog));
}

void file_dialog_show(GtkWindow *parent, const char *title, const char *folder,
                      const char *suggestion, file_chosen_fn *on_chosen, void *data)
{
    show(parent, title, suggestion ? GTK_FILE_CHOOSER_ACTION_SAVE : GTK_FILE_CHOOSER_ACTION_OPEN,
         folder, suggestion, on_chosen, data);
}

void folder_dialog_show(GtkWindow *parent, const char *title, const char *folder,
                        file_chosen_fn *on_chosen, void *data)
{
    show(parent, title, GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER, folder, NULL, on_chosen, data);
}
