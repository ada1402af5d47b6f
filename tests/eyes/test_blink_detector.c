/* The blink detector on simulated foreheads. */
#include "eyes/blinks.h"
#include "eyes/forehead_channel.h"
#include "suite.h"

#define SECONDS 40

static struct {
    struct channel channel;
    size_t count;
    double *values;
    GRand *random;
    GArray *found;
} head;

static double time_of(size_t i)
{
    return (double)i / head.channel.rate_hz;
}

static double noise(void)
{
    return g_rand_double_range(head.random, -1, 1);
}

/* A wandering background of about 6 uV r.m.s. */
static void start(double rate_hz)
{
    head.channel = (struct channel){.unit = "uV", .rate_hz = rate_hz, .gain = 0.1};
    head.count = (size_t)(SECONDS * rate_hz);
    head.values = g_new0(double, head.count);
    head.random = g_rand_new_with_seed(1);
    head.found = g_array_new(FALSE, FALSE, sizeof(struct blink));
    double keep = exp(-30 / rate_hz);
    for (size_t i = 1; i < head.count; i++)
        head.values[i] = keep * head.values[i - 1] + 10 * sqrt(1 - keep * keep) * noise();
}

static void finish(void)
{
    g_free(head.values);
    g_rand_free(head.random);
    g_array_unref(head.found);
}

static void add_blinks(double first_s, double every_s, int count, double height)
{
    for (int k = 0; k < count; k++) {
        for (size_t i = 0; i < head.count; i++) {
            double t = time_of(i) - first_s - k * every_s;
            if (fabs(t) < 0.5)
                head.values[i] += height * exp(-pow(t / (t < 0 ? 0.04 : 0.07), 2) / 2);
        }
    }
}

static void high_pass(double hz)
{
    g_snprintf(head.channel.prefilter, sizeof head.channel.prefilter, "HP:%gHz", hz);
    double level = 0, share = 1 - exp(-2 * G_PI * hz / head.channel.rate_hz);
    for (size_t i = 0; i < head.count; i++) {
        level += share * (head.values[i] - level);
        head.values[i] -= level;
    }
}

static void lose(double from_s, double length_s)
{
    for (size_t i = 0; i < head.count; i++) {
        if (time_of(i) >= from_s && time_of(i) < from_s + length_s)
            head.values[i] = NAN;
    }
}

static guint detect_in_blocks(size_t length, double threshold_uv)
{
    g_autofree uint8_t *status = g_malloc(head.count);
    for (size_t i = 0; i < head.count; i++)
        status[i] = isnan(head.values[i]) ? SAMPLE_LOST : SAMPLE_OK;
    struct blink_detector *detector = blink_detector_new(&head.channel, threshold_uv);
    g_array_set_size(head.found, 0);
    for (size_t i = 0; i < head.count; i += length) {
        struct samples block = {(int64_t)i, MIN(length, head.count - i), head.values + i,
                                status + i};
        blink_detector_add(detector, &block, head.found);
    }
    blink_detector_free(detector);
    return head.found->len;
}

static guint detect(void)
{
    return detect_in_blocks(head.count, 0);
}

static const struct blink *found(guint index)
{
    return &g_array_index(head.found, struct blink, index);
}

static const double RATES[] = {50, 125, 128, 200, 256, 512, 2000};

START_TEST(time_and_height_hold_at_any_rate_polarity_and_offset)
{
    start(RATES[_i]);
    add_blinks(2, 3, 12, _i % 2 ? -200 : 200);
    for (size_t i = 0; i < head.count; i++)
        head.values[i] += 15000 + 30 * time_of(i);
    ck_assert_uint_eq(detect(), 12);
    for (guint k = 0; k < 12; k++) {
        ck_assert_double_eq_tol(found(k)->time_s, 2 + 3 * k, 0.025);
        ck_assert_double_eq_tol(found(k)->amplitude, 200, 30);
        ck_assert_double_le(found(k)->detected_s - (2 + 3 * k), 0.3 + 1e-9);
    }
}

