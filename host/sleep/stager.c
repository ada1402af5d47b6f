#include "sleep/stager.h"

#include <string.h>

#include "base/number.h"
#include "sleep/epoch.h"
#include "sleep/model.h"

struct sleep_stager {
    const struct stream_info *info;
    size_t channel_index;
    struct channel channel;
    char *name;

    struct samples epoch; /* the one being filled */
    struct resampler *resampler;
    struct sleep_meter *meter;
    GArray *features, *decibels;
    struct sleep_result result;
};

struct sleep_stager *sleep_stager_new(const struct stream_info *info, const char *name,
                                      GError **error)
{
    size_t index;
    if (!sleep_choose_channel(info, name, &index, error))
        return NULL;
    struct sleep_stager *stager = g_new(struct sleep_stager, 1);
    *stager = (struct sleep_stager){
        .info = info,
        .channel_index = index,
        .channel = info->channels[index],
        .name = g_strdup(name),
        .resampler = resampler_new(info->channels[index].rate_hz, SLEEP_RATE_HZ),
        .meter = sleep_meter_new(),
        .features = g_array_new(FALSE, FALSE, sizeof(struct sleep_features)),
        .decibels = g_array_new(FALSE, FALSE, sizeof(float)),
    };
    samples_reserve(&stager->epoch, (size_t)ceil(EPOCH_S * stager->channel.rate_hz) + 1);
    return stager;
}

void sleep_stager_free(struct sleep_stager *stager)
{
    if (!stager)
        return;
    g_free(stager->name);
    g_free(stager->epoch.values);
    g_free(stager->epoch.status);
    resampler_free(stager->resampler);
    sleep_meter_free(stager->meter);
    g_array_unref(stager->features);
    g_array_unref(stager->decibels);
    g_free(stager->result.stages.epochs);
    g_free(stager);
}

static void measure_epoch(struct sleep_stager *stager)
{
    double values[SLEEP_EPOCH_SAMPLES];
    struct sleep_features features = {.coarse = {NAN}, .fine = {NAN}};
    enum quality quality =
        sleep_epoch_prepare(&stager->channel, &stager->epoch, stager->resampler, values);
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

void sleep_stager_add(struct sleep_stager *stager, const struct block *block)
{
    const struct samples *samples = &block->channels[stager->channel_index];
    struct samples *epoch = &stager->epoch;
    for (size_t at = 0, taken; at < samples->count; at += taken) {
        int64_t end = llrint((stager->features->len + 1.0) * EPOCH_S * stager->channel.rate_hz);
        size_t length = (size_t)(end - epoch->first);
        taken = MIN(samples->count - at, length - epoch->count);
        memcpy(epoch->values + epoch->count, samples->values + at, taken * sizeof(double));
        memcpy(epoch->status + epoch->count, samples->status + at, taken);
        epoch->count += taken;
        if (epoch->count == length) {
            measure_epoch(stager);
            samples_advance(epoch, 1);
        }
    }
}

const struct sleep_result *sleep_stager_finish(struct sleep_stager *stager, GError **error)
{
    size_t count = stager->features->len;
    if (count == 0) {
        fail(error, "%s: lasts %s s, and a stage needs %d s; give a longer recording", stager->name,
             number_short((double)stager->epoch.count / stager->channel.rate_hz, 3).text, EPOCH_S);
        return NULL;
    }
    struct sleep_result *result = &stager->result;
    result->name = stager->name;
    result->info = *stager->info;
    result->info.channels = &stager->channel;
    result->info.channel_count = 1;
    result->features = &g_array_index(stager->features, struct sleep_features, 0);
    result->decibels = &g_array_index(stager->decibels, float, 0);
    result->stages = (struct stage_list){g_new(struct scored_epoch, count), count};
    sleep_model_score(&SLEEP_MODEL, result->features, count, result->stages.epochs);
    return result;
}
