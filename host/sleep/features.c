#include "sleep/features.h"

#include <string.h>

#include "dsp/filter.h"
#include "dsp/wavelet.h"
#include "sleep/segments.h"

#define LEAST_SEGMENTS   6
#define LEAST_BURSTINESS 0.1
#define MOST_LINES       3

static const double BROAD_EDGES_HZ[SLEEP_BROAD_BANDS + 1] = {0.5, 4, 8, 13, 30, 45};

struct sleep_meter {
    struct welch *welch;
    struct sleep_segments segments;
    double as_recorded[SEGMENT_BINS];
    double work[SLEEP_EPOCH_SAMPLES], details[SLEEP_EPOCH_SAMPLES / 2];
};

struct sleep_meter *sleep_meter_new(void)
{
    struct sleep_meter *meter = g_new0(struct sleep_meter, 1);
    meter->welch = welch_new(SEGMENT_SAMPLES, SLEEP_RATE_HZ);
    return meter;
}

void sleep_meter_free(struct sleep_meter *meter)
{
    welch_free(meter->welch);
    g_free(meter);
}

struct spectrum sleep_meter_spectrum(struct sleep_meter *meter)
{
    return (struct spectrum){meter->as_recorded, SEGMENT_BINS, SLEEP_BIN_HZ, meter->segments.count};
}

/* Sampling folds the mains' harmonics down, such as 150 Hz to 22, where they pass for beta. */
static void remove_lines(struct sleep_meter *meter)
{
    for (size_t i = 0; i < MOST_LINES; i++) {
        struct filter_choice choice = {.notch_hz = sleep_segments_find_line(&meter->segments)};
        if (choice.notch_hz == 0)
            return;
        struct filter notch;
        filter_design(&notch, &choice, SLEEP_RATE_HZ);
        filter_run(&notch, meter->work, SLEEP_EPOCH_SAMPLES);
        sleep_segments_measure(&meter->segments, meter->welch, meter->work);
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

static struct sleep_measures take_measures(struct sleep_meter *meter)
{
    struct sleep_measures measures = {0};
    for (size_t i = 0; i < SLEEP_BROAD_BANDS; i++) {
        for (long bin = lrint(BROAD_EDGES_HZ[i] / SLEEP_BIN_HZ);
             bin <= lrint(BROAD_EDGES_HZ[i + 1] / SLEEP_BIN_HZ); bin++)
            measures.band_power[i] += meter->segments.mean[bin];
    }
    size_t count = wavelet_split(meter->work, SLEEP_EPOCH_SAMPLES, meter->details);
    for (size_t i = SLEEP_OCTAVES; i-- > 0;) {
        count = wavelet_split(meter->work, count, meter->details);
        measure_octave(meter->details, count, &measures.octave_power[i],
                       &measures.octave_burstiness[i]);
    }
    return measures;
}

void sleep_coarse_features(const struct sleep_measures *measures, float coarse[COARSE_COUNT])
{
    /* Alpha and beta cover much the same frequencies as the two highest octaves. */
    const double *bands = measures->band_power, *octaves = measures->octave_power;
    double scale = (octaves[2] / 2 + octaves[3]) / (bands[COARSE_ALPHA] + bands[COARSE_BETA]);
    for (size_t i = 0; i < SLEEP_BROAD_BANDS; i++)
        coarse[i] = (float)log(scale * bands[i]);
    for (size_t i = 0; i < SLEEP_OCTAVES; i++) {
        coarse[COARSE_OCTAVES + i] = (float)log(octaves[i]);
        coarse[COARSE_BURSTINESS + i] =
            (float)log(fmax(measures->octave_burstiness[i], LEAST_BURSTINESS));
    }
}

static bool are_finite(const float *values, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (!isfinite(values[i]))
            return false;
    }
    return true;
}

bool sleep_meter_measure(struct sleep_meter *meter, const double values[SLEEP_EPOCH_SAMPLES],
                         struct sleep_features *features)
{
    memcpy(meter->work, values, sizeof meter->work);
    sleep_segments_measure(&meter->segments, meter->welch, meter->work);
    memcpy(meter->as_recorded, meter->segments.mean, sizeof meter->as_recorded);
    if (meter->segments.count < LEAST_SEGMENTS)
        return false;
    remove_lines(meter);

    struct sleep_features found = {0};
    struct sleep_measures measures = take_measures(meter);
    sleep_coarse_features(&measures, found.coarse);
    sleep_segments_describe(&meter->segments, found.fine);
    memcpy(found.fine + FINE_BURSTINESS, found.coarse + COARSE_BURSTINESS,
           SLEEP_OCTAVES * sizeof(float));
    if (!are_finite(found.coarse, COARSE_COUNT) || !are_finite(found.fine, FINE_COUNT))
        return false;
    *features = found;
    return true;
}
