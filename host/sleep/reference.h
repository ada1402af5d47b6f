/* Reads somebody else's stages: a CSV table, or EDF+ annotations as in a Sleep-EDF hypnogram. */
#ifndef SLEEP_REFERENCE_H
#define SLEEP_REFERENCE_H

#include "format/stages/stage_list.h"

/*
 * Each epoch takes the stage at its middle. `start_us` is the recording's start or 0, by which a
 * hypnogram with a start of its own is aligned. `notices` is an event list or NULL.
 */
bool sleep_reference_read(struct stage_list *list, const char *path, int64_t start_us,
                          GArray *notices, GError **error);

#endif
