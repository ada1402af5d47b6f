/* A list to pick one item from. Its user shows it again whenever the revision has moved. */
#ifndef WINDOW_CHOICE_H
#define WINDOW_CHOICE_H

#include <glib.h>

/* Zeros are a valid start. */
struct choice {
    GStrv labels;
    guint chosen;
    unsigned revision; /* of the labels */
};

/* Takes over the labels. */
void choice_set(struct choice *choice, GStrv labels, guint chosen);
void choice_clear(struct choice *choice);

#endif
