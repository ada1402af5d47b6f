/* Which labels, units and made-up signals are taken for EEG. */
#include "suite.h"

#include "analysis/channel_kind.h"
#include "analysis/eeg_check.h"
#include "cli/remedies.h"

#define SECONDS 40

enum shape {
    BRAIN,
    BRAIN_UNDER_HUM,
    BRAIN_THEN_FLAT,
    CONSTANT,
    FLAG,
    COUNTER,
    TONE,
    HEART,
    BREATH,
    NOISE
};

static double shape_at(enum shape shape, double time_s, double brain, double noise)
{
    double beat_s = fmod(time_s, 0.83) - 0.2;
    switch (shape) {
    case BRAIN_UNDER_HUM:
        return 9000 + brain + 800 * sin(100 * G_PI * time_s) + 80 * sin(200 * G_PI * time_s);
    case BRAIN_THEN_FLAT:
        return time_s < 4 ? brain : 0;
    case CONSTANT:
        return 512;
    case FLAG:
        return fmod(time_s, 1) < 0.3;
    case COUNTER:
        return fmod(floor(time_s * 250), 256);
    case TONE:
        return 50 * sin(20.6 * G_PI * time_s) + noise;
    case HEART:
        return 1000 * exp(-pow(beat_s / 0.015, 2)) + 200 * exp(-pow((beat_s - 0.3) / 0.06, 2)) +
               20 * noise;
    case BREATH:
        return 500 * sin(0.6 * G_PI * time_s) + noise;
    case NOISE:
        return noise;
    default:
        return brain;
    }
}

static const struct {
    const char *label, *unit;
    enum shape shape;
    const char *reason; /* NULL for none */
} EXAMPLES[] = {
    {"EEG Fpz-Chin", "uV", BRAIN, NULL},
    {"raw", "counts", BRAIN_UNDER_HUM, NULL},
    {"Temporal", "V", BRAIN_THEN_FLAT, NULL},
    {"EEG EMG1", "uV", BRAIN, "muscle"},
    {"ECG II", "mV", BRAIN, "heart"},
    {"VEOG", "uV", BRAIN, "eyes"},
    {"Accel X", "", BRAIN, "movement"},
    {"x", "g", BRAIN, "no voltage"},
    {"ch1", "", CONSTANT, "never changes"},
    {"ch1", "", FLAG, "flag"},
    {"ch1", "", COUNTER, "counter"},
    {"ch1", "", TONE, "tone"},
    {"C3", "uV", HEART, "ECG"},
    {"ch1", "", BREATH, "breathing"},
    {"ch1", "", NOISE, "noise"},
};

static char *doubt_of(size_t example, double rate_hz, enum eeg_need need)
{
    struct channel channel = {.rate_hz = rate_hz};
    g_strlcpy(channel.label, EXAMPLES[example].label, sizeof channel.label);
    channel_set_unit(&channel, EXAMPLES[example].unit);
    struct eeg_check *check = eeg_check_new(&channel, need);
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    double brain = 0;
    for (int i = 0; i < SECONDS * rate_hz; i++) {
        double noise = g_rand_double_range(random, -1, 1);
        brain = brain * exp(-20 / rate_hz) + 5 * noise;
        uint8_t status = i % 997 == 0 ? SAMPLE_LOST : SAMPLE_OK;
        double value = status == SAMPLE_OK
                           ? shape_at(EXAMPLES[example].shape, i / rate_hz, brain, noise)
                           : NAN;
        eeg_check_add(check, &(struct samples){i, 1, &value, &status});
    }
    g_autoptr(GArray) doubts = event_list_new();
    eeg_check_doubt(check, "in", doubts);
    char *doubt = doubts->len > 0 ? cli_event_text(&g_array_index(doubts, struct event, 0)) : NULL;
    eeg_check_free(check);
    return doubt;
}

START_TEST(each_mistake_is_named_at_any_rate)
{
    static const double rates_hz[] = {128, 250, 1000};
    for (size_t i = 0; i < G_N_ELEMENTS(rates_hz); i++) {
        if (EXAMPLES[_i].shape == BRAIN_UNDER_HUM && rates_hz[i] < 200)
            continue; /* the hum's harmonic would fold into the EEG */
        g_autofree char *doubt = doubt_of(_i, rates_hz[i], EEG_ONLY);
        const char *reason = EXAMPLES[_i].reason;
        ck_assert_msg(reason ? doubt && strstr(doubt, reason) : !doubt, "%g Hz: %s", rates_hz[i],
                      doubt ? doubt : "no doubt");
    }
}
END_TEST

START_TEST(an_eye_channel_serves_for_blinks)
{
    ck_assert_str_eq(EXAMPLES[5].label, "VEOG");
    ck_assert_ptr_null(doubt_of(5, 250, EEG_OR_EYES));
}
END_TEST

START_TEST(a_muscle_is_known_by_its_label_or_its_filters)
{
    ck_assert(channel_is_muscle(&(struct channel){.label = "Chin1-Chin2"}));
    ck_assert(channel_is_muscle(&(struct channel){.label = "ЭМГ"}));
    ck_assert(
        channel_is_muscle(&(struct channel){.label = "ch2", .prefilter = "HP:60Hz LP:100Hz"}));
    ck_assert(
        !channel_is_muscle(&(struct channel){.label = "ch1", .prefilter = "HP:0.5Hz LP:40Hz"}));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, each_mistake_is_named_at_any_rate, 0, G_N_ELEMENTS(EXAMPLES));
    tcase_add_test(tests, an_eye_channel_serves_for_blinks);
    tcase_add_test(tests, a_muscle_is_known_by_its_label_or_its_filters);
}
