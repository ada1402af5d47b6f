/* The population model on a made-up wearer: scale, polarity, drift, lids and jumps. */
#include "suite.h"

#include "eyes/calibration.h"
#include "eyes/forehead_channel.h"
#include "eyes/switch.h"

#define RATE_HZ 100

struct wearer {
    double scale, offset; /* of the amplifier */
    double alpha;         /* in uV, with the eyes closed */
    double fading;   /* the share of the alpha that is lost, and of the noise gained, by the end */
    double lid_step; /* in uV */
};

static const struct channel FP1 = {.label = "Fp1",
                                   .rate_hz = RATE_HZ,
                                   .gain = 1e-6,
                                   .count_min = -INT32_MAX,
                                   .count_max = INT32_MAX};
static const struct stream_info INFO = {.channels = (struct channel *)&FP1, .channel_count = 1};

/* The eyes are open, with a blink every 5 s, until they close. */
static struct samples *record(struct wearer wearer, int seconds, int closing_s)
{
    g_autoptr(GRand) random = g_rand_new_with_seed((guint32)(seconds + closing_s));
    struct samples *all = g_new0(struct samples, 1);
    samples_reserve(all, (size_t)seconds * RATE_HZ);
    samples_append_lost(all, (size_t)seconds * RATE_HZ);
    double noise = 0;
    for (size_t i = 0; i < all->count; i++) {
        double t = (double)i / RATE_HZ, faded = wearer.fading * t / seconds;
        noise = 0.8 * noise + g_rand_double_range(random, -8, 8) * (1 + faded);
        double eyes = t < closing_s ? 150 * exp(-pow((fmod(t, 5) - 1.3) / 0.1, 2))
                                    : wearer.alpha * (1 - faded) * sin(2 * G_PI * 9.3 * t) +
                                          wearer.lid_step * fmin((t - closing_s) / 0.2, 1);
        all->values[i] = wearer.offset + wearer.scale * (noise + eyes);
        all->status[i] = SAMPLE_OK;
    }
    return all;
}

static struct eyes_sample *sample_of(struct wearer wearer, int closing_s)
{
    wearer.fading = 0;
    struct eyes_sample *sample = eyes_sample_new(&INFO, "in", NULL);
    struct samples *all = record(wearer, EYES_CALIBRATION_S, closing_s);
    eyes_sample_add(sample, &(struct block){.channels = all});
    samples_free(all, 1);
    return sample;
}

static GArray *follow(struct wearer wearer, bool is_calibrated, int seconds, int closing_s)
{
    struct profile profile = {0};
    struct eyes_sample *open = sample_of(wearer, 99), *closed = sample_of(wearer, -1);
    ck_assert(eyes_calibrate(&profile, open, closed, NULL));
    eyes_sample_free(open);
    eyes_sample_free(closed);

    GArray *readings = g_array_new(false, false, sizeof(struct eyes_reading));
    struct eyes_switch *eyes = eyes_switch_new(&INFO, "in", is_calibrated ? &profile : NULL, NULL);
    struct samples *all = record(wearer, seconds, closing_s);
    eyes_switch_add(eyes, &(struct block){.channels = all}, readings);
    eyes_switch_free(eyes);
    samples_free(all, 1);
    return readings;
}

static struct eyes_reading at(const GArray *readings, guint second)
{
    return g_array_index(readings, struct eyes_reading, second);
}

static guint first_closed(const GArray *readings)
{
    guint second = 0;
    while (second < readings->len && at(readings, second).state != EYES_CLOSED)
        second++;
    return second;
}

START_TEST(scale_offset_and_polarity_change_nothing)
{
    g_autoptr(GArray) one = follow((struct wearer){1, 0, .alpha = 10}, _i, 30, 15);
    g_autoptr(GArray) other = follow((struct wearer){-0.003, 900, .alpha = 10}, _i, 30, 15);
    ck_assert(at(one, 14).state == EYES_OPEN && at(one, 29).state == EYES_CLOSED);
    for (guint i = 3; i < one->len; i++)
        ck_assert_double_eq_tol(at(one, i).score, at(other, i).score, 1e-3);
}
END_TEST

START_TEST(five_minutes_of_one_state_stay_so_while_the_signal_drifts)
{
    struct wearer wearer = {1, .alpha = 12, .fading = 0.35};
    g_autoptr(GArray) readings = follow(wearer, true, 300, _i ? -1 : 999);
    for (guint i = 2; i < readings->len; i++)
        ck_assert_int_eq(at(readings, i).state, _i ? EYES_CLOSED : EYES_OPEN);
}
END_TEST

START_TEST(a_step_the_way_of_blinks_hastens_closing)
{
    g_autoptr(GArray) with = follow((struct wearer){1, .alpha = 3, .lid_step = 150}, true, 30, 13);
    g_autoptr(GArray) against =
        follow((struct wearer){1, .alpha = 3, .lid_step = -150}, true, 30, 13);
    ck_assert_uint_ge(first_closed(with), 13);
    ck_assert_uint_lt(first_closed(with), first_closed(against));
}
END_TEST

START_TEST(a_blink_a_lids_step_and_an_electrodes_jump_are_told_apart)
{
    double blink[250], step[250], jump[250], sums[251];
    for (int i = 0; i < 250; i++) {
        double t = i / 250.0, hum = 1e5 + 80 * sin(2 * G_PI * 50 * t);
        blink[i] = hum - 100 * exp(-pow((t - 0.6) / 0.1, 2));
        step[i] = hum + 100 * CLAMP((t - 0.4) / 0.15, 0, 1);
        jump[i] = hum + 100 * (t > 0.47);
    }
    ck_assert(!lids_remove_jump(blink, 250, sums) && !lids_remove_jump(step, 250, sums));
    ck_assert(lids_remove_jump(jump, 250, sums));
    struct lid_motion of = lids_measure(blink, 250, sums);
    ck_assert(of.bump[LIDS_DOWN] > 80 && of.bump[LIDS_UP] + of.step[LIDS_DOWN] < 50);
    of = lids_measure(step, 250, sums);
    ck_assert(of.step[LIDS_UP] > 80 && of.step[LIDS_DOWN] + of.bump[LIDS_UP] < 10);
    ck_assert(lids_measure(jump, 250, sums).step[LIDS_UP] < 10);
}
END_TEST

START_TEST(labels_at_the_back_of_the_head)
{
    ck_assert(label_is_at_back("Oz..") && label_is_at_back("EEG O1-A2"));
    ck_assert(!label_is_at_back("Fp1-O1") && !label_is_at_back("ch1") && !label_is_at_back(""));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, scale_offset_and_polarity_change_nothing, 0, 2);
    tcase_add_loop_test(tests, five_minutes_of_one_state_stay_so_while_the_signal_drifts, 0, 2);
    tcase_add_test(tests, a_step_the_way_of_blinks_hastens_closing);
    tcase_add_test(tests, a_blink_a_lids_step_and_an_electrodes_jump_are_told_apart);
    tcase_add_test(tests, labels_at_the_back_of_the_head);
}
