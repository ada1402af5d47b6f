/* A drop-down list that shows one of the model's choices. */
#ifndef GUI_DROP_DOWN_H
#define GUI_DROP_DOWN_H

#include <gtk/gtk.h>
#include <stdbool.h>

#include "window/choice.h"

struct drop_down;
typedef void chosen_fn(struct drop_down *list, guint item);

struct drop_down {
    GtkWidget *widget;
    chosen_fn *on_chosen; /* only when the user chooses */
    void *data;

    const struct choice *choice;
    unsigned revision;
    bool is_updating;
};

/* Its button stays as narrow as `characters`, however long its items are. */
void drop_down_init(struct drop_down *list, int characters, chosen_fn *on_chosen, void *data);
void drop_down_show(struct drop_down *list, const struct choice *choice);

#endif
