/* The patient and recording fields of a header, to and from the subfields of EDF+. */
#ifndef FORMAT_EDF_HEADER_EDF_IDENTITY_H
#define FORMAT_EDF_HEADER_EDF_IDENTITY_H

#include "base/stream.h"

#define EDF_IDENTITY_SIZE 81 /* of either field as a string */
#define EDF_OUR_NAME      "radioeeg"
#define EDF_NOTES_NAME    EDF_OUR_NAME "3" /* with the version of the notes that follow it */
#define EDF_MONTHS        "JANFEBMARAPRMAYJUNJULAUGSEPOCTNOVDEC"

/* "02-MAR-2002" as day, month and year. A month in another language leaves date[1] as it was. */
bool edf_parse_long_date(const char *text, int date[3]);

/* Free text becomes the subject, or the recording's remarks. */
void edf_parse_patient(const char *field, bool is_plus, char subject[EDF_IDENTITY_SIZE],
                       struct identity *identity);
void edf_parse_recording(const char *field, struct identity *identity);

/* These return false if something had to be shortened. */
bool edf_format_patient(char field[EDF_IDENTITY_SIZE], const char *subject,
                        const struct identity *identity);
bool edf_format_recording(char field[EDF_IDENTITY_SIZE], const char *long_date,
                          const struct identity *identity);

#endif
