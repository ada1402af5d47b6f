/* Framing: whatever happens to the bytes, no wrong sample is called ok and time is kept. */
#include "radio_link.h"
#include "suite.h"

#define PACKETS 12000
#define MARGIN  600

static void expect_intact(struct link *link, int spare_a_fault)
{
    struct verdict verdict = link_send(link);
    ck_assert_int_eq(verdict.slip, 0);
    ck_assert_int_eq(verdict.wrong, 0);
    ck_assert_int_le(verdict.given_up, spare_a_fault * link->faults);
    ck_assert_int_le(verdict.suspect, 2 * link->faults + 1);
    link_clear(link);
}

static int between(struct link *link, int least, int most)
{
    return g_rand_int_range(link->random, least, most + 1);
}

/* Calls `fault` at a random byte about every `every` packets. */
static struct link damaged_link(int seed, int every, void (*fault)(struct link *, int at))
{
    struct link link = link_new(seed, PACKETS, seed % 2 ? SIGNAL_ANY_VALUE : SIGNAL_EEG, 200);
    for (int packet = PACKETS - MARGIN - every; packet >= MARGIN; packet -= every)
        fault(&link, 6 * packet + between(&link, 0, 3 * every - 1));
    return link;
}

static void lose_packets(struct link *link, int at)
{
    link_drop(link, at - at % 6, 6 * between(link, 1, 100));
}

static void lose_bytes(struct link *link, int at)
{
    link_drop(link, at, between(link, 1, 13));
}

static void lose_blocks(struct link *link, int at)
{
    link_drop(link, at - at % 32, 32 * between(link, 1, 6));
}

static void add_noise(struct link *link, int at)
{
    uint8_t noise[12];
    int count = between(link, 1, 12);
    for (int i = 0; i < count; i++) {
        do /* noise that forges a neighbour's counter is a packet, as far as anyone can tell */
            noise[i] = (uint8_t[]){0xFF, 0, between(link, 0, 255)}[between(link, 0, 2)];
        while (noise[i] >= 1 && noise[i] <= 127 && (noise[i] + 129 - at / 6 % 127) % 127 <= 6);
    }
    link_insert(link, at, noise, count);
}

static void damage_header(struct link *link, int at)
{
    link_flip(link, at - at % 6 + between(link, 0, 1), between(link, 0, 7));
}

START_TEST(whole_packets_beside_lost_ones_are_kept)
{
    struct link link = damaged_link(_i, 300, lose_packets);
    expect_intact(&link, 0);
}
END_TEST

START_TEST(damaged_bytes_never_give_a_wrong_sample)
{
    void (*const faults[])(struct link *, int) = {lose_bytes, lose_blocks, add_noise,
                                                  damage_header};
    for (size_t i = 0; i < G_N_ELEMENTS(faults); i++) {
        struct link link = damaged_link(_i, faults[i] == lose_blocks ? 100 : 40, faults[i]);
        expect_intact(&link, 1);
    }
}
END_TEST

START_TEST(a_third_of_the_packets_lost_at_random)
{
    struct link link = link_new(_i, 4000, SIGNAL_EEG, 200);
    for (int packet = 3900; packet > 100; packet--) {
        if (between(&link, 0, 2) == 0)
            link_drop(&link, 6 * packet, 6);
    }
    struct verdict verdict = link_send(&link);
    ck_assert_int_eq(verdict.slip, 0);
    ck_assert_int_eq(verdict.wrong, 0);
    ck_assert_int_le(verdict.given_up, 4);
    link_clear(&link);
}
END_TEST

START_TEST(a_regular_loss_costs_no_other_packet)
{
    struct link link = link_new(_i, 3000, SIGNAL_EEG, 200);
    for (int packet = 3000 - MARGIN; packet > MARGIN; packet -= _i)
        link_drop(&link, 6 * packet, 6);
    expect_intact(&link, 0);
}
END_TEST

/* The radio leaves out the lowest bit, so there are 32768 values. */
START_TEST(every_value_arrives_in_each_channel)
{
    struct link link = link_new(1, 32768, SIGNAL_EEG, 200);
    for (int k = 0; k < link.packets; k++) /* an odd factor reaches each value once */
        link_set_samples(&link, k, (int16_t)(2 * 7919 * k), (int16_t)(2 * 251 * k));
    expect_intact(&link, 0);
}
END_TEST

/* Each of these has FF as a byte on the wire, or a byte that could be a counter after one. */
START_TEST(steady_values_that_resemble_headers_cost_no_packet)
{
    const int16_t levels[] = {32766, -2, 510, 1022, 3 * 512, 127 * 512 - 65536};
    const int count = G_N_ELEMENTS(levels), held = 300; /* for over two turns of the counter */
    struct link link = link_new(1, count * count * held, SIGNAL_EEG, 200);
    for (int k = 0; k < link.packets; k++)
        link_set_samples(&link, k, levels[k / held / count], levels[k / held % count]);
    expect_intact(&link, 0);
}
END_TEST

