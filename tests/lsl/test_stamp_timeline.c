/* Gaps from the stamps of senders that behave as the well-known ones do. */
#include <math.h>

#include "lsl/stamp_timeline.h"
#include "radio_link.h"
#include "sender.h"
#include "suite.h"

static const struct sender_kind SENDERS[] = {
    {EXACT, 5, 200, 200.02, .jitter_s = 0.02},
    {TO_THE_MS, 12, 256, 256.02, .jitter_s = 0.03},
    {DATED_BACK, 10, 250, 250.33, .jitter_s = 0.002, .tick_s = 1 / 60.0},
    {DATED_BACK, 12, 256, 255.9, .jitter_s = 0.03, .tick_s = 0.0075, .clock_s = SENDER_UNIX_S},
    {AS_SENT, 2, 250, 250.33, .jitter_s = 0.004},
    {AS_SENT, 32, 128, 128, .jitter_s = 0.01},
    {FITTED, 12, 256, 256.02, .jitter_s = 0.03},
    {DATED_BACK, 500, 500, 500, .jitter_s = 0.02},
    {DATED_BACK, 10, 250, 200, .jitter_s = 0.004},
    {AS_SENT, 1, 100, 93, .jitter_s = 0.002},
    {AS_SENT, 1, 100, 98.8, .jitter_s = 0.004},
    {DATED_BACK, 10, 250, 245, .jitter_s = 0.01},
    {DATED_BACK, 10, 250, 255, .jitter_s = 0.01},
    {AS_SENT, 8, 250, 500, .jitter_s = 0.005},
};

static struct stamp_timeline timeline;
static struct sender sender;
static guint fed; /* of the sender's rows */

static void begin(struct sender_kind kind, int seed)
{
    sender_init(&sender, kind, (guint32)seed);
    stamp_timeline_init(&timeline, kind.nominal_hz);
    fed = 0;
}

static void end(void)
{
    stamp_timeline_clear(&timeline);
    sender_clear(&sender);
}

static void feed(void)
{
    for (; fed < sender.rows->len; fed++) {
        const struct sent_row *row = sender_row(&sender, fed);
        stamp_timeline_add(&timeline, (struct stamped){row->stamp_s, row->arrival_s});
    }
}

static void send_for(double seconds)
{
    sender_send_for(&sender, seconds);
    feed();
}

static void lose(double seconds)
{
    sender_lose(&sender, llround(seconds * sender.kind.true_hz));
}

struct outcome {
    int gaps, suspect;
    int64_t worst; /* by how many places a sample that is not suspect has moved from the truth */
};

static struct outcome outcome(void)
{
    feed();
    stamp_timeline_break(&timeline);
    ck_assert_uint_eq(timeline.placed->len, sender.rows->len);
    const struct stamp_place *placed = (struct stamp_place *)timeline.placed->data;
    struct outcome found = {0};
    for (guint i = 0; i < sender.rows->len; i++) {
        if (i > 0 && placed[i].index <= placed[i - 1].index)
            ck_abort_msg("sample %u runs backwards", i);
        found.gaps += i > 0 && placed[i].index > placed[i - 1].index + 1;
        found.suspect += placed[i].is_suspect;
        if (!placed[i].is_suspect)
            found.worst = MAX(found.worst, llabs(placed[i].index - sender_row(&sender, i)->index));
    }
    return found;
}

#define SENDER_COUNT ((int)G_N_ELEMENTS(SENDERS))

START_TEST(jitter_and_stalls_are_no_gaps)
{
    for (int seed = 0; seed < seed_count(); seed++) {
        begin(SENDERS[_i], seed);
        for (int i = 0; i < 4; i++) {
            send_for(15);
            sender_stall(&sender,
                         sender.kind.stamping == FITTED ? 0.2 : (double[]){0.05, 0.4, 1.5, 6}[i]);
        }
        send_for(20);
        struct outcome found = outcome();
        ck_assert_msg(found.gaps == 0 && found.suspect == 0, "seed %d: %d gaps, %d suspect", seed,
                      found.gaps, found.suspect);
        ck_assert_double_eq_tol(stamp_timeline_ratio(&timeline),
                                sender.kind.true_hz / sender.kind.nominal_hz, 1e-3);
        end();
    }
}
END_TEST

START_TEST(each_loss_is_one_gap_of_its_size)
{
    for (int seed = 0; seed < seed_count(); seed++) {
        begin(SENDERS[_i], seed);
        for (int i = 0; i < 4; i++) {
            send_for(sender.kind.clump > 100 ? 30 : 10);
            lose((double[]){0.047, 0.3, 1.1, 8}[i]);
        }
        send_for(15);
        struct outcome found = outcome();
        double worst_s = (double)found.worst / sender.kind.true_hz;
        ck_assert_msg(found.gaps == 4 && worst_s <= (sender.kind.stamping <= TO_THE_MS ? 0 : 0.04),
                      "seed %d: %d gaps, off by %g s", seed, found.gaps, worst_s);
        ck_assert_int_le(found.suspect, 4 * sender.kind.clump + 20);
        end();
    }
}
END_TEST

