#include "base/text.h"

#include <glib.h>
#include <string.h>

void text_copy(char *to, size_t size, const char *from)
{
    g_autofree char *valid = g_utf8_make_valid(from, -1);
    const char *end;
    g_utf8_validate(valid, (gssize)MIN(strlen(valid), size - 1), &end);
    g_strlcpy(to, valid, (size_t)(end - valid) + 1);
}

/* GLib's transliteration has no Cyrillic. These are the spellings of passports. */
static const char *spell_in_latin(gunichar letter)
{
    static const char *const russian[] = {
        "a", "b", "v", "g", "d", "e",  "zh", "z",  "i",  "i",    "k",  "l", "m", "n", "o",  "p",
        "r", "s", "t", "u", "f", "kh", "ts", "ch", "sh", "shch", "ie", "y", "",  "e", "iu", "ia"};
    if (letter >= 0x430 && letter <= 0x44F)
        return russian[letter - 0x430];
    switch (letter) {
    case 0x451:
        return "e";
    case 0xB5:
    case 0x3BC:
        return "u";
    case 0xB0:
        return "deg";
    default:
        return NULL;
    }
}

char *text_to_ascii(const char *text)
{
    g_autofree char *line = text_to_one_line(text);
    g_autoptr(GString) latin = g_string_new("");
    for (const char *at = line; *at; at = g_utf8_next_char(at)) {
        gunichar letter = g_utf8_get_char(at);
        const char *spelling = spell_in_latin(g_unichar_tolower(letter));
        size_t start = latin->len;
        if (spelling)
            g_string_append(latin, spelling);
        else
            g_string_append_unichar(latin, letter);
        if (g_unichar_isupper(letter))
            latin->str[start] = g_ascii_toupper(latin->str[start]);
    }
    return g_str_to_ascii(latin->str, "C");
}

char *text_to_one_line(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    GString *line = g_string_new("");
    for (const char *at = valid; *at; at = g_utf8_next_char(at)) {
        gunichar letter = g_utf8_get_char(at);
        g_string_append_unichar(line, g_unichar_iscntrl(letter) ? ' ' : letter);
    }
    return g_string_free(line, FALSE);
}

bool path_has_ending(const char *path, const char *ending)
{
    const char *dot = strrchr(path, '.');
    return dot && g_ascii_strcasecmp(dot, ending) == 0;
}
