#include "analysis/trim_meter.h"

#include <string.h>

#include "analysis/adc_range.h"
#include "analysis/rails.h"
#include "base/number.h"
#include "dsp/tone.h"

#define LEAST_RATE_HZ    10  /* a reading fits a sine to one second of samples */
#define EDGE_HZ          1   /* one cycle in a reading */
#define LEAST_GOOD_SHARE 0.7 /* of a reading's samples */
#define LEAST_TONE_SHARE 0.5 /* of the variance: the tone outweighs all else */

struct trim_meter {
    const struct stream_info *info;
    double at_hz, full_scale;
    struct tone_fitter *fitter;
    size_t length, filled;
    double *unclipped;
    uint8_t *status;
    double *windows[TRIM_MAX_CHANNELS]; /* NAN where a sample cannot be trusted */
};

static bool check_stream(const struct stream_info *info, const char *name, double at_hz,
                         GError **error)
{
    if (info->channel_count == 0)
        return fail(error, "%s: has no channel to measure", name);
    double rate_hz = info->channels[0].rate_hz;
    bool fits = info->channel_count <= TRIM_MAX_CHANNELS && rate_hz >= LEAST_RATE_HZ;
    for (size_t i = 0; i < info->channel_count; i++)
        fits &= info->channels[i].rate_hz == rate_hz;
    if (!fits)
        return fail(error,
                    "%s: choose up to %d channels of one rate, %d Hz or more, with --channel", name,
                    TRIM_MAX_CHANNELS, LEAST_RATE_HZ);
    return at_hz == 0 || (at_hz >= EDGE_HZ && at_hz <= rate_hz / 2 - EDGE_HZ) ||
           fail_usage(error, "%s: at %s samples a second, --at is from %d to %s Hz", name,
                      number_short(rate_hz, 3).text, EDGE_HZ,
                      number_short(rate_hz / 2 - EDGE_HZ, 3).text);
}

struct trim_meter *trim_meter_new(const struct stream_info *info, const char *name, double at_hz,
                                  double full_scale, GError **error)
{
    if (!check_stream(info, name, at_hz, error))
        return NULL;
    size_t length = 2 * (size_t)lround(info->channels[0].rate_hz / 2);
    struct tone_fitter *fitter = tone_fitter_new(length, info->channels[0].rate_hz);
    if (!fitter) {
        fail(error, "%s: out of memory", name);
        return NULL;
    }
    struct trim_meter *meter = g_new(struct trim_meter, 1);
    *meter = (struct trim_meter){info,   at_hz,  full_scale,
                                 fitter, length, .unclipped = g_new(double, length)};
    meter->status = g_new(uint8_t, length);
    for (size_t i = 0; i < info->channel_count; i++)
        meter->windows[i] = g_new(double, length);
    return meter;
}

void trim_meter_free(struct trim_meter *meter)
{
    if (!meter)
        return;
    for (size_t i = 0; i < TRIM_MAX_CHANNELS; i++)
        g_free(meter->windows[i]);
    g_free(meter->unclipped);
    g_free(meter->status);
    tone_fitter_free(meter->fitter);
    g_free(meter);
}

static struct rails find_rails(struct trim_meter *meter, const struct channel *channel,
                               const double *values)
{
    for (size_t i = 0; i < meter->length; i++) {
        meter->unclipped[i] = values[i];
        meter->status[i] = isnan(values[i]) ? SAMPLE_LOST : SAMPLE_OK;
    }
    return rails_find(channel, &(struct samples){0, meter->length, meter->unclipped, meter->status},
                      0);
}

static struct trim_reading measure(struct trim_meter *meter, const struct channel *channel,
                                   const double *values)
{
    struct rails rails = find_rails(meter, channel, values);
    size_t good = 0, clipped = 0;
    for (size_t i = 0; i < meter->length; i++) {
        bool is_clipped = !isnan(values[i]) && (rails_hold(rails, values[i]) ||
                                                channel_is_at_end_of_range(channel, values[i]));
        good += isnan(values[i]) ? 0 : 1;
        clipped += is_clipped;
        meter->unclipped[i] = is_clipped ? NAN : values[i];
    }
    if ((double)good < LEAST_GOOD_SHARE * (double)meter->length)
        return (struct trim_reading){TRIM_NO_DATA, NAN, NAN, NAN};

    struct tone tone = meter->at_hz > 0 ? tone_at(meter->fitter, values, meter->at_hz)
                                        : tone_strongest(meter->fitter, values);
    enum trim_state state =
        meter->at_hz > 0 || tone.share >= LEAST_TONE_SHARE ? TRIM_OK : TRIM_NO_TONE;
    /* The goal is full scale itself, so an overshoot must show: the flanks tell its size. */
    if (clipped && state == TRIM_OK && meter->at_hz == 0)
        tone.amplitude =
            fmax(tone.amplitude, tone_at(meter->fitter, meter->unclipped, tone.hz).amplitude);
    double full_scale = meter->full_scale > 0 ? meter->full_scale : channel_full_scale(channel);
    return (struct trim_reading){clipped ? TRIM_CLIPPING : state, tone.hz, tone.amplitude,
                                 100 * tone.amplitude / full_scale};
}

void trim_meter_add(struct trim_meter *meter, const struct block *block, trim_show_fn *show,
                    void *data)
{
    const struct stream_info *info = meter->info;
    for (size_t k = 0; k < block->channels[0].count; k++) {
        for (size_t i = 0; i < info->channel_count; i++) {
            const struct samples *samples = &block->channels[i];
            meter->windows[i][meter->filled] =
                sample_is_good(samples->status[k]) ? samples->values[k] : NAN;
        }
        if (++meter->filled < meter->length)
            continue;

        struct trim_reading readings[TRIM_MAX_CHANNELS];
        meter->filled /= 2;
        for (size_t i = 0; i < info->channel_count; i++) {
            double *window = meter->windows[i];
            readings[i] = measure(meter, &info->channels[i], window);
            memcpy(window, window + meter->filled, meter->filled * sizeof *window);
        }
        int64_t end = block->channels[0].first + (int64_t)k + 1;
        show(data, (double)end / info->channels[0].rate_hz, readings);
    }
}

const char *trim_state_name(enum trim_state state)
{
    static const char *const names[] = {"ok", "clipping", "no tone", "no data"};
    return names[state];
}
