/* A pseudo-terminal that stands for the receiver's serial port, in real time. */
#ifndef OS_PTY_H
#define OS_PTY_H

#include <stdint.h>

#include "base/error.h"

struct pty;

/* Makes `link` lead to it, and starts its clock. A stop request cuts every wait short. */
struct pty *pty_open(const char *link, GError **error);

/* Hangs up, and removes the link. */
void pty_close(struct pty *pty);

void pty_wait_until(struct pty *pty, double time_s);

/* Never waits. Returns how many bytes were dropped because nobody was reading. */
size_t pty_write(struct pty *pty, const uint8_t *bytes, size_t count);

/* Hanging up destroys unread bytes, so this gives a reader some seconds to take them. */
void pty_wait_for_reader(struct pty *pty);

#endif
