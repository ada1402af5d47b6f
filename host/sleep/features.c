#include "sleep/features.h"

#include <string.h>

#include "dsp/filter.h"
#include "dsp/nonlinear.h"
#include "dsp/wavelet.h"

#define SEGMENT          200 /* samples; they overlap by half */
#define BINS             (SEGMENT / 2 + 1)
#define MOST_SEGMENTS    (2 * SLEEP_EPOCH_SAMPLES / SEGMENT)
#define LEAST_SEGMENTS   6
#define LEAST_BURSTINESS 0.1

static const double BROAD_EDGES_HZ[SLEEP_BROAD_BANDS + 1] = {0.5, 4, 8, 13, 30, 45};
static const double NARROW_EDGES_HZ[SLEEP_NARROW_BANDS + 1] = {1,  2,  4,  6,  8,  10,
                                                               12, 14, 16, 20, 25, 30};
static const double RHYTHM_EDGES_HZ[SLEEP_RHYTHMS + 1] = {1, 4, 8, 11.5, 15.5, 30};

/* Inside what any EEG amplifier passes, so that the waves look alike from all of them. */
static const struct filter_choice COMMON_BAND = {.low_hz = 0.7, .high_hz = 22};

struct sleep_meter {
    struct welch *welch;
    double density[BINS];
    double rhythms[SLEEP_RHYTHMS][MOST_SEGMENTS]; /* the logarithm of each segment's power */
    size_t segments;
    double work[SLEEP_EPOCH_SAMPLES], details[SLEEP_EPOCH_SAMPLES / 2];
};

struct sleep_meter *sleep_meter_new(void)
{
    struct sleep_meter *meter = g_new0(struct sleep_meter, 1);
    meter->welch = welch_new(SEGMENT, SLEEP_RATE_HZ);
    return meter;
}

void sleep_meter_free(struct sleep_meter *meter)
{
    welch_free(meter->welch);
    g_free(meter);
}

struct spectrum sleep_meter_spectrum(struct sleep_meter *meter)
{
    return (struct spectrum){meter->density, BINS, SLEEP_BIN_HZ, meter->segments};
}

static void add_segment(struct sleep_meter *meter, const double *values)
{
    welch_reset(meter->welch);
    welch_add_segment(meter->welch, values);
    struct spectrum spectrum = welch_result(meter->welch);
    for (size_t i = 0; i < SLEEP_RHYTHMS; i++)
        meter->rhythms[i][meter->segments] =
            log(spectrum_power(&spectrum, RHYTHM_EDGES_HZ[i], RHYTHM_EDGES_HZ[i + 1]));
    meter->segments++;
    for (size_t bin = 0; bin < BINS; bin++)
        meter->density[bin] +=
            (spectrum.density[bin] - meter->density[bin]) / (double)meter->segments;
}

/* Segments start afresh after each gap. */
static void measure_segments(struct sleep_meter *meter, const double *values)
{
    meter->segments = 0;
    memset(meter->density, 0, sizeof meter->density);
    for (size_t i = 0, unbroken = 0; i < SLEEP_EPOCH_SAMPLES; i++) {
        unbroken = isnan(values[i]) ? 0 : unbroken + 1;
        if (unbroken == SEGMENT) {
            add_segment(meter, values + i + 1 - SEGMENT);
            unbroken /= 2;
        }
    }
}

static void measure_octave(const double *details, size_t count, double *power, double *burstiness)
{
    double sum = 0, weighted_logs = 0, known = 0;
    for (size_t i = 0; i < count; i++) {
        double square = details[i] * details[i];
        if (square > 0) {
            sum += square;
            weighted_logs += square * log(square);
            known++;
        }
    }
    *power = sum / known;
    *burstiness = weighted_logs / sum - log(*power);
}

static struct sleep_measures take_measures(struct sleep_meter *meter, const double *values)
{
    struct sleep_measures measures = {0};
    for (size_t i = 0; i < SLEEP_BROAD_BANDS; i++) {
        for (long bin = lrint(BROAD_EDGES_HZ[i] / SLEEP_BIN_HZ);
             bin <= lrint(BROAD_EDGES_HZ[i + 1] / SLEEP_BIN_HZ); bin++)
            measures.band_power[i] += meter->density[bin];
    }
    memcpy(meter->work, values, sizeof meter->work);
    size_t count = wavelet_split(meter->work, SLEEP_EPOCH_SAMPLES, meter->details);
    for (size_t i = SLEEP_OCTAVES; i-- > 0;) {
        count = wavelet_split(meter->work, count, meter->details);
        measure_octave(meter->details, count, &measures.octave_power[i],
                       &measures.octave_burstiness[i]);
    }
    return measures;
}

