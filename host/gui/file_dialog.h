/* Asking for the name of a file or a folder. */
#ifndef GUI_FILE_DIALOG_H
#define GUI_FILE_DIALOG_H

#include <gtk/gtk.h>

/* The path is NULL if the user gave none. */
typedef void file_chosen_fn(void *data, const char *path);

/* With a name to suggest it asks where to save; with NULL, what to open. */
void file_dialog_show(GtkWindow *parent, const char *title, const char *folder,
                      const char *suggestion, file_chosen_fn *on_chosen, void *data);

void folder_dialog_show(GtkWindow *parent, const char *title, const char *folder,
                        file_chosen_fn *on_chosen, void *data);

#endif
