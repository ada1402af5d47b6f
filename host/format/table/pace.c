#include "format/table/pace.h"

#include <stdlib.h>

#include "base/number.h"

#define MOST_JITTER_S 0.1 /* a delay that lasts and is longer than this is a gap */

/* The time a row, over each stretch of `reach` rows, in order of size. */
static GArray *sorted_steps(const double *times, size_t count, size_t reach)
{
    GArray *steps = g_array_new(FALSE, FALSE, sizeof(double));
    for (size_t i = reach; i < count; i++) {
        double step = (times[i] - times[i - reach]) / (double)reach;
        if (!isnan(step))
            g_array_append_val(steps, step);
    }
    g_array_sort(steps, number_compare);
    return steps;
}

static double quantile(const GArray *steps, double share)
{
    return steps->len ? g_array_index(steps, double, (guint)(share * (steps->len - 1))) : 0;
}

static double mean_between(const GArray *steps, double low, double high)
{
    double sum = 0, count = 0;
    for (guint i = 0; i < steps->len; i++) {
        double step = g_array_index(steps, double, i);
        sum += step >= low && step <= high ? step : 0;
        count += step >= low && step <= high;
    }
    return count > 0 ? sum / count : 0;
}

static double guess_unit(double period, const struct column *column, double expected_hz,
                         bool *is_guess)
{
    if (column->tally[CELL_STAMP] > 0)
        return 1;
    static const double units_s[] = {1, 1e-3, 1e-6, 1e-9};
    for (size_t i = 0; i < G_N_ELEMENTS(units_s); i++) {
        double unit_s = units_s[i];
        bool is_unix_time = column->first * unit_s > 9e8 && column->first * unit_s < 4.2e9;
        double ratio = period * unit_s * expected_hz;
        if ((is_unix_time && period * unit_s < 100) || (ratio > 0.2 && ratio < 5))
            return unit_s;
    }
    *is_guess = period >= 0.1 || column->decimals == 0;
    if (period < 0.5 || (period < 1 && column->decimals == 0))
        return period < 0.5 ? 1 : 1e-3;
    return period <= 200 ? 1e-3 : period <= 2e5 ? 1e-6 : 1e-9;
}

struct pace pace_find(const double *times, size_t count, const struct column *column,
                      double expected_hz)
{
    g_autoptr(GArray) steps = sorted_steps(times, count, 1);
    double usual = quantile(steps, 0.5), tick = pow(10, -column->decimals);
    double shortest = fmin(usual / 2, usual - 1.01 * tick), longest = 1.5 * usual;
    /* At 860 Hz, milliseconds step by 1 and often by 2. */
    if (quantile(steps, 0.98) <= usual + 1.01 * tick)
        longest = fmax(longest, quantile(steps, 0.98) + tick / 100);

    /* A short log's one restart is no jitter. */
    double low = quantile(steps, fmax(0.01, fmin(0.5, 2.0 / MAX(steps->len, 1))));
    struct pace pace = {.is_jittery = usual <= 0 || low <= 0 || low < shortest};
    if (pace.is_jittery) {
        g_autoptr(GArray) slopes =
            sorted_steps(times, count, MAX(count / (count > 1000 ? 8 : 2), 1));
        pace.period = mean_between(slopes, quantile(slopes, 0.25), quantile(slopes, 0.75));
        if (pace.period == 0 && count > 1)
            pace.period = (times[count - 1] - times[0]) / (double)(count - 1);
    } else {
        pace.period = mean_between(steps, fmax(shortest, 0), longest);
    }
    pace.unit_s = column->tally[CELL_STAMP] ? 1 : column_seconds_per_unit(column);
    if (pace.unit_s == 0)
        pace.unit_s = guess_unit(pace.period, column, expected_hz, &pace.unit_is_guess);

    if (pace.is_jittery) {
        double jitter = fmax(quantile(steps, 0.98) - pace.period, pace.period - low);
        pace.least_gap =
            fmax(fmin(8 * jitter, MOST_JITTER_S / pace.unit_s), fmax(2 * pace.period, 1.5 * tick));
        pace.least_back = fmax(1 / pace.unit_s, pace.least_gap);
    } else {
        pace.least_gap = fmax(0.75 * pace.period, longest - pace.period);
        pace.least_back = 4 * pace.period;
    }
    return pace;
}

static double round_to_digits(double value, int digits)
{
    int decimals = digits - 1 - (int)floor(log10(value));
    double scale = pow(10, abs(decimals));
    return decimals >= 0 ? round(value * scale) / scale : round(value / scale) * scale;
}

double pace_simplest_rate(double rate_hz, double tolerance)
{
    for (int digits = 1; digits <= 12; digits++) {
        double by_rate = round_to_digits(rate_hz, digits);
        double by_period = 1 / round_to_digits(1 / rate_hz, MAX(digits - 2, 1));
        if (fabs(by_rate / rate_hz - 1) <= tolerance)
            return by_rate;
        if (digits > 3 && fabs(by_period / rate_hz - 1) <= tolerance)
            return by_period;
    }
    return rate_hz;
}
