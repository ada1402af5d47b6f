/* The indices, the switch however its stream is cut, the profile file and the strong blink. */
#include "suite.h"

#include "eyes/blinks.h"
#include "eyes/calibration.h"
#include "eyes/switch.h"

#define SECONDS 30

START_TEST(indices_of_the_protocols_example)
{
    struct thinkgear_indices of;
    ck_assert(thinkgear_indices_of((float[]){148, 66, 11, 100, 77, 61, 7, 5}, &of));
    ck_assert_float_eq_tol(of.attention, 123 / 4.75F, 1e-4F);
    ck_assert_float_eq_tol(of.concentration, 138 / 4.75F, 1e-4F);
    ck_assert_float_eq_tol(of.stress, 214 / 4.75F, 1e-4F);
    ck_assert_float_eq_tol(of.kec, 12 / 4.75F, 1e-4F);
    ck_assert_float_eq_tol(of.keo, 209 / 4.75F, 1e-4F);
    ck_assert_float_eq_tol(of.ku, -197 / 4.75F, 1e-4F);

    ck_assert(thinkgear_indices_of((float[]){3, 9, 9, 9, 9, 4, 6, 1}, &of));
    ck_assert(!thinkgear_eyes_are_closed(&of)); /* a tie */
    ck_assert(!thinkgear_indices_of((float[8]){0}, &of));
    ck_assert(!thinkgear_indices_of((float[8]){5, -1}, &of));
    ck_assert(!thinkgear_indices_of((float[8]){5, NAN}, &of));
}
END_TEST

/* Noise, with alpha from half way, and a sample in a hundred lost. */
static struct samples make_signal(double rate_hz)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    struct samples all = {0};
    size_t count = (size_t)ceil(SECONDS * rate_hz);
    samples_reserve(&all, count);
    samples_append_lost(&all, count);
    for (size_t i = 0; i < count; i++) {
        if (g_rand_double(random) < 0.01)
            continue;
        double alpha = i < count / 2 ? 0 : 20 * sin(2 * G_PI * 10 * (double)i / rate_hz);
        all.values[i] = alpha + g_rand_double_range(random, -30, 30);
        all.status[i] = SAMPLE_OK;
    }
    return all;
}

static struct samples slice(const struct samples *all, size_t from, size_t count)
{
    return (struct samples){(int64_t)from, MIN(count, all->count - from), all->values + from,
                            all->status + from};
}

static GArray *read_in_blocks(const struct stream_info *info, const struct profile *profile,
                              const struct samples *all, size_t size)
{
    GArray *readings = g_array_new(false, false, sizeof(struct eyes_reading));
    struct eyes_switch *eyes = eyes_switch_new(info, "in", profile, NULL);
    for (size_t from = 0; from < all->count; from += size) {
        struct samples part = slice(all, from, size);
        eyes_switch_add(eyes, &(struct block){.channels = &part}, readings);
    }
    eyes_switch_free(eyes);
    return readings;
}

static const double RATES_HZ[] = {100, 141.3, 200, 250, 512};

START_TEST(one_stream_calibrates_and_switches_however_it_is_cut)
{
    struct channel channel = {.label = "Fp1", .unit = "uV", .rate_hz = RATES_HZ[_i], .gain = 0.1};
    channel.count_min = -(channel.count_max = 30000);
    struct stream_info info = {.channels = &channel, .channel_count = 1};
    struct samples all = make_signal(channel.rate_hz);
    struct samples first = slice(&all, 7, all.count / 2 - 7);
    struct samples second = slice(&all, all.count / 2 + 33, all.count);
    struct eyes_sample *open = eyes_sample_new(&info, "a", NULL);
    struct eyes_sample *closed = eyes_sample_new(&info, "b", NULL);
    eyes_sample_add(open, &(struct block){.channels = &first});
    eyes_sample_add(closed, &(struct block){.channels = &second});
    struct profile profile = {0};
    ck_assert(!eyes_calibrate(&profile, open, open, NULL) && !profile.has_eyes);
    ck_assert(eyes_calibrate(&profile, open, closed, NULL));

    g_autoptr(GArray) whole = read_in_blocks(&info, &profile, &all, all.count);
    g_autoptr(GArray) cut = read_in_blocks(&info, &profile, &all, 1 + 6 * (size_t)_i);
    ck_assert(whole->len == SECONDS && cut->len == SECONDS);
    for (guint i = 0; i < SECONDS; i++) {
        struct eyes_reading one = g_array_index(whole, struct eyes_reading, i);
        struct eyes_reading other = g_array_index(cut, struct eyes_reading, i);
        ck_assert(one.time_s == i + 1 && one.state == other.state);
        ck_assert(one.state == EYES_UNKNOWN || one.score == other.score);
        if (i > 0 && (i < SECONDS / 2 || i >= SECONDS / 2 + 2)) /* the first rests on one window */
            ck_assert_int_eq(one.state, i < SECONDS / 2 ? EYES_OPEN : EYES_CLOSED);
    }
    eyes_sample_free(open);
    eyes_sample_free(closed);
    g_free(all.values);
    g_free(all.status);
}
END_TEST

