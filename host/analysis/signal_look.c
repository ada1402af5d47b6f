#include "analysis/signal_look.h"

#include "dsp/filter.h"
#include "dsp/welch.h"

#define WINDOW_S      4
#define WORKING_HZ    100 /* faster signals are thinned out to between this and twice this */
#define LEAST_RATE_HZ 60  /* for the tests of the spectrum, which stop at TOP_HZ */
#define TOP_HZ        30  /* well below mains hum, which hides nothing here */
#define LEAST_GOOD    0.8

#define MOST_LEVELS     3
#define ONE_WAY_SHARE   0.95  /* of a ramp's changes */
#define TONE_SHARE      0.97  /* of the power, within 0.5 Hz of the peak */
#define FAST_SHARE      0.001 /* of the power, above 8 Hz; deep sleep has more */
#define LEAST_TILT      2.5   /* power from 0.5 to 12.5 Hz, over that from 18 to 30 Hz */
#define QUIET_ENERGY    0.2   /* of the mean */
#define QUIET_SHARE     0.45  /* of the time */
#define BEAT_LIKENESS   0.4   /* the correlation of the beats' energy with itself, one beat later */
#define BEAT_WIDTH_S    0.12
#define SHORTEST_BEAT_S 0.35
#define LONGEST_BEAT_S  1.5

struct signal_looker {
    size_t factor, count;
    double rate_hz; /* after thinning out */
    struct welch *welch;
    struct filter low_pass, beat_band;
    double *values, *energy;
};

struct signal_looker *signal_looker_new(double rate_hz)
{
    struct signal_looker *looker = g_new0(struct signal_looker, 1);
    looker->factor = (size_t)fmax(1, rate_hz / WORKING_HZ);
    looker->rate_hz = rate_hz / (double)looker->factor;
    looker->count = (size_t)fmax(2, WINDOW_S * looker->rate_hz);
    looker->welch = welch_new(looker->count, looker->rate_hz);
    filter_design(&looker->beat_band, &(struct filter_choice){.low_hz = 10, .high_hz = 25},
                  looker->rate_hz);
    filter_design(&looker->low_pass, &(struct filter_choice){.high_hz = 1.5 * TOP_HZ}, rate_hz);
    looker->values = g_new(double, signal_looker_length(looker));
    looker->energy = g_new(double, looker->count);
    return looker;
}

void signal_looker_free(struct signal_looker *looker)
{
    welch_free(looker->welch);
    g_free(looker->values);
    g_free(looker->energy);
    g_free(looker);
}

size_t signal_looker_length(const struct signal_looker *looker)
{
    return looker->count * looker->factor;
}

static enum signal_look look_at_values(const struct samples *window)
{
    double levels[MOST_LEVELS + 1], last = NAN;
    size_t level_count = 0, good = 0, rises = 0, falls = 0;
    for (size_t i = 0; i < window->count; i++) {
        if (!sample_is_good(window->status[i]))
            continue;
        double value = window->values[i];
        size_t level = 0;
        while (level < level_count && levels[level] != value)
            level++;
        if (level == level_count && level_count <= MOST_LEVELS)
            levels[level_count++] = value;
        good++;
        rises += value > last;
        falls += value < last;
        last = value;
    }
    if ((double)good < LEAST_GOOD * (double)window->count)
        return LOOK_UNKNOWN;
    if (level_count <= MOST_LEVELS)
        return level_count == 1 ? LOOK_FLAT : LOOK_STEPS;
    return (double)MAX(rises, falls) > ONE_WAY_SHARE * (double)(rises + falls) ? LOOK_RAMP
                                                                               : LOOK_EEG;
}

/* A lost sample repeats the one before. The straight line from end to end is taken off. */
static void thin_out(struct signal_looker *looker, const struct samples *window)
{
    size_t first = 0;
    while (!sample_is_good(window->status[first]))
        first++;
    double held = window->values[first], *values = looker->values;
    for (size_t i = 0; i < window->count; i++)
        values[i] = held = sample_is_good(window->status[i]) ? window->values[i] : held;
    if (looker->factor > 1)
        filter_run_both_ways(&looker->low_pass, values, window->count);
    double start = values[0], slope = (values[window->count - 1] - start) / (double)looker->count;
    for (size_t i = 0; i < looker->count; i++)
        values[i] = values[i * looker->factor] - start - slope * (double)i;
}

static bool is_tone(const struct spectrum *spectrum)
{
    size_t peak = (size_t)(2 / spectrum->bin_hz);
    for (size_t bin = peak; (double)bin * spectrum->bin_hz < TOP_HZ; bin++)
        peak = spectrum->density[bin] > spectrum->density[peak] ? bin : peak;
    double peak_hz = (double)peak * spectrum->bin_hz;
    return spectrum_power(spectrum, peak_hz - 0.5, peak_hz + 0.5) >
           TONE_SHARE * spectrum_power(spectrum, 1, TOP_HZ + 0.5);
}

static double best_likeness(const double *values, size_t count, size_t least_lag, size_t most_lag)
{
    double mean = 0, variance = 0, best = 0;
    for (size_t i = 0; i < count; i++)
        mean += values[i] / (double)count;
    for (size_t i = 0; i < count; i++)
        variance += (values[i] - mean) * (values[i] - mean);
    for (size_t lag = least_lag; lag <= most_lag; lag++) {
        double sum = 0;
        for (size_t i = lag; i < count; i++)
            sum += (values[i] - mean) * (values[i - lag] - mean);
        best = fmax(best, sum / variance);
    }
    return best;
}

/* Blinks are too slow for this band. Much true EEG has small beats, but is not quiet between them.
 */
static bool has_beats(struct signal_looker *looker)
{
    double *values = looker->values, *energy = looker->energy, mean = 0, rate_hz = looker->rate_hz;
    filter_run_both_ways(&looker->beat_band, values, looker->count);
    size_t width = (size_t)(BEAT_WIDTH_S * rate_hz), quiet = 0;
    for (size_t i = 0; i < looker->count; i++) {
        values[i] *= values[i];
        energy[i] = (i > 0 ? energy[i - 1] : 0) + values[i] - (i >= width ? values[i - width] : 0);
        mean += energy[i] / (double)looker->count;
    }
    for (size_t i = 0; i < looker->count; i++)
        quiet += energy[i] < QUIET_ENERGY * mean;
    return (double)quiet > QUIET_SHARE * (double)looker->count &&
           best_likeness(energy, looker->count, (size_t)(SHORTEST_BEAT_S * rate_hz),
                         (size_t)(LONGEST_BEAT_S * rate_hz)) > BEAT_LIKENESS;
}

enum signal_look signal_look_at(struct signal_looker *looker, const struct samples *window)
{
    enum signal_look look = look_at_values(window);
    if (look != LOOK_EEG || looker->rate_hz < LEAST_RATE_HZ)
        return look;
    thin_out(looker, window);
    welch_reset(looker->welch);
    welch_add_segment(looker->welch, looker->values);
    struct spectrum spectrum = welch_result(looker->welch);
    if (is_tone(&spectrum))
        return LOOK_TONE;
    if (spectrum_power(&spectrum, 8, TOP_HZ) < FAST_SHARE * spectrum_power(&spectrum, 0.25, TOP_HZ))
        return LOOK_SLOW;
    if (has_beats(looker))
        return LOOK_HEART;
    return spectrum_power(&spectrum, 0.5, 12.5) < LEAST_TILT * spectrum_power(&spectrum, 18, TOP_HZ)
               ? LOOK_NOISE
               : LOOK_EEG;
}
