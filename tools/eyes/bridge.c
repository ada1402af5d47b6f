#include "tools/eyes/bridge.h"

#include <string.h>

#include "base/text.h"
#include "eyes/calibration.h"
#include "eyes/forehead_channel.h"
#include "eyes/powers.h"
#include "eyes/switch.h"
#include "source/source.h"

const int BRIDGE_FEATURE_COUNT = FEATURE_COUNT, BRIDGE_SHAPE_FEATURES = SHAPE_FEATURES,
          BRIDGE_COMMON_FEATURES = COMMON_FEATURES, BRIDGE_EYES_UNITS = EYES_UNITS,
          BRIDGE_LINEAR_UNITS = EYES_LINEAR_UNITS, BRIDGE_FIRST_WEIGHT = EYES_FIRST_WEIGHT;

char *bridge_read_channel(const char *recording, const char *channel, size_t *count, double *values,
                          double *rate_hz)
{
    g_autoptr(GError) error = NULL;
    struct source *source =
        source_open(recording, &(struct source_options){.channels = channel}, &error);
    if (!source)
        return g_strdup(error->message);
    *rate_hz = source_info(source)->channels->rate_hz;
    size_t room = *count;
    *count = 0;
    for (struct block block; source_read(source, &block, &error) == SOURCE_BLOCK;) {
        for (size_t i = 0; i < block.channels->count && *count < room; i++)
            values[(*count)++] = block.channels->values[i];
    }
    source_close(source);
    return error ? g_strdup(error->message) : NULL;
}

/* A signal as a stream of one block. */
struct stream {
    struct channel channel;
    struct stream_info info;
    struct samples samples;
    struct block block;
};

static struct stream *stream_of(const struct bridge_session *session, struct bridge_signal signal)
{
    struct stream *stream = g_malloc0(sizeof *stream + signal.count);
    uint8_t *status = memset(stream + 1, SAMPLE_OK, signal.count);
    stream->channel = (struct channel){.unit = "uV",
                                       .rate_hz = session->rate_hz,
                                       .gain = 0.01,
                                       .count_min = -INT32_MAX,
                                       .count_max = INT32_MAX};
    text_copy(stream->channel.label, sizeof stream->channel.label, session->label);
    stream->info = (struct stream_info){.channels = &stream->channel, .channel_count = 1};
    stream->samples = (struct samples){0, signal.count, signal.values, status};
    stream->block.channels = &stream->samples;
    return stream;
}

static bool calibrate(const struct bridge_session *session, struct profile *profile)
{
    g_autofree struct stream *opened = stream_of(session, session->open);
    g_autofree struct stream *shut = stream_of(session, session->closed);
    struct eyes_sample *open = eyes_sample_new(&opened->info, "", NULL);
    struct eyes_sample *closed = eyes_sample_new(&shut->info, "", NULL);
    eyes_sample_add(open, &opened->block);
    eyes_sample_add(closed, &shut->block);
    bool ok = eyes_calibrate(profile, open, closed, NULL);
    eyes_sample_free(open);
    eyes_sample_free(closed);
    return ok;
}

size_t bridge_features(const struct bridge_session *session, float *features)
{
    struct profile profile = {0};
    if (!calibrate(session, &profile))
        return 0;
    g_autofree struct stream *stream = stream_of(session, session->signal);
    struct eyes_powers *powers = eyes_powers_new(&stream->info, "", NULL, NULL);
    eyes_powers_add(powers, &stream->block);
    struct feature_memory memory = {0};
    bool is_at_back = label_is_at_back(session->label);
    size_t count = 0;
    for (struct eyes_second second; eyes_powers_take(powers, &second);) {
        for (size_t i = 0; i < second.frame_count; i++)
            features_next(&memory, &profile.eyes, is_at_back, &second.frames[i],
                          features + FEATURE_COUNT * count++);
    }
    eyes_powers_free(powers);
    return count;
}

size_t bridge_follow(const struct bridge_session *session, const struct eyes_networks *networks,
                     int8_t *states)
{
    struct profile profile = {0};
    if (session->open.count > 0 && !calibrate(session, &profile))
        return 0;
    g_autofree struct stream *stream = stream_of(session, session->signal);
    g_autoptr(GArray) readings = g_array_new(false, false, sizeof(struct eyes_reading));
    struct eyes_switch *eyes =
        eyes_switch_new(&stream->info, "", profile.has_eyes ? &profile : NULL, NULL);
    eyes_switch_use_networks(eyes, networks);
    eyes_switch_add(eyes, &stream->block, readings);
    eyes_switch_free(eyes);
    for (guint i = 0; i < readings->len; i++)
        states[i] =
            (int8_t)((int)g_array_index(readings, struct eyes_reading, i).state - EYES_OPEN);
    return readings->len;
}
