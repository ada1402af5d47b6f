/* Reads onset_s,duration_s,text, as written beside our own CSV. */
#ifndef FORMAT_TABLE_READ_MARKER_LIST_H
#define FORMAT_TABLE_READ_MARKER_LIST_H

#include "format/table/guess/layout.h"

struct marker_list;

/* Takes over the file. `zero_s` is the time in the list that becomes 0. */
struct marker_list *marker_list_new(struct infile *file, const struct layout *layout,
                                    double zero_s);

/* NAME.markers.csv for NAME.csv. With no such file, *list is NULL and that is no failure. */
bool marker_list_open_sidecar(struct marker_list **list, const char *path, double zero_s,
                              GError **error);
void marker_list_free(struct marker_list *list);

/* Adds some more annotations, up to the first that lies past `until_s`. */
bool marker_list_take(struct marker_list *list, double until_s, GArray *events, GError **error);
bool marker_list_has_ended(const struct marker_list *list);

#endif
