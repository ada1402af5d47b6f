/* Clipping is found wherever it lies, and signals that only dwell at their peaks are left alone. */
#include "suite.h"

#include "analysis/quality.h"

#define MOST_SAMPLES 512

/* A file's range and counts, which say nothing of the converter. */
static const struct channel WIDE = {.gain = 0.001, .count_min = -8388608, .count_max = 8388607};

struct wave {
    double rate_hz, middle, amplitude, hz, phase, noise;
    double low, high, rail_noise; /* no clipping if the two are equal */
};

static double gauss(GRand *random)
{
    return sqrt(-2 * log(1 - g_rand_double(random))) * cos(2 * G_PI * g_rand_double(random));
}

static void draw(struct wave wave, GRand *random, double *values)
{
    for (int i = 0; i < (int)wave.rate_hz; i++) {
        double value = wave.middle + wave.noise * gauss(random) +
                       wave.amplitude * sin(2 * G_PI * wave.hz * i / wave.rate_hz + wave.phase);
        if (wave.low < wave.high)
            value = CLAMP(value, wave.low, wave.high) + wave.rail_noise * gauss(random);
        values[i] = round(value);
    }
}

static bool is_railed(double rate_hz, double *values)
{
    uint8_t status[MOST_SAMPLES];
    for (size_t i = 0; i < MOST_SAMPLES; i++)
        status[i] = SAMPLE_OK;
    struct channel channel = WIDE;
    channel.rate_hz = rate_hz;
    return quality_judge(&channel, &(struct samples){0, (size_t)rate_hz, values, status}).quality ==
           QUALITY_RAILED;
}

static const struct wave CLIPPED[] = {
    {512, 0, 6000, 3, 0, 20, -2048, 2047, 0}, /* ThinkGear */
    {256, 900, 200, 10, 0, 5, 0, 1023, 0},    /* P2, above only */
    {250, 20, 40, 10, 0, 3, 0, 1023, 0},      /* Uno, below only */
    {250, 512, 2000, 10, 0, 0, 0, 1023, 0},   /* in step with the sampling */
    {250, 512, 1e6, 2, 0, 0, 0, 1023, 0},     /* nothing between the rails */
    {250, 512, 1500, 50, 0, 30, 0, 1023, 0},  /* by hum */
    {128, 512, 0, 0, 0, 600, 0, 1023, 0},     /* by noise, a sample here and there */
    {250, 340, 600, 3, 0, 5, 10, 675, 0.6},   /* an amplifier on 3.3 V */
    {250, 1500, 520, 1, 0, 5, 0, 1023, 0}};   /* with a dip now and then */

START_TEST(clipping_is_found)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    struct wave wave = CLIPPED[_i];
    for (int second = 0; second < 20; second++) {
        double values[MOST_SAMPLES] = {0};
        wave.phase = g_rand_double_range(random, 0, 2 * G_PI);
        draw(wave, random, values);
        ck_assert(is_railed(wave.rate_hz, values));
    }
}

START_TEST(no_sine_is_clipped_however_slow_small_or_in_step)
{
    static const double rates[] = {100, 128, 200, 250, 256}, noises[] = {0, 0, 0.3, 1, 3};
    static const double tones[] = {0.1, 0.5, 1, 2, 5, 10, 10.3, 16, 20, 25, 32, 40, 50, 60, 80};
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int i = 0; i < 4000; i++) {
        double values[MOST_SAMPLES] = {0};
        struct wave wave = {.rate_hz = rates[i % 5],
                            .middle = g_rand_double(random),
                            .amplitude = exp2(g_rand_double_range(random, -1, 12.9)),
                            .hz = tones[i / 25 % G_N_ELEMENTS(tones)],
                            .phase = g_rand_int_range(random, 0, 40) * G_PI / 20,
                            .noise = noises[i / 5 % 5]};
        draw(wave, random, values);
        ck_assert_msg(!is_railed(wave.rate_hz, values), "%g counts at %g of %g Hz, noise %g",
                      wave.amplitude, wave.hz, wave.rate_hz, wave.noise);
    }
}

START_TEST(a_quiet_signal_is_not_clipped_even_beside_a_spike)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int i = 0; i < 400; i++) {
        double values[MOST_SAMPLES] = {0};
        draw((struct wave){250, 512 + g_rand_double(random), .noise = 0.3 + i / 100.0}, random,
             values);
        values[100] += i % 2 * 5000;
        ck_assert(!is_railed(250, values));
    }
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, clipping_is_found, 0, G_N_ELEMENTS(CLIPPED));
    tcase_add_test(tests, no_sine_is_clipped_however_slow_small_or_in_step);
    tcase_add_test(tests, a_quiet_signal_is_not_clipped_even_beside_a_spike);
}
