#include "base/task.h"

static void *run(void *data)
{
    struct task *task = data;
    bool ok = task->work(task->data, &task->error);
    task->is_done = true;
    return ok ? task : NULL;
}

void task_start(struct task *task, const char *name, task_fn *work, void *data)
{
    *task = (struct task){.work = work, .data = data};
    task->thread = g_thread_new(name, run, task);
}

bool task_is_idle(const struct task *task)
{
    return !task->thread;
}

bool task_is_done(const struct task *task)
{
    return task->is_done;
}

void task_cancel(struct task *task)
{
    task->is_cancelled = true;
}

bool task_is_cancelled(const struct task *task)
{
    return task->is_cancelled;
}

bool task_finish(struct task *task, GError **error)
{
    bool ok = !task->thread || g_thread_join(task->thread);
    pass_on(task->error, error);
    *task = (struct task){0};
    return ok;
}
