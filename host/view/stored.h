/* A whole recording, read for viewing. */
#ifndef VIEW_STORED_H
#define VIEW_STORED_H

#include "analysis/summary.h"
#include "view/filtered_cache.h"
#include "view/job.h"

struct stored_recording {
    struct filter_choice filter; /* set this, then run stored_load() as a job */
    struct filtered_cache shown;
    struct summary summary;
    struct stream_info info; /* as at the end; the channels are the trace cache's */
    GArray *gaps;            /* when each begins, in seconds; close ones count as one */
};

void stored_clear(struct stored_recording *stored);
bool stored_load(struct job *job, struct source *source, void *stored, GError **error);

#endif
