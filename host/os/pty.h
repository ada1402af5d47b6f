/* A pseudo-terminal that stands for the receiver's serial port, in real time. */
#ifndef SIM_OUTPUT_PTY_H
#define SIM_OUTPUT_PTY_H

#include <signal.h>
#include <stdint.h>

#include "base/error.h"

struct pty;

/* Makes `link` lead to it, and starts its clock. Setting *stop cuts every wait short. */
struct pty *pty_open(const char *link, const volatile sig_atomic_t *stop, GError **error);

/* Hangs up, and removes the link. */
void pty_close(struct pty *pty);

void pty_wait_until(struct pty *pty, double time_s);

/* Never waits. Returns how many bytes fell on the floor because nobody was reading. */
size_t pty_write(struct pty *pty, const uint8_t *bytes, size_t count);

/* Hanging up destroys unread bytes, so this gives a reader some seconds to take them. */
void pty_wait_for_reader(struct pty *pty);

#endif
