#include "analysis/bands.h"

#include <string.h>

#include "analysis/channel_kind.h"
#include "base/number.h"
#include "base/prefilter.h"

#define MUSCLE_LOW_HZ  60 /* the band of the radio's second channel */
#define MUSCLE_HIGH_HZ 100

static bool change_band(struct band bands[BAND_COUNT], const char *change)
{
    g_auto(GStrv) parts = g_strsplit_set(change, "=-", -1);
    for (size_t i = 0; g_strv_length(parts) == 3 && i < BAND_COUNT; i++) {
        if (g_ascii_strcasecmp(g_strstrip(parts[0]), bands[i].name) == 0)
            return number_parse(parts[1], &bands[i].low_hz) &&
                   number_parse(parts[2], &bands[i].high_hz);
    }
    return false;
}

bool bands_parse(struct band bands[BAND_COUNT], const char *changes, GError **error)
{
    memcpy(bands, USUAL_BANDS, sizeof USUAL_BANDS);
    if (!changes)
        return true;
    g_auto(GStrv) items = g_strsplit(changes, ",", -1);
    bool are_edges = g_strv_length(items) == BAND_COUNT + 1 && !strchr(changes, '='), ok = true;
    for (size_t i = 0; ok && items[i + are_edges]; i++)
        ok = are_edges ? number_parse(items[i], &bands[i].low_hz) &&
                             number_parse(items[i + 1], &bands[i].high_hz)
                       : change_band(bands, items[i]);
    for (size_t i = 0; ok && i < BAND_COUNT; i++)
        ok = bands[i].low_hz >= 0 && bands[i].low_hz < bands[i].high_hz;
    return ok || fail_usage(error,
                            "the bands \"%s\" should be like alpha=8-12,beta=12-30, or six rising "
                            "edges like 1,4,8,12,30,40",
                            changes);
}

static double peak_between(const struct spectrum *spectrum, double low_hz, double high_hz)
{
    double peak_hz = NAN, highest = 0;
    for (size_t bin = 1; bin < spectrum->bins; bin++) {
        double hz = (double)bin * spectrum->bin_hz;
        if (hz >= low_hz && hz <= high_hz && spectrum->density[bin] > highest) {
            highest = spectrum->density[bin];
            peak_hz = hz;
        }
    }
    return peak_hz;
}

struct band_powers band_powers_of(const struct spectrum *spectrum, const struct channel *channel,
                                  const struct band bands[BAND_COUNT])
{
    bool has_result = spectrum->segments > 0;
    struct band_powers powers = {
        .total = has_result ? 0 : NAN, .peak_hz = NAN, .muscle = NAN, .dominant = -1};
    double low_hz = INFINITY, high_hz = 0, largest = 0;
    for (int i = 0; i < BAND_COUNT; i++) {
        bool is_carried = has_result && bands[i].low_hz < channel->rate_hz / 2;
        powers.absolute[i] =
            is_carried ? spectrum_power(spectrum, bands[i].low_hz, bands[i].high_hz) : NAN;
        powers.total += is_carried ? powers.absolute[i] : 0;
        if (powers.absolute[i] > largest) {
            largest = powers.absolute[i];
            powers.dominant = i;
        }
        low_hz = fmin(low_hz, bands[i].low_hz);
        high_hz = fmax(high_hz, bands[i].high_hz);
    }
    for (int i = 0; i < BAND_COUNT; i++)
        powers.relative[i] = powers.total > 0 ? powers.absolute[i] / powers.total : NAN;
    if (channel_is_muscle(channel))
        powers.dominant = -1;
    if (!has_result)
        return powers;

    double high_pass_hz = channel_amplifier_passband(channel).high_pass_hz,
           low_pass_hz = channel_amplifier_passband(channel).low_pass_hz;
    powers.peak_hz = high_pass_hz >= high_hz ? peak_between(spectrum, high_pass_hz, INFINITY)
                                             : peak_between(spectrum, low_hz, high_hz);
    if (channel->rate_hz >= 1.99 * MUSCLE_HIGH_HZ &&
        (low_pass_hz == 0 || low_pass_hz > MUSCLE_LOW_HZ))
        powers.muscle = sqrt(spectrum_power(spectrum, MUSCLE_LOW_HZ, MUSCLE_HIGH_HZ));
    return powers;
}
