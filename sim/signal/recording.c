/* Plays a stored recording at the electrodes. */
#include "dsp/resampler.h"
#include "sim/signal/signal.h"
#include "source/source.h"

struct recording {
    struct signal signal;
    char *path;
    struct source *source;
    size_t track_count;
    struct track {
        struct resampler *resampler;
        double uv_per_unit;
        bool has_samples;
    } tracks[SIGNAL_CHANNELS];
};

static bool read_block(struct recording *recording)
{
    struct block block;
    enum source_result result = source_read(recording->source, &block, &recording->signal.error);
    if (result == SOURCE_FAILED)
        return false;

    for (size_t i = 0; i < recording->track_count; i++) {
        struct track *track = &recording->tracks[i];
        if (result == SOURCE_END) {
            if (!track->has_samples)
                return fail(&recording->signal.error, "%s: holds no samples; choose another file",
                            recording->path);
            resampler_end_input(track->resampler);
            continue;
        }
        const struct samples *samples = &block.channels[i];
        track->has_samples |= samples->count > 0;
        for (size_t j = 0; j < samples->count; j++)
            resampler_put(track->resampler, samples->values[j] * track->uv_per_unit);
    }
    return true;
}

static bool recording_next(struct signal *signal, double uv[SIGNAL_CHANNELS])
{
    struct recording *recording = (struct recording *)signal;
    for (size_t i = 0; i < recording->track_count; i++) {
        enum resampler_state state;
        while ((state = resampler_get(recording->tracks[i].resampler, &uv[i])) == RESAMPLER_HUNGRY)
            if (!read_block(recording))
                return false;
        if (state == RESAMPLER_ENDED)
            return false;
    }
    if (recording->track_count == 1)
        uv[1] = uv[0];
    return true;
}

static void recording_free(struct signal *signal)
{
    struct recording *recording = (struct recording *)signal;
    for (size_t i = 0; i < recording->track_count; i++)
        resampler_free(recording->tracks[i].resampler);
    source_close(recording->source);
    g_free(recording->path);
}

static bool add_track(struct recording *recording, const struct channel *channel, GError **error)
{
    double uv_per_unit = channel_microvolts_per_unit(channel);
    if (uv_per_unit == 0)
        return fail(error,
                    "%s: channel \"%s\" is in \"%s\", not in V, mV, uV or nV; "
                    "choose others with --channel",
                    recording->path, channel->label, channel->unit);
    recording->tracks[recording->track_count++] = (struct track){
        .resampler = resampler_new(channel->rate_hz, SIGNAL_RATE_HZ),
        .uv_per_unit = uv_per_unit,
    };
    return true;
}

static bool add_tracks(struct recording *recording, bool chosen, GError **error)
{
    const struct stream_info *info = source_info(recording->source);
    if (source_progress(recording->source).link != LINK_NONE)
        return fail_usage(error, "%s: is a port; record it to a file first", recording->path);
    if (info->channel_count == 0)
        return fail(error, "%s: holds no signals; choose another file", recording->path);
    if (chosen && info->channel_count > SIGNAL_CHANNELS)
        return fail_usage(error, "--channel: the board has two inputs; name one or two channels");

    for (size_t i = 0; i < MIN(info->channel_count, SIGNAL_CHANNELS); i++)
        if (!add_track(recording, &info->channels[i], error))
            return false;
    return true;
}

struct signal *recording_open(const char *path, const struct source_options *options,
                              GError **error)
{
    struct source *source = source_open(path, options, error);
    if (!source)
        return NULL;

    struct recording *recording = g_new(struct recording, 1);
    *recording = (struct recording){
        .signal = {.next = recording_next, .free = recording_free},
        .path = g_strdup(path),
        .source = source,
    };
    if (add_tracks(recording, options->channels, error))
        return &recording->signal;
    signal_free(&recording->signal);
    return NULL;
}
