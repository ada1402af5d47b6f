#include "format/brainvision_text.h"

#include <string.h>

#include "base/encoding.h"
#include "base/text.h"

#define FIRST_LINE_SIZE 256

/* Writers differ in the spaces, and put words such as "Core" or "V-Amp" in between. */
enum brainvision_part brainvision_part_of(const uint8_t *bytes, size_t length)
{
    char letters[FIRST_LINE_SIZE + 1] = "";
    for (size_t i = 0, count = 0; i < MIN(length, FIRST_LINE_SIZE); i++) {
        if (count > 0 && (bytes[i] == '\n' || bytes[i] == '\r'))
            break;
        if (g_ascii_isalpha(bytes[i]))
            letters[count++] = g_ascii_tolower((char)bytes[i]);
    }
    if (!g_str_has_prefix(letters, "brainvision"))
        return BRAINVISION_NONE;
    if (strstr(letters, "headerfile"))
        return BRAINVISION_HEADER;
    return strstr(letters, "markerfile") ? BRAINVISION_MARKERS : BRAINVISION_NONE;
}

/*
 * Codepage= is not consulted: "ANSI" names no particular code page, and files that were edited
 * often keep a line that is no longer true. Valid UTF-8 is hardly ever anything else.
 */
static bool take_line(const char *raw, char **section, brainvision_entry_fn *take, void *data,
                      GError **error)
{
    g_autofree char *decoded = encoding_to_utf8(raw, FALLBACK_WINDOWS);
    g_autofree char *line = g_strstrip(text_to_one_line(decoded));
    char *equals = strchr(line, '=');
    if (*line == '[') {
        g_free(*section);
        *section = g_ascii_strdown(line + 1, (gssize)strcspn(line + 1, "]"));
    }
    if (*line == '[' || *line == ';' || !equals)
        return true;
    g_autofree char *key = g_strchomp(g_ascii_strdown(line, equals - line));
    return take(data, *section, key, g_strchug(equals + 1), error);
}

bool brainvision_read_entries(struct infile *file, brainvision_entry_fn *take, void *data,
                              GError **error)
{
    g_autofree char *section = g_strdup("");
    GError *problem = NULL;
    bool ok = infile_begin_text(file, error);
    for (const char *line;
         ok && !g_str_equal(section, "comment") && (line = infile_line(file, &problem));)
        ok = take_line(line, &section, take, data, error);
    return ok && !pass_on(problem, error);
}

char **brainvision_split(const char *value, size_t wanted)
{
    g_auto(GStrv) parts = g_strsplit(value, ",", (int)wanted + 1);
    char **fields = g_new0(char *, wanted + 1);
    for (size_t i = 0, count = g_strv_length(parts); i < wanted; i++) {
        g_auto(GStrv) pieces = g_strsplit(i < count ? parts[i] : "", "\\1", -1);
        fields[i] = g_strstrip(g_strjoinv(",", pieces));
    }
    return fields;
}
