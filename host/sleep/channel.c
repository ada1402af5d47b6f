/* Which channel to stage, from the labels, filters and units. */
#include <string.h>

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

static const char *const OTHER_SIGNALS[] = {
    "eog",  "emg",  "ecg",  "ekg",   "loc",  "roc",    "chin",  "leg",   "resp",
    "flow", "thor", "abd",  "snor",  "spo2", "sao2",   "pleth", "pulse", "temp",
    "pos",  "acc",  "gyro", "event", "mark", "status", "trig",  "sound", "light"};

static bool stops_slow_waves(const struct channel *channel)
{
    const char *high_pass = strstr(channel->prefilter, "HP:");
    return high_pass && g_ascii_strtod(high_pass + strlen("HP:"), NULL) >= 4;
}

static size_t likelihood(const struct channel *channel)
{
    if (stops_slow_waves(channel))
        return NOT_EEG;
    g_autofree char *label = g_ascii_strdown(channel->label, -1);
    g_auto(GStrv) words = g_strsplit_set(label, " .-_:/()", -1);
    for (char **word = words; *word; word++) {
        for (size_t i = 0; i < G_N_ELEMENTS(OTHER_SIGNALS); i++) {
            if (g_str_has_prefix(*word, OTHER_SIGNALS[i]))
                return NOT_EEG;
        }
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
