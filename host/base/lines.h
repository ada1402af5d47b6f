/* Where lines end: at LF, CR LF or CR. format/common/infile.h reads a file's lines by this rule. */
#ifndef BASE_LINES_H
#define BASE_LINES_H

#include <stdbool.h>
#include <stddef.h>

/* The bytes before the first line ending, or `length` if there is none. */
size_t line_length(const void *bytes, size_t length);
bool line_has_ending(const void *bytes, size_t length);

/* The lines without their endings, for g_strfreev(). A final ending starts no further line. */
char **lines_split(const char *text);

#endif
