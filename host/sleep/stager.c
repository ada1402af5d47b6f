#include "sleep/stager.h"

#include <string.h>

#include "base/number.h"
#include "sleep/epoch.h"
#include "sleep/model.h"
#include "sleep/muscle.h"

/* One channel, cut into epochs. */
struct lead {
    size_t index;
    struct channel channel;
    struct samples epoch; /* the one being filled */
    size_t epochs_done;
};

struct sleep_stager {
    const struct stream_info *info;
    char *name;
    struct lead eeg, muscle;
    bool has_muscle;

    struct resampler *resampler;
    struct sleep_meter *meter;
    GArray *features, *decibels, *muscle_rms;
    struct sleep_result result;
};

static struct lead lead_of(const struct stream_info *info, size_t index)
{
    struct lead lead = {.index = index, .channel = info->channels[index]};
    samples_reserve(&lead.epoch, (size_t)ceil(EPOCH_S * lead.channel.rate_hz) + 1);
    return lead;
}

static void lead_clear(struct lead *lead)
{
    g_free(lead->epoch.values);
    g_free(lead->epoch.status);
}

struct sleep_stager *sleep_stager_new(const struct stream_info *info, const char *name,
                                      GError **error)
{
    size_t eeg, muscle;
    if (!sleep_choose_channel(info, name, &eeg, error))
        return NULL;
    struct sleep_stager *stager = g_new(struct sleep_stager, 1);
    *stager = (struct sleep_stager){
        .info = info,
        .name = g_strdup(name),
        .eeg = lead_of(info, eeg),
        .has_muscle = sleep_choose_muscle(info, eeg, &muscle),
        .resampler = resampler_new(info->channels[eeg].rate_hz, SLEEP_RATE_HZ),
        .meter = sleep_meter_new(),
        .features = g_array_new(FALSE, FALSE, sizeof(struct sleep_features)),
        .decibels = g_array_new(FALSE, FALSE, sizeof(float)),
        .muscle_rms = g_array_new(FALSE, FALSE, sizeof(float)),
    };
    if (stager->has_muscle)
        stager->muscle = lead_of(info, muscle);
    return stager;
}

void sleep_stager_free(struct sleep_stager *stager)
{
    if (!stager)
        return;
    g_free(stager->name);
    lead_clear(&stager->eeg);
    lead_clear(&stager->muscle);
    resampler_free(stager->resampler);
    sleep_meter_free(stager->meter);
    g_array_unref(stager->features);
    g_array_unref(stager->decibels);
    g_array_unref(stager->muscle_rms);
    g_free(stager->result.stages.epochs);
    g_free(stager);
}

static void measure_eeg(struct sleep_stager *stager)
{
    double values[SLEEP_EPOCH_SAMPLES];
    struct sleep_features features = {.coarse = {NAN}, .fine = {NAN}};
    enum quality quality =
        sleep_epoch_prepare(&stager->eeg.channel, &stager->eeg.epoch, stager->resampler, values);
    if (quality == QUALITY_GOOD && !sleep_meter_measure(stager->meter, values, &features))
        quality = QUALITY_NO_DATA;
    struct spectrum spectrum = sleep_meter_spectrum(stager->meter);
    if (quality == QUALITY_GOOD && sleep_epoch_is_only_hum(&spectrum)) {
        quality = QUALITY_MAINS;
        features.coarse[0] = NAN;
    }
    stager->result.by_quality[quality]++;
    g_array_append_val(stager->features, features);
    for (size_t bin = 0; bin < SLEEP_SPECTRUM_BINS; bin++) {
        float decibels = quality == QUALITY_GOOD ? (float)(10 * log10(spectrum.density[bin])) : NAN;
        g_array_append_val(stager->decibels, decibels);
    }
}

static void measure_muscle(struct sleep_stager *stager)
{
    float level = sleep_muscle_level(&stager->muscle.channel, &stager->muscle.epoch);
    g_array_append_val(stager->muscle_rms, level);
}

static void cut_epochs(struct sleep_stager *stager, struct lead *lead, const struct block *block,
                       void (*measure)(struct sleep_stager *))
{
    const struct samples *samples = &block->channels[lead->index];
    struct samples *epoch = &lead->epoch;
    for (size_t at = 0, taken; at < samples->count; at += taken) {
        int64_t end = llrint((double)(lead->epochs_done + 1) * EPOCH_S * lead->channel.rate_hz);
        size_t length = (size_t)(end - epoch->first);
        taken = MIN(samples->count - at, length - epoch->count);
        memcpy(epoch->values + epoch->count, samples->values + at, taken * sizeof(double));
        memcpy(epoch->status + epoch->count, samples->status + at, taken);
        epoch->count += taken;
        if (epoch->count == length) {
            measure(stager);
            samples_advance(epoch, 1);
            lead->epochs_done++;
        }
    }
}

void sleep_stager_add(struct sleep_stager *stager, const struct block *block)
{
    cut_epochs(stager, &stager->eeg, block, measure_eeg);
    if (stager->has_muscle)
        cut_epochs(stager, &stager->muscle, block, measure_muscle);
}

const struct sleep_result *sleep_stager_finish(struct sleep_stager *stager, GError **error)
{
    size_t count = stager->features->len;
    if (count == 0) {
        fail(error, "%s: lasts %s s, and a stage needs %d s; give a longer recording", stager->name,
             number_short((double)stager->eeg.epoch.count / stager->eeg.channel.rate_hz, 3).text,
             EPOCH_S);
        return NULL;
    }
    struct sleep_result *result = &stager->result;
    result->name = stager->name;
    result->info = *stager->info;
    result->info.channels = &stager->eeg.channel;
    result->info.channel_count = 1;
    result->features = &g_array_index(stager->features, struct sleep_features, 0);
    result->decibels = &g_array_index(stager->decibels, float, 0);
    if (stager->has_muscle) {
        for (float none = NAN; stager->muscle_rms->len < count;)
            g_array_append_val(stager->muscle_rms, none);
        result->muscle = &stager->muscle.channel;
        result->muscle_rms = &g_array_index(stager->muscle_rms, float, 0);
    }
    result->stages = (struct stage_list){g_new(struct scored_epoch, count), count};
    sleep_model_score(&SLEEP_MODEL, result->features, result->muscle_rms, count,
                      result->stages.epochs);
    return result;
}
