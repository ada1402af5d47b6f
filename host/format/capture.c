#include "format/capture.h"

#include <inttypes.h>
#include <string.h>

#define MAX_SECONDS_DIGITS 12

static void put_time(GString *text, int64_t time_us)
{
    g_string_append_printf(text, "%" PRId64 ".%06" PRId64, time_us / G_USEC_PER_SEC,
                           time_us % G_USEC_PER_SEC);
}

static void put_rest_of_line(GString *text, const char *value)
{
    for (; *value; value++)
        g_string_append_c(text, g_ascii_iscntrl(*value) ? ' ' : *value);
    g_string_append_c(text, '\n');
}

void capture_put_header(GString *text, const char *device)
{
    g_string_append_printf(text, "# %s %d\n", CAPTURE_SIGNATURE, CAPTURE_VERSION);
    capture_put_note(text, "device", device);
}

void capture_put_note(GString *text, const char *key, const char *value)
{
    if (!value)
        return;
    g_string_append_printf(text, "# %s: ", key);
    put_rest_of_line(text, value);
}

void capture_put_timed_note(GString *text, const char *key, int64_t time_us, const char *value)
{
    g_string_append_printf(text, "# %s: ", key);
    put_time(text, time_us);
    g_string_append(text, *value ? " " : "");
    put_rest_of_line(text, value);
}

void capture_put_bytes(GString *text, int64_t time_us, const uint8_t *bytes, size_t length)
{
    static const char digits[] = "0123456789abcdef";
    put_time(text, time_us);
    g_string_append_c(text, ' ');
    for (size_t i = 0; i < length; i++) {
        g_string_append_c(text, digits[bytes[i] >> 4]);
        g_string_append_c(text, digits[bytes[i] & 15]);
    }
    g_string_append_c(text, '\n');
}

static char *skip_blanks(char *text)
{
    while (g_ascii_isspace(*text))
        text++;
    return text;
}

char *capture_parse_time(char *text, int64_t *time_us)
{
    char *at = text;
    int64_t seconds = 0;
    for (; g_ascii_isdigit(*at) && at - text < MAX_SECONDS_DIGITS; at++)
        seconds = seconds * 10 + (*at - '0');
    if (at == text)
        return NULL;

    *time_us = seconds * G_USEC_PER_SEC;
    if (*at == '.') {
        int weight = G_USEC_PER_SEC / 10;
        for (at++; g_ascii_isdigit(*at); at++, weight /= 10)
            *time_us += (*at - '0') * weight;
    }
    return *at == '\0' || g_ascii_isspace(*at) ? skip_blanks(at) : NULL;
}

/* Without branches, which random digits would defeat: letters have bit 6 set. */
static int hex_value(char digit)
{
    return (digit & 15) + 9 * (digit >> 6);
}

static struct capture_line parse_note(char *text)
{
    char *colon = strchr(text, ':');
    if (!colon)
        return (struct capture_line){.kind = CAPTURE_NOTHING};
    *colon = '\0';
    return (struct capture_line){
        .kind = CAPTURE_NOTE, .key = g_strstrip(text), .value = g_strstrip(colon + 1)};
}

struct capture_line capture_parse_line(char *line)
{
    char *at = skip_blanks(line);
    if (*at == '\0')
        return (struct capture_line){.kind = CAPTURE_NOTHING};
    if (*at == '#')
        return parse_note(at + 1);

    int64_t time_us;
    at = capture_parse_time(at, &time_us);
    if (!at)
        return (struct capture_line){.kind = CAPTURE_BAD_TIME};

    uint8_t *bytes = (uint8_t *)line;
    size_t length = 0;
    for (; *at; at = skip_blanks(at)) {
        if (!g_ascii_isxdigit(at[0]) || !g_ascii_isxdigit(at[1]))
            return (struct capture_line){.kind = CAPTURE_BAD_HEX};
        bytes[length++] = (uint8_t)(hex_value(at[0]) << 4 | hex_value(at[1]));
        at += 2;
    }
    return (struct capture_line){
        .kind = CAPTURE_BYTES, .time_us = time_us, .bytes = bytes, .length = length};
}

bool capture_has_signature(const uint8_t *bytes, size_t length)
{
    const size_t size = strlen(CAPTURE_SIGNATURE);
    for (size_t at = 0; at + size <= length; at++) {
        if (memcmp(bytes + at, CAPTURE_SIGNATURE, size) == 0)
            return true;
    }
    return false;
}
