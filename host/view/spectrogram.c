#include "view/spectrogram.h"

#include <string.h>

#include "base/prefilter.h"

#define USUAL_TOP_HZ      60.0
#define BRIDGED_SHARE     0.1
#define LEAST_HOP_S       0.03
#define SEGMENTS_A_COLUMN 4

void spectrum_probe_clear(struct spectrum_probe *probe)
{
    g_clear_pointer(&probe->welch, welch_free);
    g_clear_pointer(&probe->segment, g_free);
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

struct spectrum spectrum_probe_measure(struct spectrum_probe *probe,
                                       const struct trace_cache *traces, size_t channel,
                                       struct viewport stretch, double segment_s, int most)
{
    double rate_hz = trace_cache_info(traces)->channels[channel].rate_hz;
    size_t length = (size_t)fmax(8, round(segment_s * rate_hz));
    if (!probe->welch || probe->length != length || probe->rate_hz != rate_hz) {
        spectrum_probe_clear(probe);
        *probe = (struct spectrum_probe){welch_new(length, rate_hz), g_new(double, length), length,
                                         rate_hz};
    }
    welch_reset(probe->welch);
    double room_s = stretch.span_s - segment_s;
    int count = (int)CLAMP(1 + floor(2 * room_s / segment_s), 1, most);
    for (int i = 0; i < count; i++) {
        double start_s = stretch.start_s + room_s * (i + 0.5) / count;
        trace_cache_read(traces, channel, llround(start_s * rate_hz), length, probe->segment);
        bridge_short_gaps(probe->segment, length);
        welch_add_segment(probe->welch, probe->segment);
    }
    return welch_result(probe->welch);
}

double channel_top_hz(const struct channel *channel)
{
    double edge_hz = channel_amplifier_passband(channel).low_pass_hz;
    return fmin(channel->rate_hz / 2,
                edge_hz >= 10 && edge_hz <= 100 ? 1.25 * edge_hz : USUAL_TOP_HZ);
}

void spectrogram_clear(struct spectrogram *gram)
{
    spectrum_probe_clear(&gram->probe);
    g_free(gram->decibels);
    g_free(gram->is_draft);
    *gram = (struct spectrogram){0};
}

static void compute_column(struct spectrogram *gram, const struct trace_cache *traces,
                           size_t column, double segment_s)
{
    struct viewport stretch = {gram->start_s + (double)column * gram->hop_s, gram->hop_s};
    struct spectrum spectrum = spectrum_probe_measure(&gram->probe, traces, gram->channel, stretch,
                                                      segment_s, SEGMENTS_A_COLUMN);
    float *decibels = gram->decibels + column * gram->rows;
    for (size_t row = 0; row < gram->rows; row++)
        decibels[row] = spectrum.segments && row < spectrum.bins
                            ? 10 * log10f((float)spectrum.density[row] + 1e-30F)
                            : NAN;
}

static void draft_column(struct spectrogram *gram, const struct spectrogram *old, size_t column)
{
    double was = (gram->start_s + ((double)column + 0.5) * gram->hop_s - old->start_s) / old->hop_s;
    bool has_old =
        old->decibels && old->channel == gram->channel && was >= 0 && was < (double)old->columns;
    for (size_t row = 0; row < gram->rows; row++)
        gram->decibels[column * gram->rows + row] =
            has_old ? old->decibels[(size_t)was * old->rows + row * old->rows / gram->rows] : NAN;
    gram->is_draft[column] = true;
    gram->drafts++;
}

void spectrogram_update(struct spectrogram *gram, const struct trace_cache *traces, size_t channel,
                        struct viewport view, size_t columns, size_t budget)
{
    const struct channel *about = &trace_cache_info(traces)->channels[channel];
    struct spectrogram old = *gram;
    /* A power of two, so that most steps of a zoom find their columns ready. */
    gram->hop_s = exp2(ceil(log2(fmax(view.span_s / (double)columns, LEAST_HOP_S))));
    double segment_s = gram->hop_s < 0.25 ? 1 : 2;
    gram->channel = channel;
    gram->first = (int64_t)floor(view.start_s / gram->hop_s);
    gram->start_s = (double)gram->first * gram->hop_s;
    gram->columns = (size_t)ceil(view.span_s / gram->hop_s) + 1;
    gram->bin_hz = about->rate_hz / fmax(8, round(segment_s * about->rate_hz));
    gram->rows =
        (size_t)(fmin(channel_top_hz(about), gram->most_hz > 0 ? gram->most_hz : INFINITY) /
                 gram->bin_hz) +
        1;
    gram->decibels = g_new(float, gram->columns * gram->rows);
    gram->is_draft = g_new0(bool, gram->columns);
    gram->drafts = 0;
    gram->known_to_s = (double)trace_cache_length(traces, channel) / about->rate_hz;

    size_t computed = 0;
    bool can_reuse = old.decibels && old.hop_s == gram->hop_s && old.channel == channel;
    for (size_t column = 0; column < gram->columns; column++) {
        int64_t was = gram->first + (int64_t)column - old.first;
        double needs_s = gram->start_s + (double)(column + 1) * gram->hop_s + segment_s / 2;
        if (can_reuse && was >= 0 && was < (int64_t)old.columns && !old.is_draft[was] &&
            (needs_s < old.known_to_s || old.known_to_s == gram->known_to_s))
            memcpy(gram->decibels + column * gram->rows, old.decibels + (size_t)was * gram->rows,
                   gram->rows * sizeof(float));
        else if (computed++ < budget)
            compute_column(gram, traces, column, segment_s);
        else
            draft_column(gram, &old, column);
    }
    g_free(old.decibels);
    g_free(old.is_draft);
}
