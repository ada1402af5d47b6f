/* Jobs that write part of a stored recording, or what a user made of it, to a new file. */
#ifndef VIEW_EXPORT_JOB_H
#define VIEW_EXPORT_JOB_H

#include "base/writer.h"
#include "view/job.h"

/* The data of both. The ending of the path chooses the format, and a file there is replaced. */
struct export
{
    char *path;
    GArray *annotations; /* an event list, in the time of the whole recording */
    bool replaces_other; /* the user has agreed to lose what export_other_path() names */
    struct writer_report written;
};

/* The file of another name that an export to this one writes, as well or instead; or NULL. */
char *export_other_path(const char *path, const struct stream_info *info);

/* The stretch that the job's options choose, with those of the annotations that lie in it. */
bool export_stretch_job(struct job *job, struct source *source, void *export, GError **error);

/* The annotations alone. */
bool export_annotations_job(struct job *job, struct source *source, void *export, GError **error);

#endif
