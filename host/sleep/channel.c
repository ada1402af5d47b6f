/* Which channels to stage from, from the labels, filters and units. */
#include <string.h>

#include "analysis/channel_kind.h"
#include "base/number.h"
#include "sleep/stager.h"

enum likelihood {
    NOT_EEG,
    UNKNOWN,
    VOLTAGE,
    CALLED_EEG,
    ON_THE_SCALP, /* and more for each place up the list of sites */
};

/* Central leads show spindles, slow waves and alpha alike. */
static const char *const SITES[] = {"c4",  "c3",  "cz", "fpz", "f4", "f3", "fz", "fp2", "fp1",
                                    "af8", "af7", "pz", "p4",  "p3", "o2", "o1", "oz"};

static const char *const CHIN[] = {"chin", "subm", "ment", NULL};
static const char *const LIMBS[] = {"leg", "tib",  "lat",   "rat", "arm",
                                    "plm", "left", "right", NULL};

static bool stops_slow_waves(const struct channel *channel)
{
    return channel_filter_hz(channel, "HP:") >= 4;
}

static char **words_of(const struct channel *channel)
{
    g_autofree char *label = g_ascii_strdown(channel->label, -1);
    return g_strsplit_set(label, " .-_:/()", -1);
}

static size_t likelihood(const struct channel *channel)
{
    if (stops_slow_waves(channel) || channel_kind_by_label(channel) != CHANNEL_MAY_BE_EEG)
        return NOT_EEG;
    g_autofree char *label = g_ascii_strdown(channel->label, -1);
    g_auto(GStrv) words = words_of(channel);
    for (char **word = words; *word; word++) {
        for (size_t i = 0; i < G_N_ELEMENTS(SITES); i++) {
            if (g_str_has_prefix(*word, SITES[i]) && !g_ascii_isdigit((*word)[strlen(SITES[i])]))
                return ON_THE_SCALP + G_N_ELEMENTS(SITES) - i;
        }
    }
    if (strstr(label, "eeg"))
        return CALLED_EEG;
    return channel_microvolts_per_unit(channel) > 0 ? VOLTAGE : UNKNOWN;
}

bool sleep_choose_channel(const struct stream_info *info, const char *name, size_t *channel,
                          GError **error)
{
    if (info->channel_count == 0)
        return fail(error, "%s: holds no signal; give the recording itself", name);
    *channel = stream_lead_channel(info);
    const struct channel *fastest = &info->channels[*channel];
    if (fastest->rate_hz < SLEEP_LEAST_RATE_HZ)
        return fail(error, "%s: \"%s\" has %s samples a second; staging needs EEG at %d or more",
                    name, fastest->label, number_short(fastest->rate_hz, 2).text,
                    SLEEP_LEAST_RATE_HZ);
    if (info->channel_count == 1 && stops_slow_waves(fastest))
        return fail(error,
                    "%s: \"%s\" has no slow waves after its filters (%s); choose an EEG "
                    "channel",
                    name, fastest->label, fastest->prefilter);
    size_t best = NOT_EEG;
    for (size_t i = 0; i < info->channel_count; i++) {
        const struct channel *other = &info->channels[i];
        if (other->rate_hz >= SLEEP_LEAST_RATE_HZ && likelihood(other) > best) {
            best = likelihood(other);
            *channel = i;
        }
    }
    return best > NOT_EEG || info->channel_count == 1 ||
           fail(error, "%s: no channel looks like EEG; name one with --channel", name);
}

static bool has_word_like(const struct channel *channel, const char *const *beginnings)
{
    g_auto(GStrv) words = words_of(channel);
    for (; *beginnings; beginnings++) {
        for (char **word = words; *word; word++) {
            if (g_str_has_prefix(*word, *beginnings))
                return true;
        }
    }
    return false;
}

/* 0 for a channel that will not do. A limb is at rest in every stage. */
static int muscle_rank(const struct channel *channel)
{
    if (channel->rate_hz < SLEEP_LEAST_RATE_HZ)
        return 0;
    if (has_word_like(channel, CHIN))
        return 3;
    if (has_word_like(channel, LIMBS))
        return 0;
    if (has_word_like(channel, (const char *const[]){"emg", NULL}))
        return 2;
    bool is_the_radios =
        channel_filter_hz(channel, "HP:") == 60 && channel_filter_hz(channel, "LP:") == 100;
    return is_the_radios ? 1 : 0;
}

bool sleep_choose_muscle(const struct stream_info *info, size_t eeg, size_t *channel)
{
    int best = 0;
    for (size_t i = 0; i < info->channel_count; i++) {
        int rank = i == eeg ? 0 : muscle_rank(&info->channels[i]);
        if (rank > best) {
            best = rank;
            *channel = i;
        }
    }
    return best > 0;
}
