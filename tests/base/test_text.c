/* Numbers, JSON and users' text. */
#include "base/json.h"
#include "base/number.h"
#include "base/text.h"
#include "format/common/csv_cell.h"
#include "suite.h"

START_TEST(fixed_numbers_agree_with_printf)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int i = 0; i < 2000; i++) {
        double value = g_rand_double_range(random, 1, 1e6) * (i % 2 ? -1 : 1);
        char ours[NUMBER_TEXT_SIZE], theirs[NUMBER_TEXT_SIZE];
        number_put_fixed(ours, value, i % 7);
        g_snprintf(theirs, sizeof theirs, "%.*f", i % 7, value);
        ck_assert_str_eq(ours, theirs);
    }
    ck_assert(g_str_equal(number_short(-0.0001, 3).text, "0"));
    ck_assert(g_str_equal(number_short(100.0501, 3).text, "100.05"));
    ck_assert(g_str_equal(number_as_clock(36061).text, "10:01:01"));
}
END_TEST

START_TEST(only_whole_finite_decimals_parse)
{
    double value;
    ck_assert(number_parse(" -1.5e2 ", &value) && value == -150);
    const char *const bad[] = {"", "1,5", "nan", "inf", "0x10", "1 2", "1e999"};
    for (size_t i = 0; i < G_N_ELEMENTS(bad); i++)
        ck_assert_msg(!number_parse(bad[i], &value), "%s", bad[i]);
}
END_TEST

START_TEST(json_escapes_text_and_has_no_nan)
{
    g_autoptr(GString) text = g_string_new("");
    struct json json = {.text = text};
    json_open(&json, NULL, '[');
    json_string(&json, NULL, "a\"\\\n\xff");
    json_number(&json, NULL, 0.0 / 0.0);
    json_close(&json, ']');
    ck_assert_str_eq(text->str, "[\"a\\\"\\\\\\u000a\xef\xbf\xbd\", null]");
}
END_TEST

START_TEST(a_cell_is_never_a_formula_or_two_cells)
{
    g_autoptr(GString) row = g_string_new("");
    csv_put_text(row, "=SUM(1,\"2\")");
    ck_assert_str_eq(row->str, "\"'=SUM(1,\"\"2\"\")\"");
}
END_TEST

START_TEST(text_is_cut_between_characters)
{
    char field[6];
    text_copy(field, sizeof field, "ёжик");
    ck_assert_str_eq(field, "ёж");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, fixed_numbers_agree_with_printf);
    tcase_add_test(tests, only_whole_finite_decimals_parse);
    tcase_add_test(tests, json_escapes_text_and_has_no_nan);
    tcase_add_test(tests, a_cell_is_never_a_formula_or_two_cells);
    tcase_add_test(tests, text_is_cut_between_characters);
}
