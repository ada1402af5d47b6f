/* Notices on their way from library code to the words of each program. */
#include <string.h>

#include "suite.h"

#include "base/error.h"
#include "cli/remedies.h"
#include "window/message.h"
#include "window/remedies.h"

static void assert_worded(const GError *error, const char *for_cli, const char *for_window)
{
    g_autofree char *cli = cli_error_text(error), *window = window_error_text(error);
    ck_assert_str_eq(cli, for_cli);
    ck_assert_str_eq(window, for_window);
}

START_TEST(each_program_has_its_own_words_for_every_remedy)
{
    g_autoptr(GError) error = NULL;
    fail_with(&error, REMEDY_WITH_VALUE("VALUE", (uint8_t)_i), "<{PLAIN}>");
    g_autofree char *cli = cli_error_text(error), *window = window_error_text(error);
    ck_assert_msg(strstr(cli, "--") || strstr(cli, "radioeeg "), "%s", cli);
    ck_assert_msg(!strstr(window, "--") && !strstr(window, "radioeeg"), "%s", window);
    ck_assert(!strstr(cli, "PLAIN") && !strstr(window, "PLAIN"));
    ck_assert(!strchr(cli, '{') && !strchr(window, '{'));
    ck_assert(!strstr(cli, "VALUE") == !strstr(window, "VALUE"));
}
END_TEST

START_TEST(users_text_is_never_taken_for_a_remedy)
{
    g_autoptr(GError) error = NULL;
    fail_with(&error, REMEDY_WITH_VALUE("{}", REMEDY_COLUMNS_VALUE, REMEDY_RATE),
              "%s: try {%s} or {the rate} on %s", "a --rate {b}.csv", "{}", "{} --columns");
    assert_worded(error, "a --rate {b}.csv: try --columns {} or --rate on {} --columns",
                  "a --rate {b}.csv: try \"{}\" in Columns under Options or Sample rate under "
                  "Options on {} --columns");
}
END_TEST

START_TEST(a_remedy_survives_copying_and_wrapping)
{
    g_autoptr(GError) cause = NULL;
    fail_with(&cause, REMEDY(REMEDY_BAUD), "see {the baud rate}");
    g_autoptr(GError) copy = g_error_copy(cause);
    g_prefix_error(&copy, "first, ");
    g_autoptr(GError) error = NULL;
    fail_wrapping(&error, error_notice(copy), "%s: {}; %s", "{}", "then stop");
    assert_worded(error, "{}: first, see --baud; then stop",
                  "{}: first, see the Baud list; then stop");
}
END_TEST

START_TEST(a_long_value_is_replaced_whole)
{
    g_autofree char *value = g_strnfill(70000, 'x');
    g_autoptr(GError) error = NULL;
    fail_with(&error, REMEDY_WITH_VALUE(value, REMEDY_COLUMNS_VALUE), "{the value %s}", value);
    g_autofree char *text = cli_error_text(error), *whole = g_strconcat("--columns ", value, NULL);
    ck_assert(g_str_equal(text, whole));
}
END_TEST

START_TEST(a_foreign_error_has_no_remedy)
{
    g_autoptr(GError) error = g_error_new_literal(G_FILE_ERROR, 0, "{--rate}");
    assert_worded(error, "{--rate}", "{--rate}");
}
END_TEST

START_TEST(an_alarm_keeps_its_remedy_among_invalid_bytes)
{
    g_autoptr(GArray) events = event_list_new();
    event_list_tell_with(events, EVENT_ALARM, REMEDY(REMEDY_BAUD), "%s {%s} %s", "\xff", "\xff",
                         "\xff");
    struct block *copy = block_copy(&(struct block){NULL, (struct event *)events->data, 1}, 0);
    g_autofree char *text = cli_event_text(copy->events);
    ck_assert_str_eq(text, "\uFFFD --baud \uFFFD");
    block_free(copy, 0);
}
END_TEST

START_TEST(a_problem_is_withdrawn_by_its_id)
{
    struct message message = {0};
    g_autoptr(GArray) events = event_list_new();
    event_list_warn(events, EVENT_WARNING, "disk full.edf");
    message_add_events(&message, events);
    unsigned id = message_add_problem(&message, "disk full");
    message_withdraw(&message, id);
    message_withdraw(&message, id);
    ck_assert_str_eq(message.text, "Warning: disk full.edf");
    message_dismiss(&message);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, each_program_has_its_own_words_for_every_remedy, REMEDY_NONE + 1,
                        REMEDY_KIND_COUNT);
    tcase_add_test(tests, users_text_is_never_taken_for_a_remedy);
    tcase_add_test(tests, a_remedy_survives_copying_and_wrapping);
    tcase_add_test(tests, a_long_value_is_replaced_whole);
    tcase_add_test(tests, a_foreign_error_has_no_remedy);
    tcase_add_test(tests, an_alarm_keeps_its_remedy_among_invalid_bytes);
    tcase_add_test(tests, a_problem_is_withdrawn_by_its_id);
}
