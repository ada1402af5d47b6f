/* Time: outages, late reads, drift and restarts, and links that deliver in turns. */
#include "radio_link.h"
#include "source/receiver.h"
#include "suite.h"
#include "turn_link.h"

static struct link minute(int seed, double ppm)
{
    return link_new(seed, 12000, SIGNAL_EEG, 200 * (1 + ppm * 1e-6));
}

static void expect_exact(struct link *link)
{
    struct verdict verdict = link_send(link);
    ck_assert_int_eq(verdict.slip, 0);
    ck_assert_int_eq(verdict.wrong, 0);
    ck_assert_int_eq(verdict.given_up, 0);
    link_clear(link);
}

START_TEST(outages_of_whole_counter_turns_are_sized_by_time)
{
    struct link link = minute(_i, _i % 200 - 100);
    const int gaps[] = {126, 127, 128, 129, 254, 1270, g_rand_int_range(link.random, 300, 1400)};
    for (int i = G_N_ELEMENTS(gaps) - 1; i >= 0; i--)
        link_drop(&link, 6 * (600 + 1600 * i + g_rand_int_range(link.random, 0, 100)), 6 * gaps[i]);
    expect_exact(&link);
}
END_TEST

/* By then the nominal rate would put the packets most of a counter turn from their places. */
START_TEST(an_outage_is_sized_by_the_devices_own_rate)
{
    struct link link = link_new(_i, 60000, SIGNAL_EEG, _i ? 200.4 : 199.6);
    link_drop(&link, 6 * 58000, 6 * 127 * 3);
    link_drop(&link, 6 * 48000, 6 * 127 * 50);
    expect_exact(&link);
}
END_TEST

START_TEST(a_packet_spliced_across_whole_turns_is_not_ok)
{
    struct link link = minute(_i, 0);
    for (int i = 6; i > 0; i--)
        link_drop(&link, 6 * 1500 * i + 6 * (_i % 16) + i - 1, 6 * 127 * (1 + i % 2));
    expect_exact(&link);
}
END_TEST

START_TEST(a_sync_byte_from_before_an_outage_does_not_date_its_packet)
{
    struct link link = link_new(_i, 4000, SIGNAL_EEG, 200);
    if (_i)
        link_add_trailers(&link);
    int size = _i ? 8 : 6;
    link_drop(&link, size * 3000 + 1, size * 20);
    link_drop(&link, size * 2000 + 1, size * 326);
    link_drop(&link, size * 1000 + 1, size * 253);
    expect_exact(&link);
}
END_TEST

/* The packets between the two may as well have waited in a buffer from before the outage. */
START_TEST(a_loss_just_after_whole_turns_leaves_none_ok_on_the_wrong_side)
{
    struct link link = link_new(1, 3000, SIGNAL_EEG, 200);
    link.burst_s = 0.15;
    link_drop(&link, 6 * 1264, 6 * 5);
    link_drop(&link, 6 * 1002, 6 * 254);
    struct verdict verdict = link_send(&link);
    ck_assert_int_eq(abs(verdict.slip) + verdict.wrong, 0);
    link_clear(&link);
}
END_TEST

/* Each habit of a link but the last, on which a gap in the first seconds can be off. */
START_TEST(time_holds_on_a_link_that_delivers_in_turns)
{
    const struct turn_habit *habit = &turn_habits[_i % (TURN_HABITS - 1)];
    struct turn_result result =
        turn_trial_run(&(struct turn_trial){habit, _i, .seconds = 90, .is_protected = _i % 2,
                                            .block_loss = 0.1 * (_i % 3), .outage_interval_s = 6});
    ck_assert_int_gt(result.outages, 3);
    ck_assert_msg(result.slips + result.restarts == 0, "%s: the time slipped", habit->name);
    ck_assert_int_eq(result.rate_alarms + result.false_alarms + result.missed_alarms, 0);
    ck_assert_double_lt(fabs(result.worst_marker_s), habit->is_paced ? 0.12 : 0.05);
    ck_assert_double_lt(fabs(result.rate_error_ppm), habit->is_paced ? 5000 : 1000);
}
END_TEST

START_TEST(reading_late_is_no_gap)
{
    struct link link = minute(_i, 30);
    const double stalls_s[] = {0.3, 0.635, 1.27, 3, g_rand_double_range(link.random, 0.4, 9)};
    for (size_t i = 0; i < G_N_ELEMENTS(stalls_s); i++)
        link_stall(&link, 3 + 10.0 * i + g_rand_double(link.random), stalls_s[i]);
    expect_exact(&link);
}
END_TEST

START_TEST(bursts_of_half_a_second_with_losses)
{
    struct link link = minute(_i, 0);
    link.burst_s = 0.5;
    link_drop(&link, 6 * 9000, 6 * g_rand_int_range(link.random, 130, 900));
    link_drop(&link, 6 * 6000, 6 * 127);
    link_drop(&link, 6 * g_rand_int_range(link.random, 3000, 4000), 6 * 20);
    expect_exact(&link);
}
END_TEST

