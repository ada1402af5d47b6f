/* The nonlinear measures: known answers and awkward input. */
#include <glib.h>
#include <math.h>
#include <string.h>

#include "dsp/nonlinear.h"
#include "suite.h"

enum {
    LENGTH = 3840,
    SHORT = 500,
    LEVELS = 64
};
static double series[LENGTH], results[NONLINEAR_COUNT];

static double gaussian(GRand *random)
{
    double radius = sqrt(-2 * log(1 - g_rand_double(random)));
    return radius * cos(2 * G_PI * g_rand_double(random));
}

/* Fractional Gaussian noise, exactly, by the Durbin-Levinson recursion. 0.5 gives white noise. */
static void make_noise(double hurst, size_t count, guint32 seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    static double covariance[LENGTH], weights[LENGTH], before[LENGTH];
    double variance = 1, power = 2 * hurst;
    series[0] = gaussian(random);
    for (size_t n = 1; n < count; n++) {
        covariance[n] = (pow(n + 1, power) - 2 * pow(n, power) + pow(n - 1, power)) / 2;
        double unexplained = covariance[n];
        for (size_t k = 1; k < n; k++)
            unexplained -= weights[k] * covariance[n - k];
        memcpy(before, weights, n * sizeof *weights);
        weights[n] = unexplained / variance;
        variance *= 1 - weights[n] * weights[n];
        series[n] = sqrt(variance) * gaussian(random) + weights[n] * series[0];
        for (size_t k = 1; k < n; k++) {
            weights[k] -= weights[n] * before[n - k];
            series[n] += weights[k] * series[n - k];
        }
    }
}

static void make_henon(void)
{
    double x = 0.1, y = 0.1;
    for (int i = -1000; i < LENGTH; i++) {
        double next = 1 - 1.4 * x * x + y;
        y = 0.3 * x;
        series[MAX(i, 0)] = x = next;
    }
}

static void make_lorenz(double interval)
{
    const int substeps = 200;
    double x = 1, y = 1, z = 1, dt = interval / substeps;
    for (int i = -1000; i < LENGTH; i++) {
        for (int k = 0; k < substeps; k++) {
            double dx = 10 * (y - x), dy = x * (28 - z) - y, dz = x * y - 8 * z / 3;
            x += dx * dt;
            y += dy * dt;
            z += dz * dt;
        }
        series[MAX(i, 0)] = x;
    }
}

static void measure(void)
{
    nonlinear_measure_all(series, LENGTH, results);
}

