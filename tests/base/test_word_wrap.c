#include <glib.h>

#include "base/word_wrap.h"
#include "suite.h"

static const struct {
    const char *label, *text, *wrapped;
} CASES[] = {
    {"Note:", "", "Note:"},
    {"Note:", "ab cde f", "Note: ab cde\n      f"},
    {"Note:", "ab cdef", "Note: ab\n      cdef"},
    {"Note:", "да нет я", "Note: да нет\n      я"},
    {"-", "longer-than-a-line a longer-than-a-line",
     "- longer-than-a-line\n  a\n  longer-than-a-line"},
};

START_TEST(lines_fill_the_width_in_characters_under_the_first_word)
{
    g_autofree char *wrapped = word_wrap(CASES[_i].label, CASES[_i].text, 12);
    ck_assert_str_eq(wrapped, CASES[_i].wrapped);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, lines_fill_the_width_in_characters_under_the_first_word, 0,
                        G_N_ELEMENTS(CASES));
}
