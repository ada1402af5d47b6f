/* Text that is not UTF-8: which encoding it has, and how it becomes UTF-8. */
#ifndef BASE_ENCODING_H
#define BASE_ENCODING_H

#include <stddef.h>
#include <stdint.h>

/*
 * What to take a text for if it is not valid UTF-8. Where no guess is wanted, as on the way out,
 * g_utf8_make_valid() marks the bad bytes instead.
 */
enum encoding_fallback {
    FALLBACK_WINDOWS,     /* code page 1251 or 1252, whichever its letters suggest */
    FALLBACK_LATIN1,      /* all of it; no byte is lost, so a caller can still tell what it was */
    FALLBACK_LATIN1_BYTES /* only the invalid bytes, for a text put together from several sources */
};

/* A copy in valid UTF-8. */
char *encoding_to_utf8(const char *text, enum encoding_fallback fallback);

/* How many bytes belong to no UTF-8 character. NULs count too. */
size_t encoding_count_invalid(const char *bytes, size_t length);

#define ENCODING_DETECT_BYTES 8 /* four ASCII letters in UTF-16 */

/*
 * The iconv name of UTF-16 or UTF-32 if a file starts so, else NULL. Also gives the length of its
 * byte-order mark, which UTF-8 may have too.
 */
const char *encoding_detect_wide(const uint8_t *bytes, size_t length, size_t *mark_length);

#endif
