/* A listener that stalls for long holds nobody up, and memory stays bounded. */
#include <stdatomic.h>

#include "collect.h"
#include "record/detached_writer.h"
#include "suite.h"

static GMutex stall;
static atomic_int blocks_taken;

static bool take(G_GNUC_UNUSED struct writer *writer, G_GNUC_UNUSED const struct block *block,
                 G_GNUC_UNUSED GError **error)
{
    g_mutex_lock(&stall);
    blocks_taken++;
    g_mutex_unlock(&stall);
    return true;
}

static void destroy(G_GNUC_UNUSED struct writer *writer)
{
}

START_TEST(blocks_past_the_queue_are_dropped_and_reported)
{
    struct writer stalled = {.write = take, .destroy = destroy};
    struct writer *writer = writer_detach(&stalled, "the pipe", 1);
    static double values[1000];
    static uint8_t status[1000];
    g_mutex_lock(&stall);
    for (int i = 0; i < 2000; i++)
        ck_assert(writer->write(
            writer, &(struct block){.channels = &(struct samples){0, 1000, values, status}}, NULL));
    g_mutex_unlock(&stall);

    g_autoptr(GError) error = NULL;
    ck_assert(!writer->finish(writer, &error));
    assert_contains(error->message, "the pipe: the listener was too slow");
    ck_assert(blocks_taken > 400 && blocks_taken < 500);
    writer_free(writer);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, blocks_past_the_queue_are_dropped_and_reported);
}
