#include "analysis/analysis.h"

#include <string.h>

#include "analysis/channel_kind.h"
#include "base/number.h"

#define NOT_JUDGED       QUALITY_COUNT
#define LEAST_EPOCH_S    1
#define MAX_EPOCH_S      3600
#define MAX_HELD_SAMPLES 5e7 /* by all channels' windows and epochs together */

static double epoch_window_s(const struct analysis *analysis)
{
    return fmin(ANALYSIS_WINDOW_S, analysis->options.epoch_s);
}

static int64_t index_at(const struct analysed_channel *channel, double time_s)
{
    return llround(time_s * channel->about->rate_hz);
}

static void begin_epoch(const struct analysis *analysis, struct analysed_channel *channel,
                        int64_t number)
{
    double epoch_s = analysis->options.epoch_s;
    channel->epoch = (struct epoch){.number = number,
                                    .start_s = (double)number * epoch_s,
                                    .channel = channel->about,
                                    .means = &channel->nonlinear};
    if (analysis->options.has_nonlinear)
        channel->epoch.values = g_new(double, (size_t)index_at(channel, epoch_s) + 2);
    gappy_welch_reset(channel->epoch_welch);
}

static void add_channel(struct analysis *analysis, size_t index)
{
    struct analysed_channel *channel = &analysis->channels[analysis->channel_count++];
    channel->index = index;
    channel->about = &analysis->info->channels[index];
    double rate_hz = channel->about->rate_hz;
    channel->welch = gappy_welch_new((size_t)index_at(channel, ANALYSIS_WINDOW_S), rate_hz);
    samples_reserve(&channel->held, (size_t)(analysis->held_s * rate_hz) + 2);
    if (analysis->table) {
        channel->epoch_welch =
            gappy_welch_new((size_t)(epoch_window_s(analysis) * rate_hz), rate_hz);
        begin_epoch(analysis, channel, 0);
    }
}

static bool check_size(const struct stream_info *info, const char *name,
                       const struct analysis_options *options, GError **error)
{
    if (!(options->epoch_s >= LEAST_EPOCH_S && options->epoch_s <= MAX_EPOCH_S))
        return fail_usage(error, "an epoch must be from %d to %d s", LEAST_EPOCH_S, MAX_EPOCH_S);
    double samples_a_second = 0;
    for (size_t i = 0; i < info->channel_count; i++)
        samples_a_second += channel_is_waveform(&info->channels[i]) ? info->channels[i].rate_hz : 0;
    if (samples_a_second == 0)
        return fail_with(error, REMEDY(REMEDY_LIST_CHANNELS),
                         "%s: has no signal of 16 Hz or more to analyse; see {its summary}", name);
    return samples_a_second *
                   (10 * ANALYSIS_WINDOW_S + options->has_nonlinear * options->epoch_s) <=
               MAX_HELD_SAMPLES ||
           fail_with(error, REMEDY(REMEDY_CHANNEL_SUBSET),
                     "%s: has too many samples a second to analyse at once; pick channels with "
                     "{the choice of channels}",
                     name);
}

struct analysis *analysis_new(const struct stream_info *info, const char *name,
                              const struct analysis_options *options, GError **error)
{
    if (!check_size(info, name, options, error))
        return NULL;
    struct analysis *analysis = g_new(struct analysis, 1);
    *analysis = (struct analysis){.info = info,
                                  .name = g_strdup(name),
                                  .options = *options,
                                  .channels = g_new0(struct analysed_channel, info->channel_count)};
    contact_init(&analysis->contact, info);
    analysis->held_s = 1 + contact_delay_s(&analysis->contact);
    if (options->table || options->has_nonlinear)
        analysis->table =
            epoch_table_new(options->table, analysis->options.bands, options->has_nonlinear);
    for (size_t i = 0; i < info->channel_count; i++) {
        if (channel_is_waveform(&info->channels[i]))
            add_channel(analysis, i);
    }
    return analysis;
}

void analysis_free(struct analysis *analysis)
{
    if (!analysis)
        return;
    g_clear_pointer(&analysis->table, epoch_table_free);
    for (size_t i = 0; i < analysis->channel_count; i++) {
        struct analysed_channel *channel = &analysis->channels[i];
        gappy_welch_free(channel->welch);
        gappy_welch_free(channel->epoch_welch);
        g_free(channel->held.values);
        g_free(channel->held.status);
        g_free(channel->epoch.values);
    }
    contact_clear(&analysis->contact);
    g_free(analysis->channels);
    g_free(analysis->name);
    g_free(analysis);
}

static void end_epoch(const struct analysis *analysis, struct analysed_channel *channel)
{
    bool has_gaps;
    struct spectrum spectrum = gappy_welch_result(channel->epoch_welch, &has_gaps);
    channel->epoch.powers = band_powers_of(&spectrum, channel->about, analysis->options.bands);
    channel->epoch.duration_s = (double)channel->epoch.count / channel->about->rate_hz;
    epoch_table_add(analysis->table, &channel->epoch);
    begin_epoch(analysis, channel, channel->epoch.number + 1);
}