START_TEST(units_and_blocks_change_nothing)
{
    start(200);
    add_blinks(2, 3, 12, 150);
    ck_assert_uint_eq(detect(), 12);
    struct blink last = *found(11);
    ck_assert_uint_eq(detect_in_blocks(7, 0), 12);
    ck_assert_mem_eq(found(11), &last, sizeof last);

    for (size_t i = 0; i < head.count; i++)
        head.values[i] /= 1000;
    head.channel.gain /= 1000;
    channel_set_unit(&head.channel, "mV");
    ck_assert_uint_eq(detect(), 12);
    ck_assert_double_eq_tol(found(11)->amplitude, last.amplitude, 1e-6);
    channel_set_unit(&head.channel, "");
    ck_assert_uint_eq(detect(), 12);
    ck_assert_double_eq_tol(found(11)->amplitude, last.amplitude / 1000, 1e-9);
}

START_TEST(an_undershoot_is_no_blink)
{
    start(512);
    add_blinks(2, 3, 12, _i % 2 ? -800 : 800);
    high_pass(_i < 2 ? 0.5 : 3);
    ck_assert_uint_eq(detect(), 12);
    for (guint k = 0; k < 12; k++)
        ck_assert_double_eq_tol(found(k)->time_s, 2 + 3 * k, 0.05);
}

START_TEST(both_blinks_of_a_pair_are_reported)
{
    start(200);
    add_blinks(2, 3, 12, 200);
    add_blinks(2.25 + 0.05 * _i, 3, 12, 200);
    high_pass(0.5);
    ck_assert_uint_eq(detect(), 24);
    for (guint k = 0; k < 24; k += 2)
        ck_assert_double_eq_tol(found(k + 1)->amplitude / found(k)->amplitude, 1, 0.3);
}

START_TEST(a_run_of_strong_blinks_leaves_it_listening)
{
    start(200);
    double every_s = 0.3 + 0.25 * _i;
    int count = (int)(30 / every_s);
    add_blinks(4, every_s, count, 800);
    add_blinks(36, 2, 2, 120);
    high_pass(0.5);
    ck_assert_int_eq(detect(), count + 2);
}

START_TEST(a_run_from_the_start_is_known_by_its_third_blink)
{
    start(200);
    double every_s = 0.35 + 0.15 * (_i % 3), height = _i % 2 ? -300 : 300;
    add_blinks(0.2, every_s, 50, height);
    if (_i >= 3)
        high_pass(_i < 6 ? 0.5 : 3);
    ck_assert_uint_eq(detect(), 48);
    for (guint k = 0; k < 48; k++)
        ck_assert_double_eq_tol(found(k)->time_s, 0.2 + every_s * (k + 2), 0.05);
}

START_TEST(a_run_straight_after_heavy_noise_is_found)
{
    start(200);
    for (size_t i = 0; i < head.count / 2; i++)
        head.values[i] *= 10;
    add_blinks(20.5, 0.5, 38, 300);
    ck_assert_uint_ge(detect(), 35);
}

START_TEST(a_large_slow_wave_is_no_run)
{
    start(200);
    for (size_t i = 0; i < head.count; i++)
        head.values[i] += 300 * sin(2 * G_PI * (1.2 + 0.8 * _i) * time_of(i));
    ck_assert_uint_eq(detect(), 0);
}

/* A headset's high-pass makes a peak of the closing, and an opposite one of the opening. */
START_TEST(a_long_closure_is_one_blink)
{
    start(256);
    double shut_s = 0.7 + 0.6 * _i;
    for (size_t i = 0; i < head.count; i++) {
        double t = fmod(time_of(i), 5) - 2;
        head.values[i] += 150 * (tanh(t / 0.04) - tanh((t - shut_s) / 0.05));
    }
    high_pass(1.5);
    *head.channel.prefilter = 0; /* headsets state none */
    ck_assert_uint_eq(detect(), 8);
    for (guint k = 0; k < 8; k++)
        ck_assert_double_eq_tol(found(k)->time_s, 2 + 5 * k, 0.1);
}

START_TEST(a_short_gap_anywhere_in_a_blink_does_not_lose_it)
{
    start(200);
    add_blinks(2, 2, 18, 200);
    high_pass(0.5);
    for (int k = 0; k < 18; k++)
        lose(2 + 2 * k - 0.2 + 0.02 * k, 0.06);
    ck_assert_uint_eq(detect(), 18);
}

START_TEST(hum_does_not_hide_blinks)
{
    start(256);
    add_blinks(2, 3, 12, 150);
    for (size_t i = 0; i < head.count; i++)
        head.values[i] += 200 * sin(2 * G_PI * (_i ? 60 : 50) * time_of(i));
    ck_assert_uint_eq(detect(), 12);
}

