#include "base/word_wrap.h"

#include <glib.h>

char *word_wrap(const char *label, const char *text, size_t width)
{
    g_auto(GStrv) words = g_strsplit(text, " ", -1);
    GString *lines = g_string_new(label);
    size_t indent = (size_t)g_utf8_strlen(label, -1), column = indent;
    for (size_t i = 0; words[i]; i++) {
        size_t length = 1 + (size_t)g_utf8_strlen(words[i], -1);
        if (i > 0 && column + length > width) {
            g_string_append_printf(lines, "\n%*s", (int)indent, "");
            column = indent;
        }
        g_string_append_printf(lines, " %s", words[i]);
        column += length;
    }
    return g_string_free(lines, FALSE);
}
