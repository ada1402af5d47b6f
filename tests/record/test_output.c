/* An output that stalls holds nobody up, keeps every sample in its place, and has bounded memory.
 */
#include "base/block_queue.h"
#include "collect.h"
#include "format/writer.h"
#include "record/output.h"
#include "suite.h"

#define RATE 200

static struct channel channels[] = {
    {.label = "fast", .rate_hz = RATE, .gain = 1, .count_min = -32768, .count_max = 32767},
    {.label = "slow", .rate_hz = 1, .gain = 1, .count_min = -32768, .count_max = 32767}};
static const struct stream_info info = {.channels = channels, .channel_count = 2};

static GMutex stall;
static struct writer *inner;
static struct disk_watch *watch;
static int64_t seconds_put;

static bool write_block(G_GNUC_UNUSED struct writer *writer, const struct block *block,
                        GError **error)
{
    g_mutex_lock(&stall);
    g_mutex_unlock(&stall);
    return inner->write(inner, block, error);
}

static bool finish(G_GNUC_UNUSED struct writer *writer, GError **error)
{
    return inner->finish(inner, error);
}

static void destroy(G_GNUC_UNUSED struct writer *writer)
{
    writer_free(inner);
}

static struct output *open_stalled(bool is_file)
{
    static struct writer stalling = {write_block, NULL, finish, destroy};
    seconds_put = 0;
    watch = is_file ? disk_watch_new("samples") : NULL;
    struct output *output = output_new(&info, watch);
    inner = writer_open("a.edf", output_info(output), &(struct writer_options){0}, NULL);
    g_mutex_lock(&stall);
    output_start(output, &stalling, "a.edf", NULL, NULL);
    return output;
}

static double value_at(int64_t index)
{
    return (double)(index % 30011);
}

static void put_seconds(struct output *output, int count, bool is_lost, const char *marker)
{
    for (; count > 0; count--, seconds_put++, marker = NULL) {
        double values[RATE];
        uint8_t status[RATE];
        for (int i = 0; i < RATE; i++) {
            values[i] = is_lost ? NAN : value_at(seconds_put * RATE + i);
            status[i] = is_lost ? SAMPLE_LOST : SAMPLE_OK;
        }
        struct samples samples[] = {{seconds_put * RATE, RATE, values, status},
                                    {seconds_put, 1, values, status}};
        struct event event = {.kind = EVENT_ANNOTATION,
                              .onset_s = (double)seconds_put,
                              .duration_s = 0,
                              .text = (char *)marker};
        ck_assert(output_put(output, &(struct block){samples, &event, marker != NULL}, &info,
                             (struct source_progress){0}, NULL));
    }
}

/* Returns how many are lost. */
static size_t assert_file_is_in_place(size_t markers)
{
    struct collected file = collect("a.edf", &(struct source_options){0});
    ck_assert_int_eq(file.channels[0].count, seconds_put * RATE);
    size_t wrong = 0, lost = collected_count(&file, SAMPLE_LOST);
    for (size_t c = 0; c < 2; c++) {
        const struct samples *samples = &file.channels[c];
        for (size_t i = 0; i < samples->count; i++)
            wrong += samples->status[i] == SAMPLE_OK &&
                     samples->values[i] != value_at((int64_t)i * (c ? RATE : 1));
    }
    ck_assert_int_eq(wrong, 0);
    ck_assert_int_eq(file.channels[0].status[file.channels[0].count - 1], SAMPLE_OK);
    ck_assert_int_eq(file.annotations->len, markers);
    collected_clear(&file);
    return lost;
}

static void catch_up(struct output *output)
{
    g_mutex_unlock(&stall);
    for (; disk_watch_state(watch).backlog != BACKLOG_NONE; g_usleep(50000))
        put_seconds(output, 1, false, NULL);
}

START_TEST(a_minute_of_stall_costs_nothing_and_more_is_told)
{
    struct output *output = open_stalled(true);
    put_seconds(output, 60, false, "early");
    put_seconds(output, 3600, true, "in a long outage, which takes no room");
    ck_assert_int_eq(disk_watch_state(watch).backlog, BACKLOG_NONE);
    put_seconds(output, 10, false, NULL);
    ck_assert_int_eq(disk_watch_state(watch).backlog, BACKLOG_STALLED);
    catch_up(output);
    ck_assert(output_finish(output, NULL));
    output_free(output);
    ck_assert_int_eq(assert_file_is_in_place(2), 3600 * RATE);
}
END_TEST

