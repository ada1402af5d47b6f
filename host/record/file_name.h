/* A new recording's name, from a pattern with date and time. */
#ifndef RECORD_FILE_NAME_H
#define RECORD_FILE_NAME_H

#include "base/error.h"

#define DEFAULT_PATTERN "eeg-%Y-%m-%d-%H%M%S.edf"

/*
 * Fills in %Y %m %d %H %M %S %% and {subject}, adds .edf if no format is named, and adds -2, -3
 * and so on until the name is free. Any of the texts may be NULL; the folder may start with ~/.
 */
char *file_name_from_pattern(const char *folder, const char *pattern, const char *subject,
                             GDateTime *time, GError **error);

/*
 * Such a name for now, in a folder that then exists. No other recorder gets it until it is
 * released, which also frees it. In these, `told` is an event list.
 */
char *file_name_claim(const char *folder, const char *pattern, const char *subject, GArray *told,
                      GError **error);
void file_name_release(char *path);

/* night.edf as night-DATE-TIME.edf, to suggest in a message. */
char *file_name_with_date(const char *path);

/* Creates the folder that the file belongs in, if it is missing. */
bool file_name_make_folder(const char *path, GArray *told, GError **error);

/* typed-DATE-TIME.txt, likewise. */
char *file_name_for_typed_text(const char *folder);

#endif
