/* Which channel is on the forehead, from the labels and filters. */
#include "eyes/blinks.h"

/* In the order of how large a blink is there. */
static const char *const SITES[] = {"fp1", "fp2", "fpz", "veog", "af7", "af8", "af3", "af4", "afz",
                                    "f7",  "f8",  "f3",  "f4",   "fz",  "eog", "loc", "roc"};

#define ANY_SITE      G_N_ELEMENTS(SITES)
#define NO_SLOW_WAVES (ANY_SITE + 1)

static size_t rank(const struct channel *channel)
{
    if (!channel_carries_blinks(channel))
        return NO_SLOW_WAVES;
    g_autofree char *label = g_ascii_strdown(channel->label, -1);
    g_auto(GStrv) words = g_strsplit_set(label, " .-_:/()[]", -1);
    size_t site = 0;
    while (site < ANY_SITE && !g_strv_contains((const char *const *)words, SITES[site]))
        site++;
    return site;
}

bool channel_carries_blinks(const struct channel *channel)
{
    return channel_is_waveform(channel) && channel_filter_hz(channel, "HP:") < 4;
}

bool forehead_channel(const struct stream_info *info, size_t *index)
{
    size_t best = SIZE_MAX;
    for (size_t i = 0; i < info->channel_count; i++) {
        const struct channel *channel = &info->channels[i];
        if (channel_is_waveform(channel) && rank(channel) < best) {
            best = rank(channel);
            *index = i;
        }
    }
    return best != SIZE_MAX;
}