/* Logarithms less their mean, which is returned: a shape with no scale. */
static double put_shape(const double *powers, size_t count, float *shape)
{
    double level = 0;
    for (size_t i = 0; i < count; i++)
        level += log(powers[i]) / (double)count;
    for (size_t i = 0; i < count; i++)
        shape[i] = (float)(log(powers[i]) - level);
    return level;
}

void sleep_coarse_features(const struct sleep_measures *measures, float coarse[COARSE_COUNT])
{
    enum {
        DELTA,
        THETA,
        ALPHA,
        BETA,
        GAMMA
    };
    const double *power = measures->band_power;
    coarse[COARSE_LEVEL] =
        (float)put_shape(measures->octave_power, SLEEP_OCTAVES, coarse + COARSE_OCTAVES);
    coarse[COARSE_OVER_THETA] = (float)log(power[DELTA] / power[THETA]);
    coarse[COARSE_OVER_THETA + 1] = (float)log(power[ALPHA] / power[THETA]);
    coarse[COARSE_OVER_THETA + 2] = (float)log(power[BETA] / power[THETA]);
    coarse[COARSE_GAMMA] = (float)log(power[GAMMA] / power[BETA]);
    for (size_t i = 0; i < SLEEP_OCTAVES; i++)
        coarse[COARSE_BURSTINESS + i] =
            (float)log(fmax(measures->octave_burstiness[i], LEAST_BURSTINESS));
}

static void put_spectral_features(struct sleep_meter *meter, float *fine)
{
    struct spectrum spectrum = sleep_meter_spectrum(meter);
    double powers[SLEEP_NARROW_BANDS], count = (double)meter->segments;
    for (size_t i = 0; i < SLEEP_NARROW_BANDS; i++)
        powers[i] = spectrum_power(&spectrum, NARROW_EDGES_HZ[i], NARROW_EDGES_HZ[i + 1]);
    put_shape(powers, SLEEP_NARROW_BANDS, fine + FINE_BANDS);

    for (size_t i = 0; i < SLEEP_RHYTHMS; i++) {
        double mean = 0, variance = 0, highest = -INFINITY;
        for (size_t k = 0; k < meter->segments; k++) {
            mean += meter->rhythms[i][k] / count;
            highest = fmax(highest, meter->rhythms[i][k]);
        }
        for (size_t k = 0; k < meter->segments; k++)
            variance += pow(meter->rhythms[i][k] - mean, 2) / count;
        fine[FINE_SPREADS + i] = (float)(log(variance) / 2);
        fine[FINE_PEAKS + i] = (float)log(highest - mean);
    }
}

/* Of a signal with no offset. */
static double kurtosis(const double *values, size_t count)
{
    double squares = 0, fourths = 0, known = 0;
    for (size_t i = 0; i < count; i++) {
        double square = values[i] * values[i];
        if (!isnan(square)) {
            squares += square;
            fourths += square * square;
            known++;
        }
    }
    return fourths * known / (squares * squares);
}

/* The common band fits in half the rate, where sample entropy costs a quarter. */
static void put_wave_features(struct sleep_meter *meter, const double *values, float *fine)
{
    double *waves = memcpy(meter->work, values, sizeof meter->work);
    struct filter filter;
    filter_design(&filter, &COMMON_BAND, SLEEP_RATE_HZ);
    filter_run(&filter, waves, SLEEP_EPOCH_SAMPLES);
    size_t count = SLEEP_EPOCH_SAMPLES / 2;
    for (size_t i = 0; i < count; i++)
        waves[i] = waves[2 * i];
    fine[FINE_KURTOSIS] = (float)log(kurtosis(waves, count));
    fine[FINE_HURST] = (float)nonlinear_hurst(waves, count, 16);
    fine[FINE_HIGUCHI] = (float)nonlinear_higuchi(waves, count, 10);
    fine[FINE_SAMPLE_ENTROPY] = (float)nonlinear_entropies(waves, count, 2, 0.2).sample;
}

bool sleep_meter_measure(struct sleep_meter *meter, const double values[SLEEP_EPOCH_SAMPLES],
                         struct sleep_features *features)
{
    measure_segments(meter, values);
    if (meter->segments < LEAST_SEGMENTS)
        return false;
    struct sleep_features found;
    struct sleep_measures measures = take_measures(meter, values);
    sleep_coarse_features(&measures, found.coarse);
    for (size_t i = 0; i < COARSE_COUNT; i++) {
        if (!isfinite(found.coarse[i]))
            return false;
    }
    put_spectral_features(meter, found.fine);
    put_wave_features(meter, values, found.fine);
    *features = found;
    return true;
}