#define EXPECT(measure, value, tolerance)                                                          \
    ck_assert_double_eq_tol(results[NONLINEAR_##measure], value, tolerance)

START_TEST(white_noise)
{
    make_noise(0.5, LENGTH, 1);
    measure();
    EXPECT(HURST, 0.5, 0.06);
    EXPECT(CORRELATION_DIMENSION, 5, 0.4);
    EXPECT(SAMPLE_ENTROPY, -log(erf(0.1)), 0.04);
    EXPECT(HIGUCHI_DIMENSION, 2, 0.02);
    ck_assert_double_gt(results[NONLINEAR_FALSE_NEIGHBOURS], 0.25);
}
END_TEST

START_TEST(fractional_noise_and_its_running_sum)
{
    double hurst = _i ? 0.8 : 0.3;
    make_noise(hurst, LENGTH, 2);
    ck_assert_double_eq_tol(nonlinear_hurst(series, LENGTH, 16), hurst, 0.1);
    for (int i = 1; i < LENGTH; i++)
        series[i] += series[i - 1];
    ck_assert_double_eq_tol(nonlinear_higuchi(series, LENGTH, 10), 2 - hurst, 0.05);
}
END_TEST

/* A period of few whole samples visits only a few points of the loop. */
static const double sine_periods[] = {12.8, 20, 20.001, 37.123, 128};

START_TEST(a_sine)
{
    for (int i = 0; i < LENGTH; i++)
        series[i] = sin(2 * G_PI * i / sine_periods[_i]);
    measure();
    EXPECT(CORRELATION_DIMENSION, 1, 0.1);
    EXPECT(FALSE_NEIGHBOURS, 0, 0.001);
    ck_assert_double_lt(results[NONLINEAR_SAMPLE_ENTROPY], 0.3);
    if (sine_periods[_i] > 30)
        EXPECT(HIGUCHI_DIMENSION, 1, 0.06);
}
END_TEST

static double false_share(size_t dimension)
{
    return nonlinear_false_neighbours(series, LENGTH,
                                      nonlinear_embedding(series, LENGTH, dimension), 10, 2);
}

START_TEST(henon_unfolds_in_two_dimensions)
{
    make_henon();
    measure();
    EXPECT(CORRELATION_DIMENSION, 1.22, 0.07);
    EXPECT(FALSE_NEIGHBOURS, 0, 0.001);
    ck_assert_double_gt(false_share(1), 0.5);
    ck_assert_double_lt(false_share(2), 0.001);
}
END_TEST

START_TEST(lorenz_unfolds_in_three)
{
    make_lorenz(_i ? 0.05 : 0.01);
    measure();
    EXPECT(CORRELATION_DIMENSION, 2.05, _i ? 0.1 : 0.2);
    EXPECT(FALSE_NEIGHBOURS, 0, 0.01);
    ck_assert_double_gt(false_share(2), 0.02);
}
END_TEST

static int count_results(size_t count)
{
    int found = 0;
    nonlinear_measure_all(series, count, results);
    for (int i = 0; i < NONLINEAR_COUNT; i++) {
        ck_assert(!isinf(results[i]));
        found += !isnan(results[i]);
    }
    return found;
}

START_TEST(what_cannot_be_had_is_nan)
{
    make_henon();
    ck_assert_int_eq(count_results(0), 0);
    ck_assert_int_eq(count_results(NONLINEAR_MIN_SAMPLES - 1), 0);
    ck_assert_int_eq(count_results(NONLINEAR_MIN_SAMPLES), NONLINEAR_COUNT);
    for (int i = 0; i < LENGTH; i += 2)
        series[i] = i % 4 ? NAN : INFINITY;
    ck_assert_int_eq(count_results(LENGTH), 0);
    for (int i = 0; i < LENGTH; i++)
        series[i] = 0.1;
    ck_assert_int_eq(count_results(LENGTH), 0);
    series[SHORT / 2] = 1;
    count_results(SHORT);
    ck_assert_double_nan(results[NONLINEAR_CORRELATION_DIMENSION]);
}
END_TEST

START_TEST(a_long_series_is_thinned_and_taken_in_pieces)
{
    const size_t count = NONLINEAR_ENTROPY_PIECE + 1001;
    g_autoptr(GRand) random = g_rand_new_with_seed(5);
    g_autofree double *values = g_new(double, count);
    for (size_t i = 0; i < count; i++)
        values[i] = gaussian(random);
    ck_assert_double_eq_tol(nonlinear_entropies(values, count, 1, 0.02).sample, -log(erf(0.01)),
                            0.02);
    ck_assert_double_eq_tol(
        nonlinear_correlation_dimension(values, count, (struct embedding){1, 1, 1}), 1, 0.02);
    char text[200];
    nonlinear_describe(NONLINEAR_SAMPLE_ENTROPY, count, text, sizeof text);
    ck_assert(strstr(text, "m = 2, r = 0.2 SD") && strstr(text, "pieces"));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, white_noise);
    tcase_add_loop_test(tests, fractional_noise_and_its_running_sum, 0, 2);
    tcase_add_loop_test(tests, a_sine, 0, G_N_ELEMENTS(sine_periods));
    tcase_add_test(tests, henon_unfolds_in_two_dimensions);
    tcase_add_loop_test(tests, lorenz_unfolds_in_three, 0, 2);
    tcase_add_test(tests, what_cannot_be_had_is_nan);
    tcase_add_test(tests, a_long_series_is_thinned_and_taken_in_pieces);
}
