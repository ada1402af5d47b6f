/* Saving the selected stretch, or the stages and notes, on another thread. */
#ifndef WINDOW_EXPORTS_H
#define WINDOW_EXPORTS_H

#include "base/writer.h"
#include "view/viewport.h"
#include "window/document.h"
#include "window/message.h"

/* The ending of the path chooses the format, and a file there is replaced. */
struct export
{
    char *path;
    GArray *annotations; /* an event list, in the time of the whole recording */
    bool replaces_other; /* the user has agreed to lose what export_other_path() names */
    struct writer_report written;
};

/* The file of another name that an export to this one writes, as well or instead; or NULL. */
char *export_other_path(const char *path, const struct stream_info *info);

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
