/* A staged recording as files, text and JSON. `reference` is somebody else's stages, or NULL. */
#ifndef ANALYSIS_SLEEP_REPORT_H
#define ANALYSIS_SLEEP_REPORT_H

#include "analysis/sleep_stager.h"
#include "base/json.h"

/* Refuses, before the work is done, a name that sleep_report_save() would refuse. */
bool sleep_report_check_path(const char *path, bool force, GError **error);

/* By the name's ending: .csv, .edf, .pdf, .png or .svg; "-" is CSV on standard output. */
bool sleep_report_save(const struct sleep_result *result, const struct stage_list *reference,
                       const char *path, bool force, GError **error);

/* Lines for people, each with its ending. */
char *sleep_report_describe(const struct sleep_result *result, const struct stage_list *reference);

/* Adds a notice to an event list for each reason why epochs went unscored. */
void sleep_report_notices(const struct sleep_result *result, GArray *notices);

/* Adds keys to an open object. */
void sleep_report_put_json(const struct sleep_result *result, const struct stage_list *reference,
                           struct json *json);

#endif
