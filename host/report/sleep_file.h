/* Nights as files. The name's ending chooses the format, and "-" is CSV on standard output. */
#ifndef REPORT_SLEEP_FILE_H
#define REPORT_SLEEP_FILE_H

#include "sleep/night.h"

enum sleep_file_kind {
    SLEEP_FILE_STAGES, /* .csv, .edf, .pdf, .png or .svg */
    SLEEP_FILE_EVENTS, /* .csv or .edf */
    SLEEP_FILE_NIGHTS, /* .csv, .pdf, .png or .svg */
};

/* Refuses, before the work is done, a name that saving would refuse. */
bool sleep_file_check_path(enum sleep_file_kind kind, const char *path, bool force, GError **error);

/* `reference` is somebody else's stages, or NULL. */
bool sleep_file_save(const struct night *night, const struct stage_list *reference,
                     const char *path, bool force, GError **error);
bool sleep_file_save_events(const struct night *night, const char *path, bool force,
                            GError **error);

/* Takes the rows of sleep/nights.h. */
bool sleep_file_save_nights(const GArray *nights, const char *path, bool force, GError **error);

#endif
