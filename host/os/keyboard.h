/* Single keys from a terminal, which is put back as it was however the program ends normally. */
#ifndef OS_KEYBOARD_H
#define OS_KEYBOARD_H

#include <stdbool.h>
#include <stddef.h>

struct keyboard {
    bool is_terminal, is_closed;
    void *saved_mode; /* NULL while the terminal is as it was found */
};

void keyboard_open(struct keyboard *keyboard);
void keyboard_close(struct keyboard *keyboard);

/* Waits up to timeout_ms for standard input, be it keys or a pipe. Returns the bytes read. */
size_t keyboard_read(struct keyboard *keyboard, char *bytes, size_t size, int timeout_ms);

#endif
