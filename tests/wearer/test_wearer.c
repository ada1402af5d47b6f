/* The simulated wearer's senses, and the closed loop through packets, detectors and the speller. */
#include "collect.h"
#include "sitting.h"
#include "suite.h"

/* Seconds until the lids are down, or up, under one sight; INFINITY if that takes too long. */
static double wait_for_lids(struct worn_radio *radio, struct sight sight, bool down, double most_s)
{
    for (int i = 0; i < most_s * PACKET_RATE_HZ; i++) {
        if ((wearer_portrait(radio->wearer).lids > 0.5) == down)
            return (double)i / PACKET_RATE_HZ;
        wearer_see(radio->wearer, &sight);
        worn_radio_send(radio, (uint8_t[PACKET_SIZE]){0});
    }
    return INFINITY;
}

START_TEST(answers_take_time_and_closed_eyes_only_hear)
{
    const struct sight dark = {.asks = ASKS_TO_BLINK_ON_CUE},
                       closing = {.asks = ASKS_TO_CLOSE_EYES},
                       cue = {.asks = ASKS_TO_BLINK_ON_CUE, .is_cue = true};
    struct worn_radio radio;
    worn_radio_init(&radio, 1);
    ck_assert(isinf(wait_for_lids(&radio, dark, true, 5)));
    ck_assert_double_eq_tol(wait_for_lids(&radio, cue, true, 2), 0.6, 0.4);
    wait_for_lids(&radio, cue, false, 1);

    ck_assert_double_eq_tol(wait_for_lids(&radio, closing, true, 2), 1.2, 0.4);
    ck_assert(isinf(wait_for_lids(&radio, dark, false, 5)));
    wearer_hear_bell(radio.wearer);
    ck_assert_double_eq_tol(wait_for_lids(&radio, dark, false, 2), 0.6, 0.4);
    worn_radio_clear(&radio);
}
END_TEST

static void assert_comes_to(struct sitting *sitting, const char *text)
{
    sit_until(sitting, 120, g_str_equal(sitting_text(sitting), text));
    ck_assert_str_eq(sitting_text(sitting), text);
}

static void change(struct sitting *sitting, const char *layout, const char *selection)
{
    sitting->session.options.layout = layout;
    sitting->session.options.selection = selection;
    speller_session_restart(&sitting->session, &sitting->reader->info, sitting->radio.wearer);
}

START_TEST(calibrates_then_types_in_every_mode_and_rests_between_words)
{
    struct sitting sitting;
    struct speller_session *session = &sitting.session;
    sitting_begin(&sitting, 1, "latin-frequency", NULL);
    speller_session_calibrate(session);
    sit_until(&sitting, 75, !session->guide);
    ck_assert_str_eq(session->result->title, "Calibration worked");
    ck_assert_int_eq(session->bells, 6);
    g_autofree char *users = default_profile_path(false);
    ck_assert(!g_file_test(users, G_FILE_TEST_EXISTS));

    ck_assert_int_eq(session->typing->selection, SELECT_BY_STRONG_BLINK);
    assert_comes_to(&sitting, "HELLO");
    sit_until(&sitting, 15, session->typing->speller.in_standby);
    ck_assert(session->typing->speller.in_standby);
    change(&sitting, "latin-frequency", "blink");
    assert_comes_to(&sitting, "HELLO WORLD");
    change(&sitting, "russian-frequency", "double");
    assert_comes_to(&sitting, "HELLO WORLD ПРИВЕТ");
    sitting_end(&sitting);
}
END_TEST

START_TEST(needs_no_calibration_and_deletes_a_mistake)
{
    struct sitting sitting;
    sitting_begin(&sitting, 2, "latin-frequency", NULL);
    assert_comes_to(&sitting, "H");
    g_string_append(sitting.session.typing->speller.text, "X");
    assert_comes_to(&sitting, "HE");
    assert_contains(wearer_portrait(sitting.radio.wearer).caption,
                    "simulated, and is typing HELLO");
    sitting_end(&sitting);
}
END_TEST

START_TEST(makes_do_with_a_layout_of_words)
{
    struct sitting sitting;
    write_text("mine.txt", "SPACE yes no\nDELETE water\n");
    sitting_begin(&sitting, 3, "mine.txt", NULL);
    assert_comes_to(&sitting, "yes yes");
    sitting_end(&sitting);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, answers_take_time_and_closed_eyes_only_hear);
    tcase_add_test(tests, calibrates_then_types_in_every_mode_and_rests_between_words);
    tcase_add_test(tests, needs_no_calibration_and_deletes_a_mistake);
    tcase_add_test(tests, makes_do_with_a_layout_of_words);
}
