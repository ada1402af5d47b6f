/* Users' text on its way into fixed fields and onto terminals. */
#ifndef BASE_TEXT_H
#define BASE_TEXT_H

#include <stdbool.h>
#include <stddef.h>

/* Copies valid UTF-8, cut between characters if it does not fit. */
void text_copy(char *to, size_t size, const char *from);

/* Printable ASCII. Accents are dropped and Cyrillic is transliterated; the rest becomes ?. */
char *text_to_ascii(const char *text);

/* Valid UTF-8 with control characters turned into spaces. */
char *text_to_one_line(const char *text);

/* Such as ".edf", in either case. */
bool path_has_ending(const char *path, const char *ending);

#endif
