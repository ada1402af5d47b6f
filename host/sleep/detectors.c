#include "sleep/detectors.h"

#include <math.h>
#include <stdlib.h>

#include "base/number.h"
#include "base/quantile.h"
#include "dsp/filter.h"

/* A copy with only that band, and no delay. Free it with g_free(). */
static double *excerpt_band(const struct excerpt *excerpt, double low_hz, double high_hz)
{
    struct filter filter;
    double *band = g_memdup2(excerpt->values, excerpt->count * sizeof *band);
    filter_design(&filter, &(struct filter_choice){0, low_hz, high_hz}, excerpt->rate_hz);
    filter_run_both_ways(&filter, band, excerpt->count);
    return band;
}

/* Where a line from the sample before `at` meets zero, in samples. */
static double zero_crossing(const double *values, size_t at)
{
    return (double)at - values[at] / (values[at] - values[at - 1]);
}

/* Slow waves: Massimini et al. (2004) with YASA's limits. A trough, then a crest. */

#define SLOW_LOW_HZ  0.3
#define SLOW_HIGH_HZ 1.5

struct range {
    double least, most;
};

static const struct range TROUGH_S = {0.3, 1.5}, CREST_S = {0.1, 1.0};
static const struct range TROUGH_UV = {40, 200}, CREST_UV = {10, 150};
static const struct range PEAK_TO_PEAK_UV = {75, 350};

static bool is_within(double value, struct range range)
{
    return value >= range.least && value <= range.most;
}

void find_slow_waves(const struct excerpt *excerpt, GArray *found)
{
    g_autofree double *slow = excerpt_band(excerpt, SLOW_LOW_HZ, SLOW_HIGH_HZ);
    double fell_s = NAN, rose_s = NAN, lowest = 0, highest = 0;
    for (size_t at = 1; at < excerpt->count; at++) {
        if (slow[at - 1] < 0 && slow[at] >= 0) {
            rose_s = zero_crossing(slow, at) / excerpt->rate_hz;
        } else if (slow[at - 1] >= 0 && slow[at] < 0) {
            double now_s = zero_crossing(slow, at) / excerpt->rate_hz;
            struct candidate wave = {{excerpt->start_s + fell_s, (float)(now_s - fell_s),
                                      (float)(highest - lowest), (float)(1 / (now_s - fell_s))},
                                     (float)-lowest};
            if (is_within(rose_s - fell_s, TROUGH_S) && is_within(now_s - rose_s, CREST_S))
                g_array_append_val(found, wave);
            fell_s = now_s;
            lowest = highest = 0;
        }
        lowest = slow[at] < lowest ? slow[at] : lowest;
        highest = slow[at] > highest ? slow[at] : highest;
    }
}

bool slow_wave_meets_amplitude_limits(const struct candidate *wave)
{
    double whole = wave->event.amplitude, trough = wave->depth;
    return is_within(whole, PEAK_TO_PEAK_UV) && is_within(trough, TROUGH_UV) &&
           is_within(whole - trough, CREST_UV);
}

double slow_waves_upper_quartile(const GArray *candidates)
{
    size_t count = candidates->len;
    if (count == 0)
        return 0;
    g_autofree double *sizes = g_new(double, count);
    for (size_t i = 0; i < count; i++)
        sizes[i] = g_array_index(candidates, struct candidate, i).event.amplitude;
    return quantile(sizes, count, 0.75, QUANTILE_PAST_CDF);
}

/* Spindles: Lacourse et al. (2018) as YASA simplifies it. The criteria are ratios, with no unit. */

#define SIGMA_LOW_HZ  11
#define SIGMA_HIGH_HZ 16
#define BROAD_LOW_HZ  1
#define BROAD_HIGH_HZ 30

#define LEVEL_WINDOW_S    0.3
#define LEVEL_STEP_S      0.1
#define LEAST_DEVIATIONS  1.5  /* of the sigma level, above its mean */
#define ARTEFACT_LEVEL    8    /* times the median; a movement must not raise the bar */
#define LEAST_CORRELATION 0.65 /* of the sigma band with the broad band */
#define SHARE_WINDOW_S    1.0
#define LEAST_SHARE       0.2 /* of the broad band's power */

#define WIDEN_S    0.05 /* each side, since the criteria miss a spindle's faint ends */
#define MERGE_S    0.5  /* runs closer than this are one spindle */
#define SHORTEST_S 0.5  /* with no break, or merged specks would pass for a spindle */
#define LONGEST_S  3.0  /* a longer run is dropped */

struct sums {
    double sigma_squares, broad, broad_squares, products;
};

struct search {
    const struct excerpt *excerpt;
    double *sigma;
    struct sums *running; /* over all the samples before each one */
    size_t level_reach, share_reach;
    double least_power;
};

static struct sums *running_sums(const double *sigma, const double *broad, size_t count)
{
    struct sums *running = g_new(struct sums, count + 1), sums = {0};
    for (size_t i = 0; i < count; i++) {
        running[i] = sums;
        if (isnan(sigma[i]))
            continue;
        sums.sigma_squares += sigma[i] * sigma[i];
        sums.broad += broad[i];
        sums.broad_squares += broad[i] * broad[i];
        sums.products += sigma[i] * broad[i];
    }
    running[count] = sums;
    return running;
}