START_TEST(even_stamps_show_each_lost_sample_however_many_there_are)
{
    for (int seed = 0; seed < seed_count(); seed++) {
        begin(SENDERS[EXACT], seed);
        while (sender.next < 6000) {
            sender_send_clump(&sender);
            sender.next +=
                g_rand_double(sender.dice) < 0.2 ? g_rand_int_range(sender.dice, 1, 8) : 0;
        }
        struct outcome found = outcome();
        ck_assert_msg(found.worst == 0 && found.suspect == 0, "seed %d", seed);
        ck_assert(stamp_timeline_is_even(&timeline));
        end();
    }
}
END_TEST

START_TEST(a_gap_in_the_first_seconds_does_not_bend_the_rate)
{
    for (int seed = 0; seed < seed_count(); seed++) {
        begin(SENDERS[_i], seed);
        send_for(1);
        lose(0.5);
        send_for(20);
        struct outcome found = outcome();
        ck_assert_msg(found.gaps == 1 && (double)found.worst <= 0.03 * sender.kind.true_hz,
                      "seed %d: %d gaps, off by %d", seed, found.gaps, (int)found.worst);
        end();
    }
}
END_TEST

START_TEST(prompt_samples_are_placed_at_once)
{
    begin(SENDERS[EXACT], 0);
    send_for(3);
    ck_assert_uint_eq(timeline.placed->len, sender.rows->len);
    end();
}
END_TEST

START_TEST(a_clock_that_is_set_moves_no_sample)
{
    begin(SENDERS[EXACT], 0);
    for (int i = 0; i < 3; i++) {
        send_for(5);
        sender.kind.clock_s += (double[]){3600, -7200, -0.5}[i];
    }
    send_for(5);
    struct outcome found = outcome();
    ck_assert(found.gaps == 0 && found.worst == 0);
    ck_assert_int_eq(timeline.clock.jumps, 2);
    end();
}
END_TEST

/* A sender that starts again from zero or from the future, or a computer that slept. */
START_TEST(a_pause_that_the_stamps_hide_is_sized_by_the_arrivals)
{
    begin(SENDERS[EXACT], 0);
    send_for(5);
    if (_i < 2)
        stamp_timeline_break(&timeline);
    lose(30);
    sender.kind.clock_s = (double[]){-SENDER_START_S - 35, SENDER_UNIX_S, -30}[_i];
    send_for(5);
    struct outcome found = outcome();
    ck_assert(found.gaps == 1 && found.worst <= 1);
    double time_s = stamp_timeline_time_of(&timeline, (double)sender.next, -sender.kind.clock_s);
    ck_assert_double_eq_tol(time_s, sender_acquired_s(&sender, sender.next), 0.006);
    end();
}
END_TEST

START_TEST(samples_that_the_buffers_dropped_in_a_long_stall_are_a_gap)
{
    begin(SENDERS[EXACT], 0);
    send_for(5);
    sender_stall(&sender, 100);
    send_for(2);
    lose(38);
    send_for(70);
    struct outcome found = outcome();
    ck_assert(found.gaps == 1 && found.worst == 0 && timeline.clock.jumps == 0);
    end();
}
END_TEST

START_TEST(stamps_that_are_no_seconds_give_way_to_the_arrivals)
{
    stamp_timeline_init(&timeline, 100);
    for (int i = 0; i < 1000; i++) {
        double stamp = (double[]){10.0 * i, 7, NAN, -0.01 * i}[_i];
        stamp_timeline_add(&timeline, (struct stamped){stamp, 0.01 * (i + (i >= 500 ? 70 : 0))});
    }
    stamp_timeline_break(&timeline);
    ck_assert(timeline.uses_arrivals);
    ck_assert_int_eq(timeline.next_index, 1070);
    stamp_timeline_clear(&timeline);
}
END_TEST

START_TEST(wild_stamps_cost_no_sample_and_no_time)
{
    static const double wild[] = {NAN, INFINITY, -INFINITY, 1e300, -1e300, 1e9, 1e-9};
    stamp_timeline_init(&timeline, 100);
    for (int i = 0; i < 3000; i++) {
        double time_s = SENDER_START_S + 0.01 * i;
        bool is_wild = i % 300 == 50 * _i;
        stamp_timeline_add(&timeline,
                           (struct stamped){is_wild ? wild[(i / 300 + _i) % 7] : time_s, time_s});
    }
    stamp_timeline_break(&timeline);
    ck_assert_int_eq(timeline.next_index, 3000);
    stamp_timeline_clear(&timeline);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, jitter_and_stalls_are_no_gaps, 0, SENDER_COUNT);
    tcase_add_loop_test(tests, each_loss_is_one_gap_of_its_size, 0, SENDER_COUNT);
    tcase_add_test(tests, even_stamps_show_each_lost_sample_however_many_there_are);
    tcase_add_loop_test(tests, a_gap_in_the_first_seconds_does_not_bend_the_rate, 0, 6);
    tcase_add_test(tests, prompt_samples_are_placed_at_once);
    tcase_add_test(tests, a_clock_that_is_set_moves_no_sample);
    tcase_add_loop_test(tests, a_pause_that_the_stamps_hide_is_sized_by_the_arrivals, 0, 3);
    tcase_add_test(tests, samples_that_the_buffers_dropped_in_a_long_stall_are_a_gap);
    tcase_add_loop_test(tests, stamps_that_are_no_seconds_give_way_to_the_arrivals, 0, 4);
    tcase_add_loop_test(tests, wild_stamps_cost_no_sample_and_no_time, 0, 6);
}