/* The values are in microvolts, and NAN where they do not count. They end where a second does. */
static void add_to_epochs(const struct analysis *analysis, struct analysed_channel *channel,
                          const double *values, size_t count, enum quality quality)
{
    for (size_t from = 0, length; from < count; from += length) {
        struct epoch *epoch = &channel->epoch;
        int64_t end = index_at(channel, (double)(epoch->number + 1) * analysis->options.epoch_s);
        size_t room = (size_t)(end - channel->held.first) - from;
        length = MIN(count - from, room);
        gappy_welch_add(channel->epoch_welch, values + from, length);
        if (epoch->values)
            memcpy(epoch->values + epoch->count, values + from, length * sizeof *values);
        epoch->count += length;
        if (from + length == count && quality != NOT_JUDGED)
            epoch->quality.seconds[quality]++;
        if (length == room)
            end_epoch(analysis, channel);
    }
}

/* Judges and measures the oldest second that is held. The last may be only part of one. */
static void take_second(const struct analysis *analysis, struct analysed_channel *channel)
{
    struct samples *held = &channel->held, second = *held;
    size_t whole = (size_t)(index_at(channel, (double)channel->seconds + 1) - held->first);
    second.count = MIN(whole, held->count);
    enum quality quality = contact_is_off(&analysis->contact, (double)channel->seconds)
                               ? QUALITY_NO_CONTACT
                               : quality_judge(channel->about, &second).quality;
    bool is_left_out =
        !analysis->options.keeps_bad &&
        (quality == QUALITY_RAILED || contact_is_bad(&analysis->contact, channel->seconds));
    channel->left_out_s += is_left_out ? (double)second.count / (double)whole : 0;
    if (second.count == whole)
        quality_log_add(&channel->quality, channel->seconds++, quality);

    double factor = channel_result_scale(channel->about);
    for (size_t i = 0; i < second.count; i++)
        second.values[i] =
            sample_is_good(second.status[i]) && !is_left_out ? second.values[i] * factor : NAN;
    gappy_welch_add(channel->welch, second.values, second.count);
    if (analysis->table)
        add_to_epochs(analysis, channel, second.values, second.count,
                      second.count == whole ? quality : NOT_JUDGED);

    held->first += (int64_t)second.count;
    held->count -= second.count;
    memmove(held->values, held->values + second.count, held->count * sizeof(double));
    memmove(held->status, held->status + second.count, held->count);
}

static void hold(const struct analysis *analysis, struct analysed_channel *channel,
                 const struct samples *samples)
{
    struct samples *held = &channel->held;
    for (size_t from = 0, count; from < samples->count; from += count) {
        size_t full =
            (size_t)(index_at(channel, (double)channel->seconds + analysis->held_s) - held->first);
        count = MIN(samples->count - from, full - held->count);
        memcpy(held->values + held->count, samples->values + from, count * sizeof(double));
        memcpy(held->status + held->count, samples->status + from, count);
        held->count += count;
        if (held->count == full)
            take_second(analysis, channel);
    }
}

bool analysis_add(struct analysis *analysis, const struct block *block, GError **error)
{
    summary_add(&analysis->summary, analysis->info, block, NULL);
    contact_add(&analysis->contact, block);
    for (size_t i = 0; i < analysis->channel_count; i++)
        hold(analysis, &analysis->channels[i], &block->channels[analysis->channels[i].index]);
    return !analysis->table || epoch_table_write(analysis->table, false, error);
}

bool analysis_finish(struct analysis *analysis, GError **error)
{
    bool has_result = false;
    for (size_t i = 0; i < analysis->channel_count; i++) {
        struct analysed_channel *channel = &analysis->channels[i];
        while (channel->held.count > 0)
            take_second(analysis, channel);
        if (analysis->table &&
            (double)channel->epoch.count >= epoch_window_s(analysis) * channel->about->rate_hz)
            end_epoch(analysis, channel);
        channel->spectrum = gappy_welch_result(channel->welch, &channel->spectrum_has_gaps);
        channel->powers =
            band_powers_of(&channel->spectrum, channel->about, analysis->options.bands);
        /* That all of a signal is railed is a result too. */
        has_result |=
            channel->spectrum.segments > 0 ||
            (channel->left_out_s > 0 && analysis->summary.duration_s >= ANALYSIS_WINDOW_S);
    }
    if (!has_result)
        return fail(error,
                    "%s: its %s s hold no 4 s of signal, which a spectrum needs; record for longer",
                    analysis->name, number_short(analysis->summary.duration_s, 3).text);
    return !analysis->table || epoch_table_write(analysis->table, true, error);
}