/* Never change this text: users have such files. */
static const char FORMAT_1[] = "[radioeeg profile]\nformat=1\n\n[blinks]\nstrong=212.5\n\n"
                               "[eyes]\nchannel=Fp1.\nweights=-0.25; 0; 0.5; 1; 0.5; 0; 1e-05\n"
                               "offset=-3.5\nblink_level=7.25\nseparation=1.5\npowers=voltage\n";

START_TEST(format_1_opens_and_no_part_of_it_passes_for_the_whole)
{
    struct profile profile;
    for (size_t length = 0; length < strlen(FORMAT_1) - 1; length++) {
        g_file_set_contents_full("p", FORMAT_1, (gssize)length, 0, 0600, NULL);
        ck_assert(!profile_load(&profile, "p", NULL) || !profile.has_eyes);
    }
    g_file_set_contents("p", FORMAT_1, -1, NULL);
    ck_assert(profile_load(&profile, "p", NULL) && profile.has_eyes);
    ck_assert(profile.strong_blink == 212.5 && profile.eyes.kind == POWERS_OF_VOLTAGE);
    ck_assert(profile.eyes.weights[0] == -0.25 && profile.eyes.weights[6] == 1e-5);
    ck_assert(profile.eyes.offset == -3.5 && profile.eyes.blink_level == 7.25);
    ck_assert_str_eq(profile.eyes.channel, "Fp1.");
    ck_assert(!profile.eyes.has_traits);
}
END_TEST

START_TEST(format_2_keeps_the_traits_and_refuses_impossible_ones)
{
    struct profile saved = {.has_eyes = true, .eyes.has_traits = true}, loaded;
    saved.eyes.traits =
        (struct eyes_traits){9.5, {1, 2}, {[LEVEL_COUNT - 1] = -3}, {0.5}, 4, 90, -1, 0.25, 0.125};
    ck_assert(profile_save(&saved, "two", false, NULL) && profile_load(&loaded, "two", NULL));
    ck_assert(loaded.eyes.has_traits);
    ck_assert_mem_eq(&loaded.eyes.traits, &saved.eyes.traits, sizeof saved.eyes.traits);
    saved.eyes.traits.baseline = 0;
    ck_assert(profile_save(&saved, "two", true, NULL) && !profile_load(&loaded, "two", NULL));
}
END_TEST

START_TEST(any_label_survives_saving)
{
    struct profile saved = {.has_eyes = true, .eyes.channel = "лоб;\\\n[blinks]\nstrong=9"}, loaded;
    ck_assert(profile_save(&saved, "saved", false, NULL) && profile_load(&loaded, "saved", NULL));
    ck_assert_str_eq(loaded.eyes.channel, saved.eyes.channel);
    ck_assert(loaded.strong_blink == 0 && !profile_save(&saved, "saved", false, NULL));
}
END_TEST

static const struct {
    double natural[12], strong[8], threshold; /* 0 for a refusal */
} BLINKS[] = {
    {{80, 100, 90}, {400, 500, 450}, 200},
    {{80, 100, 90}, {400, 95, 500, 450}, 200},
    {{80, 100, 90, 70, 60, 80, 80, 90, 90, 600}, {400, 500, 450}, 200},
    {{80, 100, 90}, {110, 105, 300}, 0},
    {{80, 100, 90}, {400, 500}, 0},
    {{0}, {400, 500, 450}, 0},
};