START_TEST(an_outage_that_ends_while_the_pc_is_busy)
{
    struct link link = minute(_i, 0);
    int length = g_rand_int_range(link.random, 128, 253);
    link_drop(&link, 6 * 4000, 6 * length);
    link_stall(&link, 20.1, 3);
    expect_exact(&link);
}
END_TEST

/* The PC sleeps: a buffer's worth waits for it, and the rest is lost. */
START_TEST(a_suspend_leaves_its_gap_behind_the_buffered_packets)
{
    struct link link = minute(_i, 0);
    int buffered = g_rand_int_range(link.random, 3, 680),
        lost = 127 * 30 + g_rand_int_range(link.random, 1, 127);
    link_drop(&link, 6 * (4000 + buffered), 6 * lost);
    link_stall(&link, 20, (buffered + lost) / 200.0);
    expect_exact(&link);
}
END_TEST

START_TEST(outages_in_quick_succession)
{
    struct link link = minute(_i, 0);
    for (int packet = 10000; packet > 1000; packet -= 400 + g_rand_int_range(link.random, 10, 200))
        link_drop(&link, 6 * packet, 6 * g_rand_int_range(link.random, 100, 400));
    expect_exact(&link);
}
END_TEST

START_TEST(a_power_cycle_is_sized_by_the_clock)
{
    struct link link = minute(_i, 50);
    int off = 4000, back = off + g_rand_int_range(link.random, 200, 3000);
    link_restart_counter(&link, back);
    link_drop(&link, 6 * off, 6 * (back - off));
    struct verdict verdict = link_send(&link);
    ck_assert_int_le(abs(verdict.slip), 18);
    ck_assert_int_eq(verdict.wrong + verdict.given_up, 0);
    link_clear(&link);
}
END_TEST

START_TEST(a_restart_shows_before_the_link_is_known)
{
    struct link link = link_new(1, 1000, SIGNAL_EEG, 200);
    link_restart_counter(&link, 411);
    link_drop(&link, 6 * 200, 6 * 211);
    ck_assert_int_le(abs(link_send(&link).slip), 3);
    link_clear(&link);
}
END_TEST

START_TEST(the_true_rate_is_measured)
{
    const double rates_hz[] = {200.01, 199.9, 200 * 250.0 / 256, 98};
    struct link link = link_new(_i, 24000, SIGNAL_EEG, rates_hz[_i]);
    link_drop(&link, 6 * 20000, 6 * 127 * 8);
    link_drop(&link, 6 * 3000, 6 * 5);
    link_write_capture(&link, "rate.cap");
    struct collected received = collect("rate.cap", NULL);
    struct verdict verdict = link_judge(&link, &received);
    ck_assert_int_eq(abs(verdict.slip) + verdict.wrong + verdict.given_up, 0);
    ck_assert_double_eq_tol(200 * received.info.clock_ratio / rates_hz[_i], 1, 20e-6);
    collected_clear(&received);
    link_clear(&link);
}
END_TEST

START_TEST(bytes_that_come_faster_than_real_time_trust_the_counter)
{
    struct link link = link_new(1, 12000, SIGNAL_EEG, _i ? 1000 : 200000);
    for (int packet = 11000; packet > 500; packet -= 700)
        link_drop(&link, 6 * packet, 6 * (1 + packet % 100));
    expect_exact(&link);
}
END_TEST

START_TEST(a_silent_end_is_a_gap_up_to_the_stop)
{
    struct link link = link_new(1, 2000, SIGNAL_EEG, 200);
    g_string_append(link.notes, "# marker: 14 in the dark\n# stop: 15\n");
    link_write_capture(&link, "silent.cap");
    struct collected received = collect("silent.cap", NULL);
    ck_assert_double_eq_tol(collected_count(&received, SAMPLE_LOST), 1000, 3);
    ck_assert_double_eq_tol(g_array_index(received.annotations, struct event, 0).onset_s, 14,
                            0.011);
    collected_clear(&received);
    link_clear(&link);
}
END_TEST

START_TEST(an_outage_past_the_limit_is_refused)
{
    struct link link = link_new(1, 2000, SIGNAL_EEG, 200);
    for (guint i = 6 * 1000; i < link.bytes->len; i++)
        g_array_index(link.bytes, struct link_byte, i).time_s += 73 * 3600;
    link_write_capture(&link, "long.cap");
    struct collected received = collect("long.cap", NULL);
    assert_contains(received.error, "long.cap: an outage of 73 hours is over the limit of 72");
    ck_assert_uint_eq(received.channels[0].count, 1000);
    collected_clear(&received);
    link_clear(&link);
}
END_TEST

