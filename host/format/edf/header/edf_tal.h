/* Time-stamped annotation lists, the contents of an EDF+ annotation signal. */
#ifndef FORMAT_EDF_HEADER_EDF_TAL_H
#define FORMAT_EDF_HEADER_EDF_TAL_H

#include "base/stream.h"

/* Appends one, with its closing zero. An empty text makes the time stamp that starts a record. */
void tal_put(GString *area, double onset_s, double duration_s, const char *text);

/* The time stamp at the start of a record's first annotation signal. */
bool tal_parse_record_time(const uint8_t *area, size_t size, double *onset_s);

/* Adds the annotations to an event list. Returns false if some were damaged and left out. */
bool tal_parse(const uint8_t *area, size_t size, GArray *events);

/* The bytes in use, with the last list's closing zero. */
size_t tal_used_size(const uint8_t *area, size_t size);

#endif
