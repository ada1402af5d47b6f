/*
 * What we add to EDF+ so that our own files read back exactly. docs/formats.md gives the grammar.
 * Strict readers want every reserved field blank, so notes are text where text is allowed.
 */
#ifndef FORMAT_EDF_HEADER_EDF_NOTES_H
#define FORMAT_EDF_HEADER_EDF_NOTES_H

#include "format/edf/header/edf_header.h"

/* An annotation that starts so is a note, and no marker. */
#define EDF_NOTE      EDF_NOTES_NAME ","
#define EDF_NOTE_GOOD EDF_NOTE "good:" /* which samples under the gap before it are good */
#define EDF_NOTE_MORE EDF_NOTE "more:" /* a piece of a marker's text, which goes on */
#define EDF_NOTE_TEXT EDF_NOTE "text:" /* the last piece, or a text that looks like a note */

#define EDF_RATE_DIGITS 10

/* Each appends its notes, with a comma before every one. */
void edf_notes_put_recording(GString *notes, const struct edf_header *header, int rate_digits);
void edf_notes_put_signals(GString *notes, const struct edf_header *header);

/* Would the file read back differently without them? */
bool edf_notes_are_needed(const struct edf_header *header);

/* From the header's bytes, and the annotations of the first record as an event list. */
void edf_notes_read(struct edf_header *header, const uint8_t *bytes, const GArray *annotations);

/* What fills a channel's lost samples if it has no spare count. */
int32_t edf_count_nearest_zero(const struct channel *channel);

#endif
