/* Jobs that turn a stored recording into a page. */
#ifndef WINDOW_PAGE_JOB_H
#define WINDOW_PAGE_JOB_H

#include "sleep/scored_night.h"
#include "view/job.h"

/* The data of both. */
struct page_request {
    char *path; /* to write, or to replace */
    struct stage_files stages;
};

bool report_job(struct job *job, struct source *source, void *request, GError **error);
bool hypnogram_job(struct job *job, struct source *source, void *request, GError **error);

#endif
