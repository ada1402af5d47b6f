/* A staged recording as a file. `reference` is somebody else's stages, or NULL. */
#ifndef REPORT_SLEEP_FILE_H
#define REPORT_SLEEP_FILE_H

#include "sleep/stager.h"

/* Refuses, before the work is done, a name that sleep_file_save() would refuse. */
bool sleep_file_check_path(const char *path, bool force, GError **error);

/* By the name's ending: .csv, .edf, .pdf, .png or .svg; "-" is CSV on standard output. */
bool sleep_file_save(const struct sleep_result *result, const struct stage_list *reference,
                     const char *path, bool force, GError **error);

#endif
