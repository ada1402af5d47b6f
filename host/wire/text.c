/* Text from an Arduino sketch, cut into lines. What a line means is for format/table/ to say. */
#include <string.h>

#include "wire/wire.h"

#define MAX_LINE 500

struct text_state {
    bool has_started, is_in_long_line;
    char line[MAX_LINE];
};

static size_t line_length(const struct wire_window *window, size_t from)
{
    size_t end = from;
    while (end < window->length && end - from < MAX_LINE && window->bytes[end] != '\n' &&
           window->bytes[end] != '\r')
        end++;
    return end - from;
}

/* A few bytes beyond ASCII may be a unit such as µV, and an escape may start a colour. */
static bool is_text(const uint8_t *bytes, size_t length)
{
    size_t beyond_ascii = 0;
    for (size_t i = 0; i < length; i++) {
        if (bytes[i] < ' ' && bytes[i] != '\t' && bytes[i] != '\033')
            return false;
        beyond_ascii += bytes[i] > '~';
    }
    return 3 * beyond_ascii <= 2 * length;
}

static bool has_letter(const uint8_t *bytes, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        if ((bytes[i] | 0x20) >= 'a' && (bytes[i] | 0x20) <= 'z')
            return true;
    }
    return false;
}

static struct wire_answer decode(void *data, const struct wire_window *window, struct frame *frame)
{
    (void)frame;
    struct text_state *state = data;
    size_t length = line_length(window, 0);
    if (length == window->length) /* at the end, a line with no ending may be cut short */
        return wire_answer(window->final && length > 0 ? WIRE_SKIP : WIRE_NEED_MORE, length);
    bool is_too_long = state->is_in_long_line || length == MAX_LINE;
    state->is_in_long_line = length == MAX_LINE;
    if (length == 0)
        return wire_answer(WIRE_KEPT, 1);
    if (is_too_long || !is_text(window->bytes, length))
        return wire_answer(WIRE_SKIP, length);

    /* We may have joined in mid-number, which makes the first line shorter than the next. */
    if (!state->has_started && !has_letter(window->bytes, length)) {
        size_t next =
            length + 1 + (length + 1 < window->length && window->bytes[length + 1] == '\n');
        size_t next_length = line_length(window, next);
        if (next + next_length >= window->length && !window->final)
            return wire_answer(WIRE_NEED_MORE, 0);
        state->has_started = true;
        if (length < next_length)
            return wire_answer(WIRE_SKIP, length);
    }
    state->has_started = true;
    memcpy(state->line, window->bytes, length);
    state->line[length] = '\0';
    return (struct wire_answer){WIRE_LINE, (unsigned)length + 1, state->line};
}

const struct device text_device = {
    .name = "text",
    .description = "Arduino text lines",
    .baud = 115200,
    .latency_s = 0.001,
    .sends_lines = true,
    .state_size = sizeof(struct text_state),
    .decode = decode,
};
