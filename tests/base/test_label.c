/* Labels as recorders write them, and the channels that are chosen by them. */
#include "base/label.h"
#include "base/prefilter.h"
#include "eyes/blinks.h"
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
    tcase_add_test(tests, the_amplifier_is_told_from_a_later_filter);
}
