#include "analysis/noise_meter.h"

#include <stdlib.h>

#include "analysis/adc_range.h"
#include "analysis/channel_kind.h"
#include "analysis/rails.h"
#include "base/quantile.h"
#include "dsp/gappy_welch.h"
#include "dsp/series.h"

#define LEAST_GOOD_SHARE  0.8  /* peak to peak then reads 2 % low */
#define MOST_RAILED_SHARE 0.01 /* of a stretch; clipping makes the noise read low */
#define LEAST_LEVELS      4    /* with fewer, the converter's steps hide the noise */
#define DRIFT_HZ          0.5  /* the lower edge of the EEG band */

struct noise_meter {
    const struct channel *channel;
    struct gappy_welch *welch;
    size_t length;
    struct samples stretch; /* NAN where a sample cannot be trusted */
    size_t stretches, stretches_of[STRETCH_KIND_COUNT];
    double rms[NOISE_MOST_STRETCHES], peak_to_peak[NOISE_MOST_STRETCHES];
    struct burst_cycle cycle;
};

struct noise_meter *noise_meter_new(const struct channel *channel)
{
    size_t length = 2 * (size_t)lround(NOISE_STRETCH_S * channel->rate_hz / 2);
    struct gappy_welch *welch = gappy_welch_new(length, channel->rate_hz);
    if (!welch)
        return NULL;
    struct noise_meter *meter = g_new(struct noise_meter, 1);
    *meter = (struct noise_meter){channel, welch, length, .stretch = {0}};
    samples_reserve(&meter->stretch, length);
    return meter;
}

void noise_meter_free(struct noise_meter *meter)
{
    if (!meter)
        return;
    gappy_welch_free(meter->welch);
    g_free(meter->stretch.values);
    g_free(meter->stretch.status);
    g_free(meter);
}

static bool is_railed(const struct channel *channel, const struct samples *stretch, size_t good)
{
    struct rails rails = rails_find(channel, stretch, MOST_RAILED_SHARE);
    size_t railed = 0;
    for (size_t i = 0; i < stretch->count; i++) {
        double value = stretch->values[i];
        railed += !isnan(value) &&
                  (rails_hold(rails, value) || channel_is_at_end_of_range(channel, value));
    }
    return (double)railed > MOST_RAILED_SHARE * (double)good;
}

/* Does it take hardly any different values, or keep one for a second? */
static bool is_flat(const struct samples *stretch)
{
    double levels[LEAST_LEVELS];
    size_t level_count = 0, held = 0;
    for (size_t i = 0; i < stretch->count; i++) {
        double value = stretch->values[i];
        held = i > 0 && value == stretch->values[i - 1] ? held + 1 : 0;
        if (held >= stretch->count / NOISE_STRETCH_S)
            return true;
        bool is_new = level_count < LEAST_LEVELS && !isnan(value);
        for (size_t k = 0; is_new && k < level_count; k++)
            is_new = value != levels[k];
        if (is_new)
            levels[level_count++] = value;
    }
    return level_count < LEAST_LEVELS;
}

static enum stretch_kind kind_of_stretch(const struct noise_meter *meter, size_t good)
{
    return (double)good < LEAST_GOOD_SHARE * (double)meter->length ? STRETCH_LOST
           : is_railed(meter->channel, &meter->stretch, good)      ? STRETCH_RAILED
           : is_flat(&meter->stretch)                              ? STRETCH_FLAT
                                                                   : STRETCH_USABLE;
}

static void end_stretch(struct noise_meter *meter)
{
    double *values = meter->stretch.values;
    struct moments moments = series_moments(values, meter->length);
    enum stretch_kind kind = kind_of_stretch(meter, moments.present);
    double scale = channel_result_scale(meter->channel);
    if (kind == STRETCH_USABLE) {
        meter->rms[meter->stretches_of[kind]] = scale * moments.sd;
        meter->peak_to_peak[meter->stretches_of[kind]] = scale * (moments.highest - moments.lowest);
    }
    for (size_t i = 0; i < meter->length; i++) {
        values[i] = kind == STRETCH_USABLE ? scale * values[i] : NAN;
        burst_cycle_add(&meter->cycle, values[i] - scale * moments.mean);
    }
    gappy_welch_add(meter->welch, values, meter->length);
    meter->stretches_of[kind]++;
    meter->stretches++;
    meter->stretch.count = 0;
}

void noise_meter_add(struct noise_meter *meter, const struct samples *samples)
{
    struct samples *stretch = &meter->stretch;
    for (size_t i = 0; i < samples->count && meter->stretches < NOISE_MOST_STRETCHES; i++) {
        bool is_good = sample_is_good(samples->status[i]) && isfinite(samples->values[i]);
        stretch->values[stretch->count] = is_good ? samples->values[i] : NAN;
        stretch->status[stretch->count] = is_good ? SAMPLE_OK : SAMPLE_LOST;
        if (++stretch->count == meter->length)
            end_stretch(meter);
    }
}

struct noise noise_meter_result(struct noise_meter *meter)
{
    struct noise noise = {meter->channel,    meter->stretches, {0}, NAN, NAN, NAN, NAN,
                          .drift_share = NAN};
    for (int kind = 0; kind < STRETCH_KIND_COUNT; kind++)
        noise.stretches_of[kind] = meter->stretches_of[kind];
    size_t usable = meter->stretches_of[STRETCH_USABLE];
    if (usable == 0)
        return noise;
    noise.rms = median(meter->rms, usable, QUANTILE_MIDPOINT);
    noise.peak_to_peak = median(meter->peak_to_peak, usable, QUANTILE_MIDPOINT);
    noise.worst_peak_to_peak = meter->peak_to_peak[usable - 1];

    bool has_gaps;
    struct spectrum spectrum = gappy_welch_result(meter->welch, &has_gaps);
    struct spectral_lines lines = spectral_lines_find(&spectrum);
    noise.tones = noise_tones_from(&lines, meter->channel, &meter->cycle);
    if (spectrum.segments > 0) {
        /* A spectrum is a mean, which one bad stretch can raise above the median. */
        noise.rms_without_tones = fmin(noise.rms, sqrt(lines.other_power));
        noise.drift_share = spectrum_power(&spectrum, 0, DRIFT_HZ) / lines.other_power;
    }
    return noise;
}