enum artefact {
    NOTHING,
    FLAT,
    JAW,
    ALPHA,
    STEPS,
    GLANCES,
    GLITCHES,
    LONG_GAPS,
    ARTEFACT_COUNT
};

static double with_artefact(enum artefact artefact, double value, size_t i)
{
    bool is_on = fmod(time_of(i), 5) >= 3.5;
    switch (artefact) {
    case FLAT:
        return i % 1000 < 30 ? 0.1 : 0;
    case JAW:
        return value + is_on * 300 * noise();
    case ALPHA:
        return value + is_on * 50 * sin(2 * G_PI * 10 * time_of(i));
    case STEPS:
        return value + is_on * 600;
    case GLANCES:
        return value + 150 * tanh(50 * sin(time_of(i)));
    case GLITCHES:
        return value + (i % 333 == 0) * 1500;
    case LONG_GAPS:
        return is_on ? NAN : value + 500 * floor(time_of(i) / 5);
    default:
        return value;
    }
}

START_TEST(artefacts_give_no_blinks)
{
    start(200);
    for (size_t i = 0; i < head.count; i++)
        head.values[i] = with_artefact(_i, head.values[i], i);
    ck_assert_uint_eq(detect(), 0);
    if (_i != LONG_GAPS)
        high_pass(0.5);
    ck_assert_uint_eq(detect(), 0);
}

START_TEST(a_loose_electrode_is_ignored_within_10_s)
{
    start(200);
    for (size_t i = head.count / 4; i < head.count; i++)
        head.values[i] *= 30;
    guint count = detect();
    ck_assert_msg(count == 0 || found(count - 1)->time_s < 0.25 * SECONDS + 10, "%u blinks", count);
}

START_TEST(a_fixed_threshold_parts_large_from_small)
{
    start(200);
    add_blinks(2, 3, 12, 100);
    add_blinks(3.5, 3, 5, 300);
    ck_assert_uint_eq(detect_in_blocks(100, 50), 17);
    ck_assert_uint_eq(detect_in_blocks(100, 200), 5);
}

START_TEST(the_forehead_is_found_by_name)
{
    start(200);
    static const char *const labels[] = {"attention", "ch2", "Oz", "AF7", "EEG Fp1-A2"};
    g_autofree struct channel *channels = g_new0(struct channel, G_N_ELEMENTS(labels));
    for (size_t i = 0; i < G_N_ELEMENTS(labels); i++) {
        g_strlcpy(channels[i].label, labels[i], sizeof channels[i].label);
        channels[i].rate_hz = i == 0 ? 1 : 200;
    }
    g_strlcpy(channels[1].prefilter, "HP:60Hz", sizeof channels[1].prefilter);
    struct stream_info info = {.channels = channels, .channel_count = 1};
    size_t index = 0;
    ck_assert(!forehead_channel(&info, &index));
    while (++info.channel_count <= G_N_ELEMENTS(labels)) {
        ck_assert(forehead_channel(&info, &index));
        ck_assert_uint_eq(index, info.channel_count - 1);
    }
}

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, NULL, finish);
    tcase_add_loop_test(tests, time_and_height_hold_at_any_rate_polarity_and_offset, 0,
                        G_N_ELEMENTS(RATES));
    tcase_add_test(tests, units_and_blocks_change_nothing);
    tcase_add_loop_test(tests, an_undershoot_is_no_blink, 0, 4);
    tcase_add_loop_test(tests, both_blinks_of_a_pair_are_reported, 0, 8);
    tcase_add_loop_test(tests, a_run_of_strong_blinks_leaves_it_listening, 0, 4);
    tcase_add_loop_test(tests, a_run_from_the_start_is_known_by_its_third_blink, 0, 9);
    tcase_add_test(tests, a_run_straight_after_heavy_noise_is_found);
    tcase_add_loop_test(tests, a_large_slow_wave_is_no_run, 0, 4);
    tcase_add_loop_test(tests, a_long_closure_is_one_blink, 0, 4);
    tcase_add_test(tests, a_short_gap_anywhere_in_a_blink_does_not_lose_it);
    tcase_add_loop_test(tests, hum_does_not_hide_blinks, 0, 2);
    tcase_add_loop_test(tests, artefacts_give_no_blinks, 0, ARTEFACT_COUNT);
    tcase_add_test(tests, a_loose_electrode_is_ignored_within_10_s);
    tcase_add_test(tests, a_fixed_threshold_parts_large_from_small);
    tcase_add_test(tests, the_forehead_is_found_by_name);
}
