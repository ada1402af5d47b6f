#include "base/encoding.h"

#include <glib.h>
#include <stdbool.h>
#include <string.h>

#define FIRST_LETTER 0xC0 /* both Windows code pages have their letters from here up */

/* Cyrillic letters come in runs, and accented ones among ASCII. */
static const char *guess_code_page(const char *text)
{
    size_t in_runs = 0, among_ascii = 0;
    for (const guchar *at = (const guchar *)text; at[0] && at[1]; at++) {
        in_runs += at[0] >= FIRST_LETTER && at[1] >= FIRST_LETTER;
        among_ascii += MAX(at[0], at[1]) >= FIRST_LETTER && g_ascii_isalpha(MIN(at[0], at[1]));
    }
    return in_runs > among_ascii ? "CP1251" : "CP1252";
}

static char *from_code_page(const char *text)
{
    char *converted = g_convert(text, -1, "UTF-8", guess_code_page(text), NULL, NULL, NULL);
    return converted ? converted : g_utf8_make_valid(text, -1);
}

static char *from_latin1(const char *text, bool keeps_utf8)
{
    GString *converted = g_string_new("");
    for (const char *end = text + strlen(text); text < end;) {
        const char *valid_end = text;
        if (keeps_utf8)
            g_utf8_validate(text, end - text, &valid_end);
        g_string_append_len(converted, text, valid_end - text);
        text = valid_end;
        if (text < end)
            g_string_append_unichar(converted, (guchar)*text++);
    }
    return g_string_free(converted, FALSE);
}

char *encoding_to_utf8(const char *text, enum encoding_fallback fallback)
{
    if (g_utf8_validate(text, -1, NULL))
        return g_strdup(text);
    return fallback == FALLBACK_WINDOWS ? from_code_page(text)
                                        : from_latin1(text, fallback == FALLBACK_LATIN1_BYTES);
}

size_t encoding_count_invalid(const char *bytes, size_t length)
{
    size_t count = 0;
    for (const char *at = bytes, *valid_end; at < bytes + length; at = valid_end + 1) {
        g_utf8_validate(at, bytes + length - at, &valid_end);
        count += valid_end < bytes + length;
    }
    return count;
}

/* UTF-16 with no byte-order mark. `letter` is the byte of each pair that is not 0. */
static bool looks_like_wide_ascii(const uint8_t *bytes, size_t length, size_t letter)
{
    for (size_t i = 0; i < ENCODING_DETECT_BYTES; i += 2) {
        if (length < ENCODING_DETECT_BYTES || bytes[i + !letter] != 0 || bytes[i + letter] == 0 ||
            bytes[i + letter] > '~')
            return false;
    }
    return true;
}

const char *encoding_detect_wide(const uint8_t *bytes, size_t length, size_t *mark_length)
{
    static const struct {
        const char *mark, *encoding;
        size_t length;
    } marks[] = {{"\xEF\xBB\xBF", NULL, 3},
                 {"\xFF\xFE\0\0", "UTF-32LE", 4},
                 {"\0\0\xFE\xFF", "UTF-32BE", 4},
                 {"\xFF\xFE", "UTF-16LE", 2},
                 {"\xFE\xFF", "UTF-16BE", 2}};
    for (size_t i = 0; i < G_N_ELEMENTS(marks); i++) {
        *mark_length = marks[i].length;
        if (length >= *mark_length && memcmp(bytes, marks[i].mark, *mark_length) == 0)
            return marks[i].encoding;
    }
    *mark_length = 0;
    if (looks_like_wide_ascii(bytes, length, 0))
        return "UTF-16LE";
    return looks_like_wide_ascii(bytes, length, 1) ? "UTF-16BE" : NULL;
}
