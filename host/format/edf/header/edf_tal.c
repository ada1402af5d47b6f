#include "format/edf/header/edf_tal.h"

#include <string.h>

#include "base/encoding.h"
#include "base/number.h"
#include "format/edf/header/edf_header.h"

#define END_OF_TEXT   '\x14'
#define THEN_DURATION '\x15'
#define DECIMALS      7 /* EDFlib counts in units of 100 ns */

#define LARGEST_TIME_S 1e10 /* an annotation beyond this counts as damaged */

void tal_put(GString *area, double onset_s, double duration_s, const char *text)
{
    g_string_append_c(area, onset_s < 0 ? '-' : '+');
    g_string_append(area, number_short(fabs(onset_s), DECIMALS).text);
    if (duration_s > 0) {
        g_string_append_c(area, THEN_DURATION);
        g_string_append(area, number_short(duration_s, DECIMALS).text);
    }
    g_string_append_c(area, END_OF_TEXT);
    for (; *text; text++)
        g_string_append_c(area, g_ascii_iscntrl(*text) && !strchr("\t\n\r", *text) ? ' ' : *text);
    g_string_append_c(area, END_OF_TEXT);
    g_string_append_c(area, '\0');
}

/* Returns how many bytes the onset and duration take with the mark after them, or 0. */
static size_t parse_times(const uint8_t *tal, size_t size, double *onset_s, double *duration_s)
{
    char text[96];
    const uint8_t *end = memchr(tal, END_OF_TEXT, MIN(size, sizeof text));
    if (!end || (tal[0] != '+' && tal[0] != '-'))
        return 0;
    size_t length = (size_t)(end - tal);
    memcpy(text, tal, length);
    text[length] = '\0';

    char *duration = strchr(text, THEN_DURATION);
    if (duration)
        *duration++ = '\0';
    *duration_s = 0;
    bool ok = number_parse(text, onset_s) &&
              (!duration || !*duration || number_parse(duration, duration_s));
    return ok && fabs(*onset_s) < LARGEST_TIME_S && *duration_s >= 0 && *duration_s < LARGEST_TIME_S
               ? length + 1
               : 0;
}

bool tal_parse_record_time(const uint8_t *area, size_t size, double *onset_s)
{
    double duration_s;
    size_t length = parse_times(area, size, onset_s, &duration_s);
    return length > 0 && length < size && area[length] == END_OF_TEXT;
}

static void add_text(GArray *events, double onset_s, double duration_s, const uint8_t *bytes,
                     size_t length)
{
    g_autofree char *raw = g_strndup((const char *)bytes, length);
    g_autofree char *text = encoding_to_utf8(raw, FALLBACK_LATIN1);
    event_list_add(events, EVENT_ANNOTATION, onset_s, duration_s, text);
}

static bool parse_list(const uint8_t *tal, size_t size, GArray *events)
{
    double onset_s, duration_s;
    size_t at = parse_times(tal, size, &onset_s, &duration_s);
    if (at == 0)
        return false;
    for (const uint8_t *end; (end = memchr(tal + at, END_OF_TEXT, size - at));
         at = (size_t)(end - tal) + 1) {
        if (end > tal + at)
            add_text(events, onset_s, duration_s, tal + at, (size_t)(end - tal) - at);
    }
    return edf_is_padding(tal + at, size - at);
}

bool tal_parse(const uint8_t *area, size_t size, GArray *events)
{
    bool ok = true;
    size = tal_used_size(area, size);
    for (size_t at = 0, length; at < size; at += length + 1) {
        length = strnlen((const char *)area + at, size - at);
        if (!edf_is_padding(area + at, length))
            ok &= parse_list(area + at, length, events);
    }
    return ok;
}

size_t tal_used_size(const uint8_t *area, size_t size)
{
    size_t used = size;
    while (used > 0 && area[used - 1] == 0)
        used--;
    return MIN(used + (used > 0), size);
}
