/* Word wrap for text on a terminal. */
#ifndef BASE_WORD_WRAP_H
#define BASE_WORD_WRAP_H

#include <stddef.h>

/*
 * The label, a space and the UTF-8 text, broken at spaces into lines of up to `width` characters.
 * Later lines start under the first word. A word is never split, and no newline ends the result.
 */
char *word_wrap(const char *label, const char *text, size_t width);

#endif
