/*
 * Which recordings this user's windows have open. Each window holds a small file in the cache
 * folder, whose lock ends with the program, so a crash leaves no false claim.
 */
#ifndef WINDOW_PRESENCE_H
#define WINDOW_PRESENCE_H

#include <stdbool.h>

struct presence;

/* Where the cache cannot be written, other windows do not learn of this one. */
struct presence *presence_new(const char *recording, const char *review);
void presence_free(struct presence *presence);

/* Has another window the same recording open, or one that shares its review? */
bool presence_is_shared(const struct presence *presence);

#endif
