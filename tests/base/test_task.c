#include "base/task.h"
#include "suite.h"

static bool count(void *counter, G_GNUC_UNUSED GError **error)
{
    ++*(int *)counter;
    return true;
}

static bool run_until_cancelled(void *task, GError **error)
{
    while (!task_is_cancelled(task))
        g_thread_yield();
    return fail(error, "cancelled");
}

START_TEST(a_task_can_be_polled_or_waited_for_and_used_again)
{
    struct task task = {0};
    int counter = 0;
    ck_assert(task_is_idle(&task) && !task_is_done(&task) && task_finish(&task, NULL));
    task_start(&task, "test", count, &counter);
    while (!task_is_done(&task))
        g_thread_yield();
    ck_assert(!task_is_idle(&task) && task_finish(&task, NULL));
    ck_assert(task_is_idle(&task) && !task_is_done(&task));
    task_start(&task, "test", count, &counter);
    ck_assert(task_finish(&task, NULL));
    ck_assert_int_eq(counter, 2);
}
END_TEST

START_TEST(a_cancelled_task_gives_its_error)
{
    struct task task = {0};
    g_autoptr(GError) error = NULL;
    task_start(&task, "test", run_until_cancelled, &task);
    ck_assert(!task_is_done(&task));
    task_cancel(&task);
    ck_assert(!task_finish(&task, &error) && !task_is_cancelled(&task));
    ck_assert_str_eq(error->message, "cancelled");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_task_can_be_polled_or_waited_for_and_used_again);
    tcase_add_test(tests, a_cancelled_task_gives_its_error);
}
