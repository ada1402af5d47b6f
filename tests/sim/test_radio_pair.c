/* The radio model: blocks, delay, overload, turns, and the rates of its faults. */
#include <glib.h>

#include "sim/parts/radio_pair.h"
#include "suite.h"

#define BYTE_S (1.0 / 1200)

static struct radio_pair radio;
static struct {
    size_t bytes, ones;
    double last_s, longest_pause_s;
} heard;

static void listen_in(G_GNUC_UNUSED void *context, double at_s, const uint8_t *bytes, size_t count)
{
    ck_assert(at_s > heard.last_s);
    heard.longest_pause_s = fmax(heard.longest_pause_s, at_s - heard.last_s);
    heard.last_s = at_s;
    heard.bytes += count;
    for (size_t i = 0; i < count; i++)
        heard.ones += (size_t)__builtin_popcount(bytes[i]);
}

static void send_zeros(struct link_faults faults, int count)
{
    radio_pair_init(&radio, radio_kinds, &faults, 1, listen_in, NULL);
    for (int i = 1; i <= count; i++)
        radio_pair_put(&radio, i * BYTE_S, 0);
}

static void send_for_a_minute(const struct radio_kind *kind, int bytes_a_second)
{
    radio_pair_init(&radio, kind, &(struct link_faults){0}, 1, listen_in, NULL);
    for (int i = 1; i <= 60 * bytes_a_second; i++)
        radio_pair_put(&radio, (double)i / bytes_a_second, 0);
    radio_pair_idle(&radio, INFINITY);
    ck_assert_uint_eq(heard.bytes + radio.counts.bytes_overflowed, radio.counts.bytes_sent);
}

START_TEST(a_full_block_arrives_20_ms_later)
{
    send_zeros((struct link_faults){0}, 63);
    ck_assert_uint_eq(heard.bytes, 32);
    ck_assert_double_eq_tol(heard.last_s, 32 * BYTE_S + 0.020, 1e-9);
}
END_TEST

START_TEST(a_remainder_goes_after_30_ms_of_silence)
{
    send_zeros((struct link_faults){0}, 5);
    radio_pair_idle(&radio, 5 * BYTE_S + 0.029);
    ck_assert_uint_eq(heard.bytes, 0);
    radio_pair_idle(&radio, 5 * BYTE_S + 0.031);
    ck_assert_uint_eq(heard.bytes, 5);
}
END_TEST

START_TEST(loss_takes_whole_blocks_at_the_given_rate)
{
    send_zeros((struct link_faults){.block_loss = 0.1}, 32 * 10000);
    ck_assert_double_eq_tol(radio.counts.blocks_lost, 1000, 100);
    ck_assert_uint_eq(heard.bytes, 32 * (10000 - radio.counts.blocks_lost));
    ck_assert_uint_eq(heard.ones, 0);
}
END_TEST

START_TEST(bits_flip_at_the_given_rate)
{
    send_zeros((struct link_faults){.bit_error_rate = 0.004}, 32 * 1000);
    ck_assert_double_eq_tol(heard.ones, 1024, 100);
    ck_assert_uint_eq(heard.ones, radio.counts.bits_flipped);
}
END_TEST

START_TEST(random_outages_take_their_share_of_the_time)
{
    send_zeros((struct link_faults){.outage_gap_s = 0.75, .outage_mean_s = 0.25}, 32 * 20000);
    ck_assert_double_eq_tol(radio.counts.blocks_lost / 20000.0, 0.25, 0.04);
}
END_TEST

START_TEST(each_radio_carries_the_protected_stream)
{
    send_for_a_minute(&radio_kinds[_i], 1600);
    ck_assert_uint_eq(radio.counts.bytes_overflowed, 0);
}
END_TEST

START_TEST(an_hm_tr_carries_nothing_more)
{
    send_for_a_minute(radio_kinds, 1610);
    ck_assert_double_eq_tol(radio.counts.bytes_overflowed, 600, 64);
    ck_assert_double_lt(heard.last_s, 60.1);
}
END_TEST

START_TEST(a_slow_air_rate_overloads_each_radio)
{
    struct radio_kind kind = radio_kinds[_i];
    kind.air_rate_bps = 4800;
    send_for_a_minute(&kind, 1200);
    ck_assert_double_lt(heard.bytes, 600 * heard.last_s);
    ck_assert_double_eq_tol(radio.counts.busy_s, heard.last_s, 0.2);
    ck_assert_double_lt(heard.last_s, 60.2 + kind.buffer_size / 300.0);
}
END_TEST

START_TEST(turns_vary_within_their_limits)
{
    struct radio_kind kind = radio_kinds[2];
    kind.min_turn_s = 0.05;
    kind.max_turn_s = 0.15;
    send_for_a_minute(&kind, 1200);
    ck_assert_double_eq_tol(radio.counts.blocks_sent, 600, 30);
    ck_assert_double_eq_tol(heard.longest_pause_s, 0.155, 0.015);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, each_radio_carries_the_protected_stream, 0, 3);
    tcase_add_test(tests, an_hm_tr_carries_nothing_more);
    tcase_add_loop_test(tests, a_slow_air_rate_overloads_each_radio, 0, 3);
    tcase_add_test(tests, turns_vary_within_their_limits);
    tcase_add_test(tests, a_full_block_arrives_20_ms_later);
    tcase_add_test(tests, a_remainder_goes_after_30_ms_of_silence);
    tcase_add_test(tests, loss_takes_whole_blocks_at_the_given_rate);
    tcase_add_test(tests, bits_flip_at_the_given_rate);
    tcase_add_test(tests, random_outages_take_their_share_of_the_time);
}