START_TEST(lost_blocks_while_low_bytes_are_often_ff)
{
    struct link link = link_new(_i, PACKETS, SIGNAL_NEAR_ZERO, 200);
    for (int at = 6 * (PACKETS - MARGIN); at > 6 * MARGIN; at -= between(&link, 300, 600))
        lose_blocks(&link, at);
    expect_intact(&link, 1);
}
END_TEST

START_TEST(joins_at_any_byte_of_a_railed_stream)
{
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    for (int k = 0; k < 300; k++)
        g_byte_array_append(bytes, (uint8_t[]){0xFF, k % 127 + 1, 0x3F, 0xFF, 0x7F, 0xFF}, 6);
    ck_assert(g_file_set_contents("railed.bin", (char *)bytes->data + _i, bytes->len - _i, NULL));

    struct collected received = collect("railed.bin", NULL);
    ck_assert_uint_eq(received.channels[0].count, _i ? 299 : 300);
    ck_assert_uint_eq(collected_count(&received, SAMPLE_OK), received.channels[0].count - 1);
    for (size_t i = 0; i < received.channels[0].count; i++) {
        ck_assert_double_eq_tol(received.channels[0].values[i], 2999.817, 0.001);
        ck_assert_double_eq_tol(received.channels[1].values[i], -0.183, 0.001);
    }
    collected_clear(&received);
}
END_TEST

/* Channel 1's FF and channel 2's rising high byte look like headers, just before a lost packet. */
START_TEST(a_railed_channel_beside_a_rising_one_costs_no_packet)
{
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    for (int k = 0; k < 100; k++) {
        uint8_t high = k == 48 || k == 49 ? k - 40 : 0;
        if (k != 50)
            g_byte_array_append(bytes, (uint8_t[]){0xFF, k + 1, 0x3F, 0xFF, high, 0x44}, 6);
    }
    ck_assert(g_file_set_contents("railed.bin", (char *)bytes->data, bytes->len, NULL));
    struct collected received = collect("railed.bin", NULL);
    ck_assert_uint_eq(received.channels[0].count, 100);
    ck_assert_uint_eq(collected_count(&received, SAMPLE_LOST), 1);
    collected_clear(&received);
}
END_TEST

/* A stray FF before a data byte that equals the next counter looks just like the next header. */
START_TEST(a_forged_header_confirms_nothing)
{
    struct link link = link_new(1, 1000, SIGNAL_EEG, 200);
    int packet = 500, next_counter = (packet + 1) % 127 + 1;
    g_array_index(link.bytes, struct link_byte, 6 * packet + 5).value = next_counter;
    link_insert(&link, 6 * packet + 5, (uint8_t[]){0x11, 0xFF}, 2);
    link_drop(&link, 6 * 400, 6); /* so that the link counts as troubled */
    expect_intact(&link, 0);
}
END_TEST

START_TEST(random_bytes_form_no_packet)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(_i);
    g_autofree char *bytes = g_malloc(200000);
    for (int i = 0; i < 200000; i++)
        bytes[i] = (char)g_rand_int(random);
    ck_assert(g_file_set_contents("noise.bin", bytes, 200000, NULL));
    struct collected received = collect("noise.bin", &(struct source_options){.device = "radio"});
    assert_contains(received.error, "200000 bytes arrived but none formed a radio packet");
    collected_clear(&received);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, whole_packets_beside_lost_ones_are_kept, 0, seed_count());
    tcase_add_loop_test(tests, damaged_bytes_never_give_a_wrong_sample, 0, seed_count());
    tcase_add_loop_test(tests, a_third_of_the_packets_lost_at_random, 0, seed_count());
    tcase_add_loop_test(tests, a_regular_loss_costs_no_other_packet, 9, 13);
    tcase_add_test(tests, every_value_arrives_in_each_channel);
    tcase_add_test(tests, steady_values_that_resemble_headers_cost_no_packet);
    tcase_add_loop_test(tests, lost_blocks_while_low_bytes_are_often_ff, 0, seed_count());
    tcase_add_loop_test(tests, joins_at_any_byte_of_a_railed_stream, 0, 6);
    tcase_add_test(tests, a_railed_channel_beside_a_rising_one_costs_no_packet);
    tcase_add_test(tests, a_forged_header_confirms_nothing);
    tcase_add_loop_test(tests, random_bytes_form_no_packet, 0, 2);
}
