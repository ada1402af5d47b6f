/* Single keys from a terminal, which is put back as it was however the program ends normally. */
#ifndef OS_KEYBOARD_H
#define OS_KEYBOARD_H

#include <stdbool.h>
#include <sys/types.h>
#include <termios.h>

struct keyboard {
    bool is_terminal, is_raw, is_closed;
    struct termios saved;
};

void keyboard_open(struct keyboard *keyboard);
void keyboard_close(struct keyboard *keyboard);

/* Waits up to timeout_ms for standard input, be it keys or a pipe. Returns the bytes read. */
size_t keyboard_read(struct keyboard *keyboard, char *bytes, size_t size, int timeout_ms);

#endif
