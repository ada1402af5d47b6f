#include "base/prefilter.h"

#include <math.h>
#include <string.h>

#define DELTA_TOP_HZ 4  /* the conventional upper edge of the delta band */
#define BETA_TOP_HZ  30 /* and of the beta band */

/* `tag` points at "HP:" or "LP:" in the text, or is NULL. */
static double hz_after(const char *tag)
{
    double hz = tag ? g_ascii_strtod(tag + strlen("HP:"), NULL) : 0;
    return hz > 0 && isfinite(hz) ? hz : 0;
}

struct passband channel_amplifier_passband(const struct channel *channel)
{
    char text[sizeof channel->prefilter];
    g_strlcpy(text, channel->prefilter, sizeof text);
    g_strdelimit(text, "=", ':');
    return (struct passband){hz_after(g_strrstr(text, "HP:")), hz_after(g_strrstr(text, "LP:"))};
}

struct passband channel_latest_passband(const struct channel *channel)
{
    const char *text = channel->prefilter;
    return (struct passband){hz_after(strstr(text, "HP:")), hz_after(strstr(text, "LP:"))};
}

bool channel_passes_delta(const struct channel *channel)
{
    return channel_amplifier_passband(channel).high_pass_hz < DELTA_TOP_HZ;
}

bool channel_passes_only_muscle(const struct channel *channel)
{
    return channel_amplifier_passband(channel).high_pass_hz >= BETA_TOP_HZ;
}
