/* Massimini et al. (2004) with YASA's limits: a trough and then a crest, between zero crossings. */
#include <stdlib.h>

#include "base/quantile.h"
#include "sleep/detectors.h"

#define LOW_HZ  0.3
#define HIGH_HZ 1.5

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
    g_autofree double *slow = excerpt_band(excerpt, LOW_HZ, HIGH_HZ);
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

bool slow_wave_has_the_size(const struct candidate *wave)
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
