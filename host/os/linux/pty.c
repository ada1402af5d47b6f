/* Like a radio, this sends whether or not anyone listens, and buffers nothing for a later reader.
 */
#include "os/pty.h"
#include "os/failure.h"
#include "os/stop.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

#define POLL_US        20000   /* how long a stop request may go unseen */
#define READER_WAIT_US 5000000 /* at the end, for a reader to take the last bytes */
#define FIXED_WAIT_US  500000  /* the same, where the reader cannot be observed */

struct pty {
    int master;
    char device[64];
    char *link; /* once it is ours */
    int64_t start_us;
    bool had_reader;
};

static int open_reader_side(const struct pty *pty)
{
    return open(pty->device, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
}

/* The kernel reports a hang-up while nobody has the other side open, once somebody has had. */
static bool has_reader(const struct pty *pty)
{
    struct pollfd state = {.fd = pty->master};
    return poll(&state, 1, 0) == 0;
}

/* Raw, with nothing waiting to be read. */
static bool reset_line(const struct pty *pty)
{
    int line = open_reader_side(pty);
    if (line < 0)
        return false;
    struct termios settings = {0};
    bool done = tcgetattr(line, &settings) == 0;
    cfmakeraw(&settings);
    done = done && tcsetattr(line, TCSANOW, &settings) == 0 && tcflush(line, TCIFLUSH) == 0;
    close(line);
    return done;
}

/* A killed simulator leaves a link to nothing. Anything else is not ours to remove. */
static bool clear_place(const char *link, GError **error)
{
    struct stat status;
    if (lstat(link, &status) != 0)
        return true;
    if (!S_ISLNK(status.st_mode) || stat(link, &status) == 0 || errno != ENOENT)
        return fail(error, "%s: exists already; remove it or choose another name", link);
    return unlink(link) == 0 || fail_errno(error, link, "remove the stale link");
}

static bool set_up(struct pty *pty, const char *link, GError **error)
{
    /* First, because the new terminal may get the very number that a stale link names. */
    if (!clear_place(link, error))
        return false;

    pty->master = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (pty->master < 0 || grantpt(pty->master) != 0 || unlockpt(pty->master) != 0 ||
        ptsname_r(pty->master, pty->device, sizeof pty->device) != 0 || !reset_line(pty))
        return fail_errno(error, link, "make a pseudo-terminal");
    if (symlink(pty->device, link) != 0)
        return fail_errno(error, link, "make the link");
    pty->link = g_strdup(link);
    return true;
}

struct pty *pty_open(const char *link, GError **error)
{
    struct pty *pty = g_new(struct pty, 1);
    *pty = (struct pty){.master = -1, .start_us = g_get_monotonic_time()};
    if (!set_up(pty, link, error))
        g_clear_pointer(&pty, pty_close);
    return pty;
}

void pty_close(struct pty *pty)
{
    g_autofree char *target = pty->link ? g_file_read_link(pty->link, NULL) : NULL;
    if (target && g_str_equal(target, pty->device))
        unlink(pty->link);
    if (pty->master >= 0)
        close(pty->master);
    g_free(pty->link);
    g_free(pty);
}

void pty_wait_until(struct pty *pty, double time_s)
{
    int64_t due_us = pty->start_us + (int64_t)(time_s * G_USEC_PER_SEC);
    int64_t left_us;
    while (!stop_was_requested() && (left_us = due_us - g_get_monotonic_time()) > 0)
        g_usleep((gulong)MIN(left_us, POLL_US));
}

size_t pty_write(struct pty *pty, const uint8_t *bytes, size_t count)
{
    bool reader_left = pty->had_reader;
    pty->had_reader = has_reader(pty);
    if (!pty->had_reader) {
        if (reader_left)
            reset_line(pty);
        return count;
    }

    tcflush(pty->master, TCIFLUSH); /* the receiver never transmits */
    ssize_t written = write(pty->master, bytes, count);
    return written < 0 ? count : count - (size_t)written;
}

void pty_wait_for_reader(struct pty *pty)
{
    int64_t began_us = g_get_monotonic_time();
    while (!stop_was_requested() && has_reader(pty)) {
        /* A reader that holds the port exclusively cannot be watched, only given some time. */
        struct pollfd line = {.fd = open_reader_side(pty), .events = POLLIN};
        int64_t patience_us = FIXED_WAIT_US;
        if (line.fd >= 0) {
            patience_us = poll(&line, 1, 0) > 0 ? READER_WAIT_US : 0;
            close(line.fd);
        }
        if (g_get_monotonic_time() - began_us >= patience_us)
            return;
        g_usleep(POLL_US);
    }
}
