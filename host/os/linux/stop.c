#include "os/stop.h"

#include <signal.h>
#include <stdatomic.h>
#include <unistd.h>

static void (*_Atomic handler)(void *data);
static void *_Atomic handler_data;
static atomic_bool was_requested;

static void on_signal(int number)
{
    (void)number;
    void (*stop)(void *data) = handler;
    was_requested = true;
    if (stop) {
        stop(handler_data);
        alarm(1); /* comes back here, to break a wait on a pipe that began after the signal */
    }
}

static void set_action(struct sigaction action)
{
    struct sigaction old;
    sigaction(SIGALRM, &action, NULL);
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    if (sigaction(SIGHUP, NULL, &old) == 0 && old.sa_handler != SIG_IGN) /* as under nohup */
        sigaction(SIGHUP, &action, NULL);
}

void stop_requests_note(enum stop_noting noting)
{
    set_action((struct sigaction){.sa_handler = on_signal,
                                  .sa_flags = noting == STOP_NOTE_FIRST ? (int)SA_RESETHAND : 0});
}

void stop_requests_handle(void (*stop)(void *data), void *data)
{
    if (stop)
        handler_data = data;
    handler = stop;
    if (!stop)
        alarm(0);
    set_action((struct sigaction){.sa_handler = stop ? on_signal : SIG_DFL});
}

bool stop_was_requested(void)
{
    return was_requested;
}
