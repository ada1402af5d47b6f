/* The file in view. A stored one is read on another thread. */
#ifndef WINDOW_DOCUMENT_H
#define WINDOW_DOCUMENT_H

#include "view/stored.h"

/* Zeros are a valid start. */
struct document {
    char *path;                    /* also of a recording that is under way */
    struct source_options options; /* what the user said of this file */
    struct stored_recording stored, loading;
    struct job *loader; /* NULL unless it is being read */
};

void document_close(struct document *document);

/* Reads it, or reads it again. What was read before stays until document_take_loaded(). */
void document_load(struct document *document, const struct filter_choice *filter);
bool document_is_loaded(const struct document *document);

/* The event list gets the reader's notices. */
bool document_take_loaded(struct document *document, GArray *notices, GError **error);

/* Where a dialog for files should start. */
char *document_folder(const struct document *document);

/* A name to suggest: that of the file, with `suffix` in place of its ending. */
char *document_name_with(const char *path, const char *suffix);

#endif
