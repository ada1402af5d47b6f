#include "analysis/channel_kind.h"

#define MUSCLE_HIGH_PASS_HZ 30

/* Patterns for the words of a label in lower case, with no digits. */
static const char *const WORDS[][24] = {
    [CHANNEL_EYES] = {"*eog*", "loc", "roc", "эог"},
    [CHANNEL_MUSCLE] = {"*emg*", "chin*", "*mental*", "leg", "legs", "lleg", "rleg", "tib*",
                        "muscle*", "эмг"},
    [CHANNEL_HEART] = {"*ecg*", "*ekg*", "heart*", "pulse*", "pleth*", "ppg*", "bvp", "экг"},
    [CHANNEL_BREATHING] = {"resp*", "*flow", "thor*", "chest", "abd*", "snor*", "breath*", "nasal"},
    [CHANNEL_MOTION] = {"acc", "accel*", "accx", "accy", "accz", "gyro*", "pos", "position"},
    [CHANNEL_OTHER] = {"spo", "sao", "temp", "temperature", "eda", "gsr", "light", "sound",
                       "battery", "counter", "index", "time", "timestamp", "millis", "event*",
                       "marker*", "status", "trig*"},
};

static enum channel_kind kind_of_word(const char *word)
{
    for (enum channel_kind kind = CHANNEL_EYES; kind <= CHANNEL_OTHER; kind++) {
        for (const char *const *pattern = WORDS[kind]; *pattern; pattern++) {
            if (g_pattern_match_simple(*pattern, word))
                return kind;
        }
    }
    return CHANNEL_MAY_BE_EEG;
}

/* A place on the scalp ends the search, since what follows is its reference: "Fpz-Chin". */
enum channel_kind channel_kind_by_label(const struct channel *channel)
{
    static const char *const places[] = {"fp", "fpz", "af", "f", "fz", "c",
                                         "cz", "p",   "pz", "o", "oz", NULL};
    g_autofree char *label = g_utf8_strdown(channel->label, -1);
    g_auto(GStrv) words = g_strsplit_set(label, " .-_:/()[]0123456789", -1);
    enum channel_kind kind = CHANNEL_MAY_BE_EEG;
    for (char **word = words;
         *word && kind == CHANNEL_MAY_BE_EEG && !g_strv_contains(places, *word); word++)
        kind = kind_of_word(*word);
    return kind;
}

bool channel_is_muscle(const struct channel *channel)
{
    return channel_filter_hz(channel, "HP:") >= MUSCLE_HIGH_PASS_HZ ||
           channel_kind_by_label(channel) == CHANNEL_MUSCLE;
}

bool channel_has_foreign_unit(const struct channel *channel)
{
    static const char *const units[] = {"g",   "mg",   "m/s2", "m/s^2", "deg/s", "dps",   "%",
                                        "bpm", "degc", "°c",   "mmhg",  "cmh2o", "l/min", "lux",
                                        "db",  "hz",   "ohm",  "kohm",  "us",    "µs",    "ms",
                                        "s",   "uv2",  "uv^2", NULL};
    g_autofree char *unit = g_ascii_strdown(channel->unit, -1);
    return g_strv_contains(units, unit);
}
