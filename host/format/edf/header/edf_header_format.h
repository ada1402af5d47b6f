/* Writing a header that the strictest reader accepts. */
#ifndef FORMAT_EDF_HEADER_EDF_HEADER_FORMAT_H
#define FORMAT_EDF_HEADER_EDF_HEADER_FORMAT_H

#include "format/edf/header/edf_header.h"

/* Strict EDF+C or BDF+C. */
void edf_header_format_fixed(const struct edf_header *header, uint8_t *bytes);
void edf_header_format_signals(const struct edf_header *header, uint8_t *bytes);

/* Is there room for all of the subject and the identity? */
bool edf_header_holds_identity(const struct edf_header *header);

/* The notes that have no place in the header, for an annotation in the first record; or NULL. */
char *edf_header_overflow_notes(const struct edf_header *header);

/* Could a live file's header hold the notes of the signals, however long the others grow? */
bool edf_header_holds_fills(const struct edf_header *header);

#endif