static GArray *blinks_of(const double *amplitudes)
{
    GArray *blinks = g_array_new(false, false, sizeof(struct blink));
    for (; *amplitudes > 0; amplitudes++)
        g_array_append_vals(blinks, &(struct blink){.amplitude = *amplitudes}, 1);
    return blinks;
}

START_TEST(the_strong_blink_lies_between_or_is_refused)
{
    g_autoptr(GArray) natural = blinks_of(BLINKS[_i].natural);
    g_autoptr(GArray) strong = blinks_of(BLINKS[_i].strong);
    struct profile profile = {0};
    ck_assert(strong_blink_calibrate(&profile, natural, strong, NULL) ==
              (BLINKS[_i].threshold > 0));
    ck_assert_double_eq_tol(profile.strong_blink, BLINKS[_i].threshold, 1e-9);
}
END_TEST

START_TEST(a_switch_is_counted_across_unknown_seconds)
{
    struct eyes_tally tally = {0};
    for (const char *second = "?oo?o?cc?o"; *second; second++)
        eyes_tally_add(&tally, *second == '?'   ? EYES_UNKNOWN
                               : *second == 'o' ? EYES_OPEN
                                                : EYES_CLOSED);
    ck_assert_int_eq(tally.switches, 2);
    ck_assert_int_eq(tally.seconds[EYES_UNKNOWN], 4);
    ck_assert_int_eq(tally.seconds[EYES_CLOSED], 2);
}
END_TEST

static const char *const WAVEFORM_LABELS[] = {"raw", "Fp1", "ECG"};

START_TEST(a_flat_eeg_under_any_label_discredits_a_headsets_powers)
{
    const char *bands[] = {"delta",    "theta",     "low_alpha", "high_alpha",
                           "low_beta", "high_beta", "low_gamma", "mid_gamma"};
    g_autofree struct channel *channels = g_new0(struct channel, 9);
    channels[8] =
        (struct channel){.rate_hz = 512, .gain = 1, .count_min = -2048, .count_max = 2047};
    double powers[] = {9, 9}, flat[1024] = {0};
    uint8_t good[1024] = {SAMPLE_OK};
    struct samples samples[9] = {[8] = {0, 1024, flat, good}};
    for (int i = 0; i < 8; i++) {
        g_strlcpy(channels[i].label, bands[i], sizeof channels[i].label);
        channels[i].rate_hz = 1;
        samples[i] = (struct samples){0, 2, powers, good};
    }
    g_strlcpy(channels[8].label, WAVEFORM_LABELS[_i], sizeof channels[8].label);
    struct stream_info info = {.channels = channels, .channel_count = 9};
    struct eyes_switch *eyes = eyes_switch_new_published(&info, "in", NULL);
    g_autoptr(GArray) readings = g_array_new(false, false, sizeof(struct eyes_reading));
    eyes_switch_add(eyes, &(struct block){.channels = samples}, readings);
    ck_assert_int_eq(readings->len, 2);
    ck_assert_pstr_eq(g_array_index(readings, struct eyes_reading, 1).reason,
                      _i < 2 ? "flat" : NULL);
    eyes_switch_free(eyes);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_flat_eeg_under_any_label_discredits_a_headsets_powers, 0,
                        G_N_ELEMENTS(WAVEFORM_LABELS));
    tcase_add_test(tests, a_switch_is_counted_across_unknown_seconds);
    tcase_add_test(tests, indices_of_the_protocols_example);
    tcase_add_loop_test(tests, one_stream_calibrates_and_switches_however_it_is_cut, 0,
                        G_N_ELEMENTS(RATES_HZ));
    tcase_add_test(tests, format_1_opens_and_no_part_of_it_passes_for_the_whole);
    tcase_add_test(tests, format_2_keeps_the_traits_and_refuses_impossible_ones);
    tcase_add_test(tests, any_label_survives_saving);
    tcase_add_loop_test(tests, the_strong_blink_lies_between_or_is_refused, 0,
                        G_N_ELEMENTS(BLINKS));
}
