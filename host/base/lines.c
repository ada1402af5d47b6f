#include "base/lines.h"

#include <glib.h>
#include <string.h>

/* Short, or a text with only one kind of ending would be searched to its end for the other. */
#define SEARCH_BYTES 256

size_t line_length(const void *bytes, size_t length)
{
    const char *text = bytes;
    for (size_t at = 0; at < length; at += SEARCH_BYTES) {
        size_t step = MIN(SEARCH_BYTES, length - at);
        const char *lf = memchr(text + at, '\n', step);
        const char *cr = memchr(text + at, '\r', lf ? (size_t)(lf - text) - at : step);
        if (cr || lf)
            return (size_t)((cr ? cr : lf) - text);
    }
    return length;
}

bool line_has_ending(const void *bytes, size_t length)
{
    return line_length(bytes, length) < length;
}

char **lines_split(const char *text)
{
    GPtrArray *lines = g_ptr_array_new();
    for (const char *end = text + strlen(text); text < end;) {
        size_t length = line_length(text, (size_t)(end - text));
        g_ptr_array_add(lines, g_strndup(text, length));
        text += length;
        text += *text == '\r';
        text += *text == '\n';
    }
    g_ptr_array_add(lines, NULL);
    return (char **)g_ptr_array_free(lines, FALSE);
}
