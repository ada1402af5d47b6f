/* All of a recording's outputs. It goes on while one file does or, with no files, one listener. */
#ifndef RECORD_OUTPUTS_H
#define RECORD_OUTPUTS_H

#include "record/plan.h"

struct outputs;

/* In each of these, what the user should hear goes into the event list. */
struct outputs *outputs_open(const struct plan *plan, const struct stream_info *info, GArray *told,
                             GError **error);

/* False when the last has gone. */
bool outputs_put(struct outputs *outputs, const struct block *block, const struct stream_info *info,
                 struct source_progress progress, GArray *told);

/* With no samples, no file is left. The error is that of the first file that failed, if any did. */
bool outputs_finish(struct outputs *outputs, bool has_samples, GArray *told, GError **error);
void outputs_free(struct outputs *outputs);

/* The first file, by the name that it really has; NULL if there is none. */
const char *outputs_file(const struct outputs *outputs);

/* NULL unless a disk has stalled. The text lasts for good. */
const char *outputs_alarm(const struct outputs *outputs);

#endif
