/* A background task that reads a stored recording. It tells its progress, and can be cancelled. */
#ifndef VIEW_JOB_H
#define VIEW_JOB_H

#include "source/source.h"

struct job;

/* Runs on the job's thread, and reads the source with job_read_all(). */
typedef bool job_fn(struct job *job, struct source *source, void *data, GError **error);
typedef bool job_block_fn(void *data, struct block *block, GError **error);

/* With NULL options the file is not opened, and the work gets no source. */
struct job *job_start(const char *path, const struct source_options *options, job_fn *work,
                      void *data);
bool job_read_all(struct job *job, struct source *source, job_block_fn *take, void *data,
                  GError **error);

const char *job_path(const struct job *job);
bool job_is_done(const struct job *job);
double job_fraction(const struct job *job);

/* Cancels the job unless it is done, and frees it. The event list gets the source's notices. */
bool job_finish(struct job *job, GArray *notices, GError **error);

#endif
