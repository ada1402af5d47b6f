/* The range and step for values that come with neither. */
#include "format/common/range.h"
#include "suite.h"

static struct channel choose(enum range_rule rule, struct values_seen seen)
{
    struct channel channel = {.unit = "uV", .gain = 1};
    range_choose(&channel, rule, &seen);
    return channel;
}

START_TEST(every_rule_covers_the_values_and_keeps_a_spare_count)
{
    const enum range_rule rules[] = {RANGE_STORED_TEXT, RANGE_PIPED_TEXT, RANGE_STORED_BINARY,
                                     RANGE_LIVE_TEXT, RANGE_LIVE_FLOATS};
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (size_t i = 0; i < 1000; i++) {
        double least = g_rand_double_range(random, -1, 1) * pow(10, g_rand_int_range(random, 0, 7));
        double most = least + pow(10, g_rand_double_range(random, -1, 6));
        struct channel channel = choose(rules[i % G_N_ELEMENTS(rules)],
                                        (struct values_seen){least, most, .decimals = 3});
        ck_assert_double_le((channel.count_min - 0.5) * channel.gain + channel.offset, least);
        ck_assert_double_ge((channel.count_max + 0.5) * channel.gain + channel.offset, most);
        ck_assert(channel.has_spare_count && channel.spare_count < channel.count_min);
    }
}
END_TEST

START_TEST(headroom_never_costs_a_wider_file)
{
    struct channel channel = choose(RANGE_STORED_TEXT, (struct values_seen){.most = 65000});
    ck_assert_int_gt(channel.count_max, 65000);
    ck_assert_int_le(channel.count_max - channel.spare_count, UINT16_MAX);
}
END_TEST

START_TEST(live_counts_get_16_bits_only_where_that_is_likely_enough)
{
    struct values_seen seen = {.most = 1023};
    ck_assert_int_eq(choose(RANGE_LIVE_TEXT, seen).count_max, INT16_MAX);
    seen.least = -1;
    ck_assert_int_eq(choose(RANGE_LIVE_TEXT, seen).count_max, 8388607);
    seen.prefers_16_bits = true;
    ck_assert_int_eq(choose(RANGE_LIVE_TEXT, seen).count_max, INT16_MAX);
    seen.stated_peak = 40000;
    ck_assert_int_eq(choose(RANGE_LIVE_TEXT, seen).count_max, 8388607);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, every_rule_covers_the_values_and_keeps_a_spare_count);
    tcase_add_test(tests, headroom_never_costs_a_wider_file);
    tcase_add_test(tests, live_counts_get_16_bits_only_where_that_is_likely_enough);
}
