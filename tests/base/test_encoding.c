/* Text in other encodings, and its lines. */
#include <glib.h>

#include "base/encoding.h"
#include "base/lines.h"
#include "suite.h"

static void check_decoding(const char *bytes, enum encoding_fallback fallback, const char *expected)
{
    g_autofree char *text = encoding_to_utf8(bytes, fallback);
    ck_assert_str_eq(text, expected);
}

START_TEST(only_invalid_text_takes_the_fallback)
{
    check_decoding("сон µV", FALLBACK_LATIN1, "сон µV");
    check_decoding("\xF1\xEE\xED", FALLBACK_WINDOWS, "сон");
    check_decoding("r\xE9veil \x80", FALLBACK_WINDOWS, "réveil €");
    check_decoding("\xF1\xEE\xED", FALLBACK_LATIN1, "ñîí");
    check_decoding("é \xB5V", FALLBACK_LATIN1, "Ã© µV");
    check_decoding("é \xB5V", FALLBACK_LATIN1_BYTES, "é µV");
    ck_assert_uint_eq(encoding_count_invalid("é \xB5V\xFF", 6), 2);
}
END_TEST

START_TEST(wide_text_is_found_with_or_without_a_mark)
{
    size_t mark;
    ck_assert_pstr_eq(encoding_detect_wide((const uint8_t *)"\xFF\xFE\0\0", 4, &mark), "UTF-32LE");
    ck_assert_uint_eq(mark, 4);
    ck_assert_pstr_eq(encoding_detect_wide((const uint8_t *)"\0t\0i\0m\0e", 8, &mark), "UTF-16BE");
    ck_assert_uint_eq(mark, 0);
    ck_assert_ptr_null(encoding_detect_wide((const uint8_t *)"\xEF\xBB\xBFtime,", 8, &mark));
    ck_assert_uint_eq(mark, 3);
}
END_TEST

START_TEST(each_kind_of_ending_ends_one_line)
{
    g_auto(GStrv) lines = lines_split("a\r\nb\rc\n\n\rd\n");
    g_autofree char *joined = g_strjoinv("|", lines);
    ck_assert_str_eq(joined, "a|b|c|||d");

    g_autofree char *long_line = g_strnfill(1000, 'x');
    ck_assert(!line_has_ending(long_line, 1000));
    long_line[700] = '\r';
    long_line[701] = '\n';
    ck_assert_uint_eq(line_length(long_line, 1000), 700);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, only_invalid_text_takes_the_fallback);
    tcase_add_test(tests, wide_text_is_found_with_or_without_a_mark);
    tcase_add_test(tests, each_kind_of_ending_ends_one_line);
}
