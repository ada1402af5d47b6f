/* A list to pick one item from. Its user shows it again whenever the revision has moved. */
#ifndef WINDOW_CHOICE_H
#define WINDOW_CHOICE_H

#include <glib.h>

/* Zeros are a valid start. */
struct choice {
    GStrv labels;
    guint chosen;
    guint32 unavailable; /* a bit for each of the first items that cannot apply now */
    unsigned revision;   /* of the labels, and of what is available */
};

/* Takes over the labels. */
void choice_set(struct choice *choice, GStrv labels, guint chosen);
void choice_set_unavailable(struct choice *choice, guint32 items);
gboolean choice_is_available(const struct choice *choice, guint item);
gboolean choice_has_alternative(const struct choice *choice);
void choice_clear(struct choice *choice);

#endif
