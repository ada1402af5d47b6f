/*
 * One piece of work on a thread of its own, whose owner polls for the end or waits for it. GTask
 * reports only through a main loop, which the window's model does not have.
 */
#ifndef BASE_TASK_H
#define BASE_TASK_H

#include <stdatomic.h>

#include "base/error.h"

typedef bool task_fn(void *data, GError **error);

/* Zeros are an idle one. It must not be moved between task_start() and task_finish(). */
struct task {
    GThread *thread;
    task_fn *work;
    void *data;
    GError *error;
    atomic_bool is_done, is_cancelled;
};

/* The task must be idle. What the work uses of `data` is its own until task_finish(). */
void task_start(struct task *task, const char *name, task_fn *work, void *data);

bool task_is_idle(const struct task *task); /* not started, or finished since */
bool task_is_done(const struct task *task); /* task_finish() has a result, and will not wait */

/* Only a request: the work ends early if it asks task_is_cancelled(). */
void task_cancel(struct task *task);
bool task_is_cancelled(const struct task *task);

/* Waits for the work, gives its result, and leaves the task idle. An idle one gives true. */
bool task_finish(struct task *task, GError **error);

#endif
