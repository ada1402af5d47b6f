/* Calibration that goes wrong, and a stream that is joined late and has holes. */
#include "collect.h"
#include "suite.h"
#include "wearer_run.h"

static char *words_of(const struct result_message *result, enum line_kind kind)
{
    GString *words = g_string_new("");
    for (size_t i = 0; i < result->line_count; i++)
        g_string_append(words, result->lines[i].kind == kind ? result->lines[i].text : "");
    return g_string_free(words, FALSE);
}

/* As with radioeeg-sim, whose wearer goes on resting whatever the screen says. */
START_TEST(a_failure_says_what_to_try_and_holds_the_scan_until_a_key)
{
    struct wearer_run run;
    struct speller_session *session = &run.session;
    wearer_run_begin(&run, 1, NULL, "blink");
    speller_session_restart(session, &run.reader->info, NULL);
    g_string_assign(session->typing->speller.text, "SO FAR");
    speller_session_calibrate(session);
    run_until(&run, 75, !session->guide);
    run_until(&run, 15, !session->result || speller_is_scanning(&session->typing->speller));
    ck_assert(session->result && !speller_is_scanning(&session->typing->speller));
    ck_assert_int_ne(session->result->tone, RESULT_GOOD);
    g_autofree char *facts = words_of(session->result, LINE_FACT),
                    *advice = words_of(session->result, LINE_ADVICE),
                    *notes = words_of(session->result, LINE_NOTE);
    ck_assert_ptr_null(strstr(facts, "he device"));
    assert_contains(advice, "Blink hard");
    assert_contains(notes, "\"simulated\"");

    speller_session_press(session);
    ck_assert(!session->result && !session->typing->speller.is_paused);
    ck_assert_str_eq(wearer_run_text(&run), "SO FAR");
    wearer_run_end(&run);
}
END_TEST

START_TEST(calibration_stops_with_a_bell_when_the_signal_or_the_recording_does)
{
    struct wearer_run run;
    struct speller_session *session = &run.session;
    wearer_run_begin(&run, 1, NULL, NULL);
    speller_session_calibrate(session);
    run_until(&run, 6, false);
    unsigned bells = session->bells;
    run.is_out_of_range = true;
    if (_i)
        speller_session_restart(session, NULL, NULL);
    else
        run_until(&run, 6, !session->guide);
    ck_assert(!session->guide && session->bells == bells + 1);
    ck_assert_str_eq(session->result->title, "Calibration stopped");
    assert_contains(session->result->lines[0].text, _i ? "recording has ended" : "No signal");
    wearer_run_end(&run);
}
END_TEST

START_TEST(a_stream_with_no_signal_for_blinks_is_told_of_once)
{
    struct channel pulse = {.label = "Pulse", .rate_hz = 1};
    struct stream_info info = {.channels = &pulse, .channel_count = 1};
    struct wearer_run run;
    wearer_run_begin(&run, 1, NULL, NULL);
    speller_session_restart(&run.session, &info, NULL);
    assert_contains(run.session.result->lines[0].text, "The device has no raw signal");
    speller_session_restart(&run.session, &info, NULL);
    ck_assert(!run.session.result && run.session.problem);
    speller_session_calibrate(&run.session);
    ck_assert_str_eq(run.session.result->title, "Calibration cannot start");
    assert_contains(run.session.result->lines[0].text, "The device has neither");
    assert_contains(run.session.result->lines[0].text, "the Channel list");
    wearer_run_end(&run);
}
END_TEST

START_TEST(an_error_is_shown_whole_whatever_the_users_text_holds)
{
    struct wearer_run run;
    wearer_run_begin(&run, 1, "a.txt; b.txt", NULL);
    assert_contains(run.session.result->lines[0].text, "a.txt; b.txt: no such layout; choose");
    wearer_run_end(&run);
}
END_TEST

static void append_values(void *text, const struct block *block)
{
    for (size_t i = 0; i < block->channels->count; i++)
        g_string_append_printf(text, "%d:%.0f ", (int)(block->channels->first + i),
                               block->channels->status[i] ? -1 : block->channels->values[i]);
}

START_TEST(a_stream_is_joined_at_the_next_second_and_its_holes_are_filled)
{
    struct channel channel = {.rate_hz = 4};
    struct stream_info info = {.channels = &channel, .channel_count = 1};
    g_autoptr(GString) text = g_string_new("");
    struct rebase rebase;
    rebase_init(&rebase, &info);
    for (int i = 0; i < 3; i++) {
        int first = (int[]){41, 43, 47}[i];
        struct samples samples = {first, 2, (double[]){first, first + 1}, (uint8_t[2]){0}};
        rebase_add(&rebase, &(struct block){.channels = &samples}, append_values, text);
    }
    ck_assert_str_eq(text->str, "0:44 1:-1 2:-1 3:47 4:48 ");
    rebase_clear(&rebase);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_failure_says_what_to_try_and_holds_the_scan_until_a_key);
    tcase_add_loop_test(tests, calibration_stops_with_a_bell_when_the_signal_or_the_recording_does,
                        0, 2);
    tcase_add_test(tests, a_stream_with_no_signal_for_blinks_is_told_of_once);
    tcase_add_test(tests, an_error_is_shown_whole_whatever_the_users_text_holds);
    tcase_add_test(tests, a_stream_is_joined_at_the_next_second_and_its_holes_are_filled);
}
