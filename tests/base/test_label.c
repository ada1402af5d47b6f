/* Labels as recorders write them, and the channels that are chosen by them. */
#include "base/label.h"
#include "base/prefilter.h"
#include "eyes/forehead_channel.h"
#include "sleep/stager.h"
#include "suite.h"

static const struct {
    const char *text;
    enum signal_kind kind;
    const char *electrode, *reference;
} LABELS[] = {
    {"EEG Fpz-Cz", SIGNAL_EEG, "Fpz", "Cz"},
    {"c4:m1", SIGNAL_EEG, "C4", "M1"},
    {"C3A2", SIGNAL_EEG, "C3", "A2"},
    {"Fp1.", SIGNAL_EEG, "Fp1", ""},
    {"T3-Chin", SIGNAL_EEG, "T3", "Chin"},
    {"EEG(sec)", SIGNAL_EEG, "", ""},
    {"EEG EKG1-REF", SIGNAL_ECG, "", "Ref"},
    {"EEG LOC-REF", SIGNAL_EOG, "LOC", "Ref"},
    {"E1-M2", SIGNAL_EOG, "E1", "M2"},
    {"E1", SIGNAL_UNKNOWN, "E1", ""},
    {"E1-Ref", SIGNAL_UNKNOWN, "E1", "Ref"},
    {"E2-Cz", SIGNAL_UNKNOWN, "E2", "Cz"},
    {"M1-Chin", SIGNAL_EMG, "M1", "Chin"},
    {"A2-LOC", SIGNAL_EOG, "A2", "LOC"},
    {"A1 ECG", SIGNAL_ECG, "A1", ""},
    {"Chin1-Chin2", SIGNAL_EMG, "Chin1", "Chin2"},
    {"C31", SIGNAL_UNKNOWN, "", ""},
    {"Ozone", SIGNAL_UNKNOWN, "", ""},
    {"SpO2", SIGNAL_OTHER, "", ""},
    {"\xff", SIGNAL_UNKNOWN, "", ""},
    {"", SIGNAL_UNKNOWN, "", ""},
};

START_TEST(a_label_gives_its_kind_and_sites)
{
    struct label label = label_parse(LABELS[_i].text);
    ck_assert_int_eq(label.kind, LABELS[_i].kind);
    ck_assert_str_eq(label.electrode, LABELS[_i].electrode);
    ck_assert_str_eq(label.reference, LABELS[_i].reference);
}
END_TEST

START_TEST(blinks_are_not_sought_in_the_ecg)
{
    struct channel channels[] = {{.label = "ECG", .rate_hz = 200}, {.label = "C3", .rate_hz = 200}};
    size_t index = 0;
    ck_assert(
        forehead_channel(&(struct stream_info){.channels = channels, .channel_count = 2}, &index));
    ck_assert_uint_eq(index, 1);
}
END_TEST

START_TEST(a_lead_referred_to_the_chin_is_no_muscle)
{
    struct channel channels[] = {
        {.label = "Fpz-Chin", .rate_hz = 200},
        {.label = "Oz-Chin", .rate_hz = 200, .prefilter = "HP:60Hz LP:100Hz"}};
    size_t index;
    ck_assert(!sleep_choose_muscle(&(struct stream_info){.channels = channels, .channel_count = 2},
                                   0, &index));
}
END_TEST

START_TEST(the_word_eeg_alone_neither_loses_to_the_ears_nor_hides_the_radios_muscle)
{
    struct channel channels[] = {
        {.label = "A1-A2", .rate_hz = 200},
        {.label = "EEG 1", .rate_hz = 200},
        {.label = "EEG 2", .rate_hz = 200, .prefilter = "HP:60Hz LP:100Hz"}};
    struct stream_info info = {.channels = channels, .channel_count = 3};
    size_t eeg, muscle;
    ck_assert(sleep_choose_channel(&info, "in", &eeg, NULL));
    ck_assert_uint_eq(eeg, 1);
    ck_assert(sleep_choose_muscle(&info, eeg, &muscle));
    ck_assert_uint_eq(muscle, 2);
}
END_TEST

START_TEST(either_end_on_the_forehead_shows_blinks)
{
    struct channel channels[] = {{.label = "C3", .rate_hz = 200},
                                 {.label = "Chin-Fpz", .rate_hz = 200}};
    size_t index = 0;
    ck_assert(
        forehead_channel(&(struct stream_info){.channels = channels, .channel_count = 2}, &index));
    ck_assert_uint_eq(index, 1);
}
END_TEST

START_TEST(the_amplifier_is_told_from_a_later_filter)
{
    struct channel channel = {.prefilter = "HP:8Hz HP=0.5Hz LP:40Hz"};
    ck_assert_double_eq(channel_amplifier_passband(&channel).high_pass_hz, 0.5);
    ck_assert_double_eq(channel_latest_passband(&channel).high_pass_hz, 8);
    ck_assert_double_eq(channel_latest_passband(&channel).low_pass_hz, 40);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_label_gives_its_kind_and_sites, 0, G_N_ELEMENTS(LABELS));
    tcase_add_test(tests, blinks_are_not_sought_in_the_ecg);
    tcase_add_test(tests, a_lead_referred_to_the_chin_is_no_muscle);
    tcase_add_test(tests, the_word_eeg_alone_neither_loses_to_the_ears_nor_hides_the_radios_muscle);
    tcase_add_test(tests, either_end_on_the_forehead_shows_blinks);
    tcase_add_test(tests, the_amplifier_is_told_from_a_later_filter);
}
