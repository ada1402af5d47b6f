/* The nonlinear measures against brute-force versions, on series with ties and gaps. */
#include <glib.h>
#include <math.h>
#include <stdbool.h>
#include <stdlib.h>

#include "dsp/nonlinear.h"
#include "suite.h"

enum {
    LENGTH = 500,
    LEVELS = 64
};
static double series[LENGTH], results[NONLINEAR_COUNT];

static void make_noise(guint32 seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    double value = 0;
    for (int i = 0; i < LENGTH; i++)
        series[i] = value = 0.7 * value + g_rand_double_range(random, -1, 1);
}

/* Whole counts from 0 to LEVELS, so with many ties; odd seeds have gaps as well. */
static void make_quantised(int seed)
{
    make_noise(seed);
    for (int i = 0; i < LENGTH; i++)
        series[i] = seed % 2 && i % 97 > 93 ? NAN : CLAMP(round(32 + seed * series[i]), 0, LEVELS);
    series[10] = 0;
    series[20] = LEVELS;
}

static double sd_of(size_t count)
{
    double n = 0, sum = 0, squares = 0;
    for (size_t i = 0; i < count; i++)
        if (!isnan(series[i])) {
            n++;
            sum += series[i];
            squares += series[i] * series[i];
        }
    return sqrt(squares / n - sum * sum / (n * n));
}

/* Euclidean or Chebyshev; NAN if either vector meets a gap or the end. */
static double distance(size_t a, size_t b, size_t dimension, size_t delay, bool euclidean)
{
    double squares = 0, largest = 0;
    if (MAX(a, b) + (dimension - 1) * delay >= LENGTH)
        return NAN;
    for (size_t k = 0; k < dimension; k++) {
        double difference = fabs(series[a + k * delay] - series[b + k * delay]);
        squares += difference * difference;
        largest = fmax(largest, difference);
    }
    return euclidean || isnan(squares) ? sqrt(squares) : largest;
}

static double mean_log_share(size_t dimension, double tolerance)
{
    double sum = 0, templates = 0;
    for (size_t a = 0; a < LENGTH; a++) {
        double matches = 0;
        for (size_t b = 0; b < LENGTH; b++)
            matches += distance(a, b, dimension, 1, false) <= tolerance;
        templates += matches > 0;
        sum += log(fmax(matches, 1));
    }
    return sum / templates - log(templates);
}

START_TEST(entropies_are_those_of_all_pairs)
{
    make_quantised(_i);
    size_t m = 1 + _i % 3;
    double tolerance = 0.2 * sd_of(LENGTH), shorter = 0, longer = 0;
    for (size_t a = 0; a < LENGTH; a++)
        for (size_t b = 0; b < a; b++) {
            double apart = distance(a, b, m + 1, 1, false);
            shorter += !isnan(apart) && distance(a, b, m, 1, false) <= tolerance;
            longer += apart <= tolerance;
        }
    struct entropies entropies = nonlinear_entropies(series, LENGTH, m, 0.2);
    ck_assert_double_eq_tol(entropies.sample, -log(longer / shorter), 1e-12);
    ck_assert_double_eq_tol(entropies.approximate,
                            mean_log_share(m, tolerance) - mean_log_share(m + 1, tolerance), 1e-10);
}
END_TEST

START_TEST(false_neighbours_are_those_of_all_pairs)
{
    make_quantised(_i);
    const int m = 1 + _i % 3, delay = 2, window = 5;
    double tested = 0, false_ones = 0, sd = sd_of(LENGTH);
    for (int a = 0; a < LENGTH; a++) {
        double least = INFINITY, after = 0, parting = 0;
        for (int b = 0; b < LENGTH; b++) {
            double near = distance(a, b, m, delay, true), far = distance(a, b, m + 1, delay, true);
            if (abs(a - b) > window && !isnan(far) && near < least) {
                least = near;
                after = far;
                parting = fabs(series[a + m * delay] - series[b + m * delay]);
            }
        }
        tested += !isinf(least);
        false_ones += parting > 3 * fmax(least, 1) || after > 2 * sd;
    }
    ck_assert_double_gt(false_ones, 0);
    ck_assert_double_eq(
        nonlinear_false_neighbours(series, LENGTH, (struct embedding){m, delay, window}, 3, 2),
        false_ones / tested);
}
END_TEST

static double slope_of(const double *x, const double *y, int count)
{
    double mean = 0, xy = 0, xx = 0;
    for (int i = 0; i < count; i++)
        mean += x[i] / count;
    for (int i = 0; i < count; i++) {
        xy += (x[i] - mean) * y[i];
        xx += (x[i] - mean) * (x[i] - mean);
    }
    return xy / xx;
}

