/* The lines of a capture: the bytes as they arrived, with their times. See docs/formats.md. */
#ifndef FORMAT_CAPTURE_H
#define FORMAT_CAPTURE_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

#define CAPTURE_SIGNATURE "radioeeg capture"
#define CAPTURE_VERSION   1

void capture_put_header(GString *text, const char *device);
void capture_put_bytes(GString *text, int64_t time_us, const uint8_t *bytes, size_t length);

/* A NULL value writes nothing. */
void capture_put_note(GString *text, const char *key, const char *value);

/* A note whose value is a time, then perhaps some text. */
void capture_put_timed_note(GString *text, const char *key, int64_t time_us, const char *value);

enum capture_line_kind {
    CAPTURE_NOTHING, /* blank, or a comment */
    CAPTURE_NOTE,
    CAPTURE_BYTES,
    CAPTURE_BAD_TIME,
    CAPTURE_BAD_HEX,
};

struct capture_line {
    enum capture_line_kind kind;
    char *key, *value;
    int64_t time_us;
    uint8_t *bytes;
    size_t length;
};

/* Takes the line apart in place. */
struct capture_line capture_parse_line(char *line);

/* Reads a time and the blanks after it. Returns what follows, or NULL. */
char *capture_parse_time(char *text, int64_t *time_us);

/* Do these first bytes of a text file say that it is a capture? */
bool capture_has_signature(const uint8_t *bytes, size_t length);

#endif
