/* Saving the selected stretch, or the stages and notes, on another thread. */
#ifndef WINDOW_EXPORTS_H
#define WINDOW_EXPORTS_H

#include "view/export_job.h"
#include "view/viewport.h"
#include "window/document.h"
#include "window/message.h"

/* Zeros are a valid start. */
struct exports {
    struct job *job; /* NULL unless one is under way */
    struct export export;
};

/* Each takes over the event list. */
void exports_save_stretch(struct exports *exports, const struct document *document,
                          struct viewport stretch, GArray *notes, const char *path,
                          bool replaces_other);
void exports_save_annotations(struct exports *exports, const struct document *document,
                              GArray *annotations, const char *path);

void exports_tick(struct exports *exports, struct message *message);
void exports_clear(struct exports *exports);

#endif