static int compare_doubles(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* This one has no bins, so the two agree closely and not exactly. */
START_TEST(the_correlation_dimension_is_that_of_all_pairs)
{
    enum {
        POINTS = 30,
        WINDOW = 10
    };
    static double distances[LENGTH * LENGTH / 2];
    make_noise(_i);
    series[100] = NAN;
    size_t pairs = 0;
    for (size_t a = 0; a < LENGTH; a++)
        for (size_t b = a + WINDOW + 1; b < LENGTH; b++) {
            distances[pairs] = distance(a, b, _i, 2, true);
            pairs += !isnan(distances[pairs]);
        }
    qsort(distances, pairs, sizeof *distances, compare_doubles);
    double x[POINTS], y[POINTS];
    for (int i = 0; i < POINTS; i++) {
        y[i] = log(0.001) + log(20) * (i + 0.5) / POINTS;
        x[i] = log(distances[(size_t)(exp(y[i]) * pairs)]);
    }
    double found =
        nonlinear_correlation_dimension(series, LENGTH, (struct embedding){_i, 2, WINDOW});
    ck_assert_double_eq_tol(found / slope_of(x, y, POINTS), 1, 0.02);
}
END_TEST

START_TEST(higuchi_follows_the_published_formula)
{
    make_noise(3);
    double x[10], y[10];
    for (int k = 1; k <= 10; k++) {
        double length = 0;
        for (int m = 0; m < k; m++)
            for (int i = 1, steps = (LENGTH - 1 - m) / k; i <= steps; i++)
                length += fabs(series[m + i * k] - series[m + (i - 1) * k]) * (LENGTH - 1) /
                          (steps * k) / k;
        x[k - 1] = -log(k);
        y[k - 1] = log(length / k);
    }
    ck_assert_double_eq_tol(nonlinear_higuchi(series, LENGTH, 10), slope_of(x, y, 10), 1e-10);
}
END_TEST

START_TEST(hurst_follows_the_published_formula)
{
    make_noise(4);
    const int lengths[] = {16, 23, 32, 45, 64, 91};
    double x[6], y[6];
    for (int size = 0; size < 6; size++) {
        int n = lengths[size], windows = LENGTH / n;
        double ratio = 0, white = 0;
        for (const double *window = series; window < series + windows * n; window += n) {
            double mean = 0, sum = 0, squares = 0, low = 0, high = 0;
            for (int i = 0; i < n; i++)
                mean += window[i] / n;
            for (int i = 0; i < n; i++) {
                sum += window[i] - mean;
                squares += pow(window[i] - mean, 2);
                low = fmin(low, sum);
                high = fmax(high, sum);
            }
            ratio += (high - low) / sqrt(squares / n) / windows;
        }
        for (int i = 1; i < n; i++)
            white += sqrt((n - i) / (G_PI * i)) * tgamma((n - 1) / 2.0) / tgamma(n / 2.0);
        x[size] = log(n);
        y[size] = log(ratio / white);
    }
    ck_assert_double_eq_tol(nonlinear_hurst(series, LENGTH, 16), 0.5 + slope_of(x, y, 6), 1e-10);
}
END_TEST

START_TEST(neither_a_second_run_nor_gain_and_offset_change_anything)
{
    double again[NONLINEAR_COUNT];
    make_quantised(_i);
    nonlinear_measure_all(series, LENGTH, results);
    nonlinear_measure_all(series, LENGTH, again);
    for (int i = 0; i < NONLINEAR_COUNT; i++)
        ck_assert_double_eq(again[i], results[i]);
    for (int i = 0; i < LENGTH; i++)
        series[i] = (series[i] + 12345.678) * (_i % 2 ? -3.7e-7 : 9.1e5);
    nonlinear_measure_all(series, LENGTH, again);
    for (int i = 0; i < NONLINEAR_COUNT; i++)
        ck_assert_double_eq_tol(again[i], results[i], 1e-9);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, entropies_are_those_of_all_pairs, 3, 9);
    tcase_add_loop_test(tests, false_neighbours_are_those_of_all_pairs, 3, 9);
    tcase_add_loop_test(tests, the_correlation_dimension_is_that_of_all_pairs, 2, 6);
    tcase_add_test(tests, higuchi_follows_the_published_formula);
    tcase_add_test(tests, hurst_follows_the_published_formula);
    tcase_add_loop_test(tests, neither_a_second_run_nor_gain_and_offset_change_anything, 4, 8);
}