START_TEST(past_the_queue_a_gap_is_marked_and_markers_are_kept)
{
    struct output *output = open_stalled(true);
    while (disk_watch_state(watch).backlog != BACKLOG_DROPPING)
        put_seconds(output, 1, false, NULL);
    ck_assert(seconds_put > 3600 && seconds_put < (16 << 20) / (9 * RATE));
    put_seconds(output, 99, false, "while dropping");
    catch_up(output);
    g_autoptr(GError) error = NULL;
    ck_assert(!output_finish(output, &error));
    assert_contains(error->message, "a.edf: the disk stalled for too long");
    output_free(output);
    ck_assert_int_ge(assert_file_is_in_place(1), 100 * RATE);
}
END_TEST

START_TEST(markers_have_a_bounded_room_and_the_rest_are_counted)
{
    struct block_queue *queue = block_queue_new(&info, 10000, 0);
    g_autofree char *text = g_strnfill(1000, 'x');
    int kept = 0;
    for (int i = 0; i < 100; i++) {
        struct event event = {
            .kind = EVENT_ANNOTATION, .onset_s = i, .duration_s = 0, .text = text};
        kept += block_queue_put(queue, &(struct block){(struct samples[2]){{0}}, &event, 1}, &info,
                                (struct source_progress){0});
    }
    struct block block;
    ck_assert(block_queue_take(queue, &block, &(struct source_progress){0}));
    ck_assert(kept == 10 && block.event_count == 11 && block.events[10].onset_s == 10);
    ck_assert_str_eq(block.events[10].text, "markers left out: 90");
    block_queue_free(queue);
}
END_TEST

static void *count_events(void *queue)
{
    struct block block = {0};
    block_queue_take(queue, &block, &(struct source_progress){0});
    return GSIZE_TO_POINTER(block.event_count);
}

START_TEST(an_event_does_not_wait_for_the_end_of_a_batch)
{
    struct block_queue *queue = block_queue_new(&info, 10000, G_TIME_SPAN_HOUR);
    GThread *taker = g_thread_new("taker", count_events, queue);
    g_usleep(20000); /* so that it waits */
    struct event event = {.kind = EVENT_ALARM, .onset_s = 0, .duration_s = 0, .text = "no signal"};
    block_queue_put(queue, &(struct block){(struct samples[2]){{0}}, &event, 1}, &info,
                    (struct source_progress){0});
    ck_assert_int_eq(GPOINTER_TO_SIZE(g_thread_join(taker)), 1);
    block_queue_free(queue);
}
END_TEST

static void *take_two(void *queue)
{
    count_events(queue);
    return count_events(queue);
}

START_TEST(a_batch_ends_without_a_later_block)
{
    struct block_queue *queue = block_queue_new(&info, 10000, 100000);
    GThread *taker = g_thread_new("taker", take_two, queue);
    for (int i = 0; i < 2; i++) {
        g_usleep(20000); /* so that it waits */
        struct samples sample = {i, 1, &(double){0}, &(uint8_t){i ? SAMPLE_OK : SAMPLE_LOST}};
        block_queue_put(queue, &(struct block){(struct samples[2]){sample}, NULL, 0}, &info,
                        (struct source_progress){0});
    }
    g_thread_join(taker);
    ck_assert_double_eq(block_queue_backlog_s(queue), 1.0 / RATE); /* it holds the second */
    block_queue_free(queue);
}
END_TEST

START_TEST(a_listener_that_is_over_ten_minutes_behind_is_reported)
{
    struct output *output = open_stalled(false);
    put_seconds(output, _i ? (4 << 20) / (9 * RATE) : 600, false, NULL);
    g_mutex_unlock(&stall);
    g_autoptr(GError) error = NULL;
    ck_assert(output_finish(output, &error) == !_i);
    if (_i)
        assert_contains(error->message, "the listener was too slow");
    output_free(output);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_minute_of_stall_costs_nothing_and_more_is_told);
    tcase_add_test(tests, past_the_queue_a_gap_is_marked_and_markers_are_kept);
    tcase_add_loop_test(tests, a_listener_that_is_over_ten_minutes_behind_is_reported, 0, 2);
    tcase_add_test(tests, an_event_does_not_wait_for_the_end_of_a_batch);
    tcase_add_test(tests, a_batch_ends_without_a_later_block);
    tcase_add_test(tests, markers_have_a_bounded_room_and_the_rest_are_counted);
}
