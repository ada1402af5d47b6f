/* A search for LSL streams that the user has asked for, on a thread of its own. */
#ifndef WINDOW_STREAM_SEARCH_H
#define WINDOW_STREAM_SEARCH_H

#include "base/task.h"
#include "window/message.h"

/* Zeros are a valid start. */
struct stream_search {
    GStrv inputs, labels; /* of the signals that the last search found; NULL before the first */

    struct task task;
    GArray *streams; /* the task's result */
};

void stream_search_begin(struct stream_search *search);
void stream_search_clear(struct stream_search *search);

/* If it has just ended, takes in what it found, says that, and gives true. */
bool stream_search_tick(struct stream_search *search, struct message *message);

#endif
