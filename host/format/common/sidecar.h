/* Files that belong to another and lie in its folder, such as its markers. */
#ifndef FORMAT_COMMON_SIDECAR_H
#define FORMAT_COMMON_SIDECAR_H

/*
 * Each gives the path of an ordinary file in the folder of `path`, or NULL if there is none. Case
 * counts only where it must, since such files often come from Windows.
 */

/* For a name that a file gives. Its folders are dropped and links are refused, so that it cannot
 * lead anywhere else. */
char *sidecar_named(const char *path, const char *name);

/* The name of `path`, with this in place of its last dot and what follows. */
char *sidecar_with_ending(const char *path, const char *ending);

#endif
