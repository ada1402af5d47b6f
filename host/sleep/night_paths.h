/* Which of the files and folders that a user names are recordings of nights. */
#ifndef SLEEP_NIGHT_PATHS_H
#define SLEEP_NIGHT_PATHS_H

#include "base/error.h"

#define MAX_NIGHTS 10000

/* Is it a table of nights that is wanted, rather than one night's stages? */
bool night_paths_are_several(const char *const *operands);

/*
 * In the order given, and each folder's files by name. Stage lists, markers, pages and the like are
 * left out, which a notice in the event list tells. A damaged recording stays in. NULL if none is
 * left.
 */
GStrv night_paths_find(const char *const *operands, GArray *notices, GError **error);

#endif
