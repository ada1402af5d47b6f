/* A file that models append to without caring for errors, and the main loop writes out. */
#ifndef SIM_OUTPUT_SPOOL_H
#define SIM_OUTPUT_SPOOL_H

#include "os/outfile.h"

/* All zero is a file that nobody asked for: `text` is NULL, and every call succeeds. */
struct spool {
    struct outfile *file;
    GString *text;
};

/* The path may be NULL. */
bool spool_open(struct spool *spool, const char *path, bool force, GError **error);

/* Writes the text once there is enough of it. */
bool spool_drain(struct spool *spool, GError **error);

/* Without this, closing leaves no file. */
bool spool_finish(struct spool *spool, GError **error);
void spool_close(struct spool *spool);

#endif
