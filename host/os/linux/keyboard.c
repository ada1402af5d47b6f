#include "os/keyboard.h"

#include <errno.h>
#include <glib.h>
#include <poll.h>
#include <signal.h>
#include <termios.h>
#include <unistd.h>

void keyboard_open(struct keyboard *keyboard)
{
    *keyboard = (struct keyboard){.is_terminal = isatty(STDIN_FILENO)};
    /* Touching the terminal from the background would otherwise suspend the recording. */
    signal(SIGTTIN, SIG_IGN);
    signal(SIGTTOU, SIG_IGN);
}

static bool is_in_background(void)
{
    pid_t foreground = tcgetpgrp(STDIN_FILENO);
    return foreground > 0 && foreground != getpgrp();
}

static void make_raw(struct keyboard *keyboard)
{
    struct termios found;
    if (tcgetattr(STDIN_FILENO, &found) != 0)
        return;
    struct termios mode = found;
    mode.c_lflag &= ~(tcflag_t)(ICANON | ECHO);
    mode.c_cc[VMIN] = 1;
    /* A slip of the hand must not end the recording, or freeze the keys and so delay markers. */
    mode.c_cc[VSUSP] = mode.c_cc[VQUIT] = mode.c_cc[VSTOP] = _POSIX_VDISABLE;
    if (tcsetattr(STDIN_FILENO, TCSANOW, &mode) == 0)
        keyboard->saved_mode = g_memdup2(&found, sizeof found);
}

size_t keyboard_read(struct keyboard *keyboard, char *bytes, size_t size, int timeout_ms)
{
    bool listens = !keyboard->is_closed && !(keyboard->is_terminal && is_in_background());
    if (listens && keyboard->is_terminal && !keyboard->saved_mode)
        make_raw(keyboard);
    struct pollfd input = {.fd = listens ? STDIN_FILENO : -1, .events = POLLIN};
    if (poll(&input, 1, timeout_ms) <= 0)
        return 0;
    ssize_t count = read(STDIN_FILENO, bytes, size);
    keyboard->is_closed = count == 0 || (count < 0 && errno != EINTR && errno != EAGAIN);
    return count > 0 ? (size_t)count : 0;
}

void keyboard_close(struct keyboard *keyboard)
{
    if (keyboard->saved_mode)
        tcsetattr(STDIN_FILENO, TCSANOW, keyboard->saved_mode);
    g_clear_pointer(&keyboard->saved_mode, g_free);
}