/* Feeds five packets a read, as a port would, with no file in between. */
static void run_device(struct receiver *receiver, GRand *random, double rate_hz, int from, int to)
{
    for (int packet = from; packet < to; packet += 5) {
        uint8_t bytes[30] = {0};
        for (int i = 0; i < 5; i++) {
            bytes[6 * i] = 0xFF;
            bytes[6 * i + 1] = (packet + i) % 127 + 1;
        }
        double arrival_s = (packet + 4) / rate_hz + g_rand_double_range(random, 0.021, 0.037);
        receiver_feed(receiver, bytes, sizeof bytes, llround(arrival_s * 1e6));
        struct samples *channels;
        while (receiver_is_full(receiver))
            receiver_take(receiver, &channels, NULL);
    }
}

START_TEST(a_marker_lands_on_its_sample_after_a_night_and_an_hour_out_of_range)
{
    const double rate_hz = 200 * (1 + 50e-6);
    const int night = 8 * 3600 * 200, hour = 3600 * 200;
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    struct reader *reader = reader_new(sizeof *reader, NULL, NULL);
    struct receiver *receiver =
        receiver_new(reader, &(struct receiver_setup){"test", devices[0], .is_timed = true});

    run_device(receiver, random, rate_hz, 0, night);
    receiver_mark(receiver, llround((night + 3) / rate_hz * 1e6), "morning");
    run_device(receiver, random, rate_hz, night + hour, night + hour + 1000);
    receiver_mark(receiver, llround((night + hour + 1003) / rate_hz * 1e6), "back");

    ck_assert_uint_eq(reader->events->len, 2);
    ck_assert_int_eq(llround(200 * g_array_index(reader->events, struct event, 0).onset_s),
                     night + 3);
    ck_assert_int_eq(llround(200 * g_array_index(reader->events, struct event, 1).onset_s),
                     night + hour + 1003);
    ck_assert_double_eq_tol(reader->info.clock_ratio, 1 + 50e-6, 0.1e-6);
    receiver_free(receiver);
    reader_free(reader);
}
END_TEST

START_TEST(the_size_of_reads_changes_no_sample)
{
    struct link link = link_new(_i, 3000, SIGNAL_ANY_VALUE, 200);
    for (int at = 6 * 2800; at > 600; at -= 701)
        link_drop(&link, at, 1 + at % 13);
    g_autoptr(GString) text = g_string_new("# radioeeg capture 1\n0 ");
    for (guint i = 0, left = 1; i < link.bytes->len; i++) {
        struct link_byte byte = g_array_index(link.bytes, struct link_byte, i);
        g_string_append_printf(text, "%02x", byte.value);
        if (--left == 0) {
            left = 1 << g_rand_int_range(link.random, 0, 13);
            guint last = MIN(i + left, link.bytes->len - 1);
            g_string_append_printf(text, "\n%f ",
                                   g_array_index(link.bytes, struct link_byte, last).time_s);
        }
    }
    write_text("sizes.cap", g_string_append_c(text, '\n')->str);
    link_write_capture(&link, "blocks.cap");

    struct collected one = collect("sizes.cap", NULL), other = collect("blocks.cap", NULL);
    ck_assert_uint_eq(one.channels[0].count, 3000);
    ck_assert_mem_eq(one.channels[0].status, other.channels[0].status, 3000);
    ck_assert_mem_eq(one.channels[1].values, other.channels[1].values, 3000 * sizeof(double));
    collected_clear(&one);
    collected_clear(&other);
    link_clear(&link);
}
END_TEST

void add_tests(TCase *tests)
{
    const TTest *const seeded[] = {
        outages_of_whole_counter_turns_are_sized_by_time,
        a_packet_spliced_across_whole_turns_is_not_ok,
        reading_late_is_no_gap,
        bursts_of_half_a_second_with_losses,
        an_outage_that_ends_while_the_pc_is_busy,
        a_suspend_leaves_its_gap_behind_the_buffered_packets,
        outages_in_quick_succession,
        a_power_cycle_is_sized_by_the_clock,
        the_size_of_reads_changes_no_sample,
    };
    for (size_t i = 0; i < G_N_ELEMENTS(seeded); i++)
        tcase_add_loop_test(tests, seeded[i], 0, seed_count());
    tcase_add_loop_test(tests, time_holds_on_a_link_that_delivers_in_turns, 0,
                        (TURN_HABITS - 1) * seed_count());
    tcase_add_loop_test(tests, an_outage_is_sized_by_the_devices_own_rate, 0, 2);
    tcase_add_loop_test(tests, a_sync_byte_from_before_an_outage_does_not_date_its_packet, 0, 2);
    tcase_add_test(tests, a_loss_just_after_whole_turns_leaves_none_ok_on_the_wrong_side);
    tcase_add_test(tests, a_restart_shows_before_the_link_is_known);
    tcase_add_loop_test(tests, the_true_rate_is_measured, 0, 4);
    tcase_add_loop_test(tests, bytes_that_come_faster_than_real_time_trust_the_counter, 0, 2);
    tcase_add_test(tests, a_silent_end_is_a_gap_up_to_the_stop);
    tcase_add_test(tests, an_outage_past_the_limit_is_refused);
    tcase_add_test(tests, a_marker_lands_on_its_sample_after_a_night_and_an_hour_out_of_range);
}
