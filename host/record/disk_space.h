/* Checks that the disks have room for the whole recording. */
#ifndef RECORD_DISK_SPACE_H
#define RECORD_DISK_SPACE_H

#include "record/plan.h"

/* Adds a warning to the event list for each disk that the files and the capture would fill. */
void disk_space_check(const GPtrArray *paths, const struct plan *plan,
                      const struct stream_info *info, GArray *told);

#endif