static struct sums sums_around(const struct search *search, size_t at, size_t reach)
{
    const struct sums *from = &search->running[at - reach], *to = &search->running[at + reach + 1];
    return (struct sums){to->sigma_squares - from->sigma_squares, to->broad - from->broad,
                         to->broad_squares - from->broad_squares, to->products - from->products};
}

/* The deviation leaves out the lowest and the highest tenth, where the spindles themselves are. */
static double find_least_power(const struct search *search)
{
    const struct excerpt *excerpt = search->excerpt;
    size_t step = (size_t)lrint(LEVEL_STEP_S * excerpt->rate_hz), count = 0;
    g_autofree double *levels = g_new(double, excerpt->count / step + 1);
    double total = 0, sum = 0, squares = 0;
    for (size_t at = search->level_reach; at + search->level_reach < excerpt->count; at += step) {
        if (!isnan(search->sigma[at]))
            levels[count++] = sqrt(sums_around(search, at, search->level_reach).sigma_squares);
    }
    qsort(levels, count, sizeof *levels, number_compare);
    while (count > 0 && levels[count - 1] > ARTEFACT_LEVEL * quantile_of_sorted(levels, count, 0.5,
                                                                                QUANTILE_PAST_CDF))
        count--;
    for (size_t i = 0; i < count; i++)
        total += levels[i];
    size_t cut = count / 10;
    for (size_t i = cut; i < count - cut; i++) {
        sum += levels[i];
        squares += levels[i] * levels[i];
    }
    double kept = (double)(count - 2 * cut);
    double deviation = sqrt(fmax(0, squares / kept - pow(sum / kept, 2)));
    return pow(total / (double)count + LEAST_DEVIATIONS * deviation, 2);
}

static bool meets_criteria(const struct search *search, size_t at)
{
    struct sums near = sums_around(search, at, search->level_reach);
    if (!(near.sigma_squares > search->least_power))
        return false;
    struct sums wide = sums_around(search, at, search->share_reach);
    double broad_spread =
        near.broad_squares - near.broad * near.broad / (double)(2 * search->level_reach + 1);
    return wide.sigma_squares >= LEAST_SHARE * wide.broad_squares &&
           near.products >= LEAST_CORRELATION * sqrt(near.sigma_squares * broad_spread);
}

static void add_if_spindle(const struct search *search, size_t first, size_t last, GArray *found)
{
    const double *sigma = search->sigma, rate_hz = search->excerpt->rate_hz;
    double duration_s = (double)(last - first + 1) / rate_hz + 2 * WIDEN_S;
    if (duration_s > LONGEST_S)
        return;
    double lowest = 0, highest = 0, earliest = NAN, latest = NAN, half_waves = -1;
    for (size_t at = first; at <= last; at++) {
        lowest = fmin(lowest, sigma[at]);
        highest = fmax(highest, sigma[at]);
        if (sigma[at] * sigma[at - 1] < 0) {
            latest = zero_crossing(sigma, at);
            earliest = ++half_waves == 0 ? latest : earliest;
        }
    }
    double hz = half_waves / 2 / (latest - earliest) * rate_hz;
    struct candidate spindle = {
        .event = {search->excerpt->start_s + (double)first / rate_hz - WIDEN_S, (float)duration_s,
                  (float)(highest - lowest), (float)hz}};
    if (hz >= SIGMA_LOW_HZ && hz <= SIGMA_HIGH_HZ)
        g_array_append_val(found, spindle);
}

void find_spindles(const struct excerpt *excerpt, GArray *found)
{
    g_autofree double *sigma = excerpt_band(excerpt, SIGMA_LOW_HZ, SIGMA_HIGH_HZ);
    g_autofree double *broad = excerpt_band(excerpt, BROAD_LOW_HZ, BROAD_HIGH_HZ);
    g_autofree struct sums *running = running_sums(sigma, broad, excerpt->count);
    struct search search = {.excerpt = excerpt,
                            .sigma = sigma,
                            .running = running,
                            .level_reach = (size_t)lrint(LEVEL_WINDOW_S / 2 * excerpt->rate_hz),
                            .share_reach = (size_t)lrint(SHARE_WINDOW_S / 2 * excerpt->rate_hz)};
    search.least_power = find_least_power(&search);

    size_t first = 0, last = 0, run = 0, longest_run = 0;
    size_t merge = (size_t)lrint(MERGE_S * excerpt->rate_hz);
    for (size_t at = search.share_reach; at + search.share_reach < excerpt->count; at++) {
        run = meets_criteria(&search, at) ? run + 1 : 0;
        if (run > 0) {
            first = first ? first : at;
            last = at;
            longest_run = MAX(longest_run, run);
        } else if (first && at - last > merge) {
            if ((double)longest_run / excerpt->rate_hz + 2 * WIDEN_S >= SHORTEST_S)
                add_if_spindle(&search, first, last, found);
            first = longest_run = 0;
        }
    }
}
