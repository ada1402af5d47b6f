#include "sleep/epoch.h"

#include <string.h>

#include "base/gaps.h"

#define STUCK_S            0.5 /* no EEG holds one value so long; some recorders fill dropouts so */
#define BRIDGE_S           0.07 /* a lost radio block or two would otherwise cost a 2 s segment */
#define MOST_BRIDGED_SHARE 0.15 /* of the samples; interpolation takes away fast activity */
#define LEAST_EEG_SHARE    0.05 /* of the power, below 30 Hz */
#define MOST_TONE_SHARE    0.95 /* of the power, in one line above the alpha band */
#define MOST_MISSING_SHARE 0.5  /* of the samples, as in quality_judge() */
#define HUM_LOW_HZ         14   /* above alpha, which can itself be one strong line */
#define EEG_TOP_HZ         30   /* the upper edge of beta */
#define LINE_REACH_HZ      1.5  /* each side: a Hann window's main lobe, and half a step */

static void drop_stuck_runs(struct samples *epoch, double rate_hz)
{
    for (size_t from = 0, to; from < epoch->count; from = to) {
        for (to = from + 1; to < epoch->count && epoch->values[to] == epoch->values[from];)
            to++;
        if ((double)(to - from) >= STUCK_S * rate_hz)
            memset(epoch->status + from, SAMPLE_LOST, to - from);
    }
}

/* A straight line, so that the resampler meets no step. */
static void bridge(struct samples *epoch, size_t at, size_t length)
{
    size_t end = at + length;
    double before = epoch->values[at > 0 ? at - 1 : end];
    double after = end < epoch->count ? epoch->values[end] : before;
    for (size_t i = 0; i < length; i++)
        epoch->values[at + i] = before + (after - before) * (double)(i + 1) / (double)(length + 1);
}

static void resample(const struct samples *epoch, struct resampler *resampler, double *values)
{
    resampler_reset(resampler);
    for (size_t i = 0; i < epoch->count; i++)
        resampler_put(resampler, epoch->values[i]);
    resampler_end_input(resampler);
    for (size_t i = 0; i < SLEEP_EPOCH_SAMPLES; i++) {
        if (resampler_get(resampler, &values[i]) != RESAMPLER_READY)
            values[i] = NAN;
    }
}

enum quality sleep_epoch_prepare(const struct channel *channel, struct samples *epoch,
                                 struct resampler *resampler, double values[SLEEP_EPOCH_SAMPLES])
{
    enum quality quality = quality_judge(channel, epoch).quality;
    if (quality != QUALITY_GOOD)
        return quality;
    drop_stuck_runs(epoch, channel->rate_hz);
    size_t missing = 0, length;
    for (size_t at = 0; (length = next_bad_run(epoch->status, epoch->count, &at)); at += length) {
        missing += length;
        if ((double)missing > MOST_MISSING_SHARE * (double)epoch->count)
            return QUALITY_FLAT;
        bridge(epoch, at, length);
    }
    resample(epoch, resampler, values);

    size_t bridged = 0;
    double step = SLEEP_RATE_HZ / channel->rate_hz;
    for (size_t at = 0; (length = next_bad_run(epoch->status, epoch->count, &at)); at += length) {
        if ((double)length <= BRIDGE_S * channel->rate_hz) {
            bridged += length;
            continue;
        }
        size_t end = MIN((size_t)ceil((double)(at + length) * step), SLEEP_EPOCH_SAMPLES);
        for (size_t i = (size_t)((double)at * step); i < end; i++)
            values[i] = NAN;
    }
    return (double)bridged > MOST_BRIDGED_SHARE * (double)epoch->count ? QUALITY_NO_DATA
                                                                       : QUALITY_GOOD;
}

bool sleep_epoch_is_only_hum(const struct spectrum *spectrum)
{
    double all = spectrum_power(spectrum, 1, SLEEP_RATE_HZ / 2.0);
    for (int hz = HUM_LOW_HZ; hz <= EEG_TOP_HZ; hz++) {
        if (spectrum_power(spectrum, hz - LINE_REACH_HZ, hz + LINE_REACH_HZ) >
            MOST_TONE_SHARE * all)
            return true;
    }
    return spectrum_power(spectrum, 1, EEG_TOP_HZ) < LEAST_EEG_SHARE * all;
}
