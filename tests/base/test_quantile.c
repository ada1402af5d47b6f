#include <math.h>

#include "base/quantile.h"
#include "suite.h"

START_TEST(the_rules_differ_between_two_values)
{
    double values[] = {40, 10, 30, 20};
    ck_assert_double_eq(median(values, 4, QUANTILE_MIDPOINT), 25);
    ck_assert_double_eq(median(values, 4, QUANTILE_LOWER), 20);
    ck_assert_double_eq(median(values, 4, QUANTILE_NEAREST), 30);
    ck_assert_double_eq(median(values, 4, QUANTILE_CDF), 20);
    ck_assert_double_eq(median(values, 4, QUANTILE_PAST_CDF), 30);
}
END_TEST

START_TEST(every_rule_stays_within_the_values)
{
    double values[] = {3, 1, 2};
    ck_assert_double_eq(quantile(values, 3, 0, _i), 1);
    ck_assert_double_eq(quantile(values, 3, 0.5, _i), 2);
    ck_assert_double_eq(quantile(values, 3, 1, _i), 3);
    ck_assert(isnan(median(NULL, 0, _i)));
}
END_TEST

START_TEST(rounding_of_the_share_moves_no_index)
{
    size_t wrong = 0;
    for (size_t n = 1; n < 100000; n++) {
        wrong += quantile_index(n, 1.0 / 3, QUANTILE_PAST_CDF) != n / 3;
        wrong += quantile_index(n, 0.1, QUANTILE_PAST_CDF) != n / 10;
        wrong += quantile_index(n, 0.95, QUANTILE_PAST_CDF) != n * 19 / 20;
        wrong += quantile_index(n, 0.9, QUANTILE_CDF) != n - 1 - n / 10;
        wrong += quantile_index(n, 0.875, QUANTILE_CDF) != n - 1 - n / 8;
    }
    ck_assert_uint_eq(wrong, 0);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_rules_differ_between_two_values);
    tcase_add_loop_test(tests, every_rule_stays_within_the_values, 0, QUANTILE_PAST_CDF + 1);
    tcase_add_test(tests, rounding_of_the_share_moves_no_index);
}
