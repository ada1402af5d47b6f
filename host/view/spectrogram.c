#include "view/spectrogram.h"

#include <string.h>

#include "base/prefilter.h"

#define DEFAULT_TOP_HZ      60.0 /* the EEG bands and mains hum */
#define MIN_SEGMENT_SAMPLES 8    /* so that a slow channel still has a few bins */
#define BRIDGED_SHARE       0.1  /* a segment that has lost more is left out */
#define MIN_HOP_S           0.03 /* closer segments of 1 s are nearly the same */
#define SEGMENTS_PER_COLUMN 4    /* bounds the cost of a wide view */

void spectrum_estimator_clear(struct spectrum_estimator *estimator)
{
    g_clear_pointer(&estimator->welch, welch_free);
    g_clear_pointer(&estimator->segment, g_free);
}

/* Straight lines across a few lost packets, or a lossy link would have no picture at all. */
static void bridge_short_gaps(double *values, size_t count)
{
    size_t missing = 0;
    for (size_t i = 0; i < count; i++)
        missing += isnan(values[i]) != 0;
    if (missing == 0 || (double)missing > BRIDGED_SHARE * (double)count)
        return;
    for (size_t from = 0, end; from < count; from = end + 1) {
        for (end = from; end < count && isnan(values[end]);)
            end++;
        double before = from > 0 ? values[from - 1] : values[end],
               after = end < count ? values[end] : before;
        for (size_t i = from; i < end; i++)
            values[i] =
                before + (after - before) * (double)(i + 1 - from) / (double)(end + 1 - from);
    }
}

struct spectrum spectrum_estimator_measure(struct spectrum_estimator *estimator,
                                           const struct trace_cache *traces, size_t channel,
                                           struct viewport stretch, double segment_s,
                                           int max_segments)
{
    double rate_hz = trace_cache_info(traces)->channels[channel].rate_hz;
    size_t length = (size_t)fmax(MIN_SEGMENT_SAMPLES, round(segment_s * rate_hz));
    if (!estimator->welch || estimator->length != length || estimator->rate_hz != rate_hz) {
        spectrum_estimator_clear(estimator);
        *estimator = (struct spectrum_estimator){welch_new(length, rate_hz), g_new(double, length),
                                                 length, rate_hz};
    }
    welch_reset(estimator->welch);
    double room_s = stretch.span_s - segment_s;
    int count = (int)CLAMP(1 + floor(2 * room_s / segment_s), 1, max_segments);
    for (int i = 0; i < count; i++) {
        double start_s = stretch.start_s + room_s * (i + 0.5) / count;
        trace_cache_read(traces, channel, llround(start_s * rate_hz), length, estimator->segment);
        bridge_short_gaps(estimator->segment, length);
        welch_add_segment(estimator->welch, estimator->segment);
    }
    return welch_result(estimator->welch);
}

double channel_top_hz(const struct channel *channel)
{
    double edge_hz = channel_amplifier_passband(channel).low_pass_hz;
    return fmin(channel->rate_hz / 2,
                edge_hz >= 10 && edge_hz <= 100 ? 1.25 * edge_hz : DEFAULT_TOP_HZ);
}

void spectrogram_clear(struct spectrogram *spectrogram)
{
    spectrum_estimator_clear(&spectrogram->estimator);
    g_free(spectrogram->decibels);
    g_free(spectrogram->is_draft);
    *spectrogram = (struct spectrogram){0};
}

static void compute_column(struct spectrogram *spectrogram, const struct trace_cache *traces,
                           size_t column, double segment_s)
{
    struct viewport stretch = {spectrogram->start_s + (double)column * spectrogram->hop_s,
                               spectrogram->hop_s};
    struct spectrum spectrum =
        spectrum_estimator_measure(&spectrogram->estimator, traces, spectrogram->channel, stretch,
                                   segment_s, SEGMENTS_PER_COLUMN);
    float *decibels = spectrogram->decibels + column * spectrogram->rows;
    for (size_t row = 0; row < spectrogram->rows; row++)
        decibels[row] = spectrum.segments && row < spectrum.bins
                            ? 10 * log10f((float)spectrum.density[row] + 1e-30F)
                            : NAN;
}

static void draft_column(struct spectrogram *spectrogram, const struct spectrogram *old,
                         size_t column)
{
    double old_column =
        (spectrogram->start_s + ((double)column + 0.5) * spectrogram->hop_s - old->start_s) /
        old->hop_s;
    bool has_old = old->decibels && old->channel == spectrogram->channel && old_column >= 0 &&
                   old_column < (double)old->columns;
    for (size_t row = 0; row < spectrogram->rows; row++)
        spectrogram->decibels[column * spectrogram->rows + row] =
            has_old ? old->decibels[(size_t)old_column * old->rows +
                                    row * old->rows / spectrogram->rows]
                    : NAN;
    spectrogram->is_draft[column] = true;
    spectrogram->drafts++;
}

void spectrogram_update(struct spectrogram *spectrogram, const struct trace_cache *traces,
                        size_t channel, struct viewport view, size_t columns, size_t budget)
{
    const struct channel *info = &trace_cache_info(traces)->channels[channel];
    struct spectrogram old = *spectrogram;
    /* A power of two, so that most steps of a zoom find their columns ready. */
    spectrogram->hop_s = exp2(ceil(log2(fmax(view.span_s / (double)columns, MIN_HOP_S))));
    double segment_s = spectrogram->hop_s < 0.25 ? 1 : 2;
    spectrogram->channel = channel;
    spectrogram->first = (int64_t)floor(view.start_s / spectrogram->hop_s);
    spectrogram->start_s = (double)spectrogram->first * spectrogram->hop_s;
    spectrogram->columns = (size_t)ceil(view.span_s / spectrogram->hop_s) + 1;
    spectrogram->bin_hz =
        info->rate_hz / fmax(MIN_SEGMENT_SAMPLES, round(segment_s * info->rate_hz));
    spectrogram->rows = (size_t)(fmin(channel_top_hz(info),
                                      spectrogram->max_hz > 0 ? spectrogram->max_hz : INFINITY) /
                                 spectrogram->bin_hz) +
                        1;
    spectrogram->decibels = g_new(float, spectrogram->columns * spectrogram->rows);
    spectrogram->is_draft = g_new0(bool, spectrogram->columns);
    spectrogram->drafts = 0;
    spectrogram->known_to_s = (double)trace_cache_length(traces, channel) / info->rate_hz;

    size_t computed = 0;
    bool can_reuse = old.decibels && old.hop_s == spectrogram->hop_s && old.channel == channel;
    for (size_t column = 0; column < spectrogram->columns; column++) {
        int64_t old_column = spectrogram->first + (int64_t)column - old.first;
        double needs_s =
            spectrogram->start_s + (double)(column + 1) * spectrogram->hop_s + segment_s / 2;
        if (can_reuse && old_column >= 0 && old_column < (int64_t)old.columns &&
            !old.is_draft[old_column] &&
            (needs_s < old.known_to_s || old.known_to_s == spectrogram->known_to_s))
            memcpy(spectrogram->decibels + column * spectrogram->rows,
                   old.decibels + (size_t)old_column * spectrogram->rows,
                   spectrogram->rows * sizeof(float));
        else if (computed++ < budget)
            compute_column(spectrogram, traces, column, segment_s);
        else
            draft_column(spectrogram, &old, column);
    }
    g_free(old.decibels);
    g_free(old.is_draft);
}
