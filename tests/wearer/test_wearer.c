/* The simulated wearer's senses, and the closed loop through packets, detectors and the speller. */
#include "collect.h"
#include "suite.h"
#include "wearer_run.h"

/* Seconds until the lids are down, or up, under one sight; INFINITY if that takes too long. */
static double wait_for_lids(struct simulated_radio *radio, struct display_state display, bool down,
                            double most_s)
{
    for (int i = 0; i < most_s * PACKET_RATE_HZ; i++) {
        if ((wearer_status(radio->wearer).lids > 0.5) == down)
            return (double)i / PACKET_RATE_HZ;
        wearer_see(radio->wearer, &display);
        simulated_radio_send(radio, (uint8_t[PACKET_SIZE]){0});
    }
    return INFINITY;
}

START_TEST(answers_take_time_and_closed_eyes_only_hear)
{
    const struct display_state dark = {.asks = ASKS_TO_BLINK_ON_CUE},
                               closing = {.asks = ASKS_TO_CLOSE_EYES},
                               cue = {.asks = ASKS_TO_BLINK_ON_CUE, .is_cue = true};
    struct simulated_radio radio;
    simulated_radio_init(&radio, 1);
    ck_assert(isinf(wait_for_lids(&radio, dark, true, 5)));
    ck_assert_double_eq_tol(wait_for_lids(&radio, cue, true, 2), 0.6, 0.4);
    wait_for_lids(&radio, cue, false, 1);

    ck_assert_double_eq_tol(wait_for_lids(&radio, closing, true, 2), 1.2, 0.4);
    ck_assert(isinf(wait_for_lids(&radio, dark, false, 5)));
    wearer_hear_bell(radio.wearer);
    ck_assert_double_eq_tol(wait_for_lids(&radio, dark, false, 2), 0.6, 0.4);
    simulated_radio_clear(&radio);
}
END_TEST

static void assert_comes_to(struct wearer_run *run, const char *text)
{
    run_until(run, 120, g_str_equal(wearer_run_text(run), text));
    ck_assert_str_eq(wearer_run_text(run), text);
}

static void change(struct wearer_run *run, const char *layout, const char *selection)
{
    run->session.options.layout = layout;
    run->session.options.selection = selection;
    speller_session_restart(&run->session, &run->reader->info, run->radio.wearer);
}

START_TEST(calibrates_then_types_in_every_mode_and_rests_between_words)
{
    struct wearer_run run;
    struct speller_session *session = &run.session;
    wearer_run_begin(&run, 1, "latin-frequency", NULL);
    speller_session_calibrate(session);
    run_until(&run, 75, !session->guide);
    ck_assert_str_eq(session->result->title, "Calibration worked");
    ck_assert_int_eq(session->bells, 6);
    g_autofree char *users = default_profile_path(false);
    ck_assert(!g_file_test(users, G_FILE_TEST_EXISTS));

    ck_assert_int_eq(session->typing->selection, SELECT_BY_STRONG_BLINK);
    assert_comes_to(&run, "HELLO");
    run_until(&run, 15, session->typing->speller.in_standby);
    ck_assert(session->typing->speller.in_standby);
    change(&run, "latin-frequency", "blink");
    assert_comes_to(&run, "HELLO WORLD");
    change(&run, "russian-frequency", "double");
    assert_comes_to(&run, "HELLO WORLD ПРИВЕТ");
    wearer_run_end(&run);
}
END_TEST

START_TEST(needs_no_calibration_and_deletes_a_mistake)
{
    struct wearer_run run;
    wearer_run_begin(&run, 2, "latin-frequency", NULL);
    assert_comes_to(&run, "H");
    g_string_append(run.session.typing->speller.text, "X");
    assert_comes_to(&run, "HE");
    assert_contains(wearer_status(run.radio.wearer).caption, "simulated, and is typing HELLO");
    wearer_run_end(&run);
}
END_TEST

START_TEST(makes_do_with_a_layout_of_words)
{
    struct wearer_run run;
    write_text("mine.txt", "SPACE yes no\nDELETE water\n");
    wearer_run_begin(&run, 3, "mine.txt", NULL);
    assert_comes_to(&run, "yes yes");
    wearer_run_end(&run);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, answers_take_time_and_closed_eyes_only_hear);
    tcase_add_test(tests, calibrates_then_types_in_every_mode_and_rests_between_words);
    tcase_add_test(tests, needs_no_calibration_and_deletes_a_mistake);
    tcase_add_test(tests, makes_do_with_a_layout_of_words);
}
