#include "analysis/channel_kind.h"

#include "base/label.h"
#include "base/prefilter.h"

bool channel_is_muscle(const struct channel *channel)
{
    return channel_passes_only_muscle(channel) || label_parse(channel->label).kind == SIGNAL_EMG;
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

double channel_result_scale(const struct channel *channel)
{
    double microvolts = channel_microvolts_per_unit(channel);
    return microvolts > 0 ? microvolts : 1;
}
