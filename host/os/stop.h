/* Requests to stop: Ctrl-C, a closed terminal, a shutdown. */
#ifndef OS_STOP_H
#define OS_STOP_H

#include <stdbool.h>

enum stop_noting {
    STOP_NOTE_ALL,
    STOP_NOTE_FIRST, /* a second request ends the program at once */
};

/* From now on a request does not end the program, which looks for it with stop_was_requested(). */
void stop_requests_note(enum stop_noting noting);

/*
 * Also calls `stop`, which may only set atomic flags and wake a port, and breaks any wait on a
 * pipe. NULL lets requests end the program again.
 */
void stop_requests_handle(void (*stop)(void *data), void *data);

bool stop_was_requested(void);

#endif
