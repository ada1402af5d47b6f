#include "format/edf/header/edf_log.h"

#include <string.h>

#include "base/number.h"
#include "base/text.h"
#include "format/edf/header/edf_number.h"

#define FINEST        1e-6 /* that eight characters can say */
#define FLOAT_LARGEST 1e15 /* for a channel whose counts give no bound */

static bool parse_formula(const char *prefilter, struct edf_log *scale, char **unit)
{
    g_auto(GStrv) parts = g_regex_split_simple(
        "sign\\*LN\\[sign\\*\\((.*?)\\)/\\(([^)]*)\\)\\]/\\(([^)]*)\\)", prefilter, 0, 0);
    struct edf_log found;
    if (g_strv_length(parts) < 4 || !number_parse(parts[2], &found.least) ||
        !number_parse(parts[3], &found.step) || !(found.least > 1e-30 && found.step > 0) ||
        !(edf_log_value(found, EDF_LOG_LARGEST) < 1e200))
        return false;
    *scale = found;
    if (unit)
        *unit = g_strdup(g_strstrip(parts[1]));
    return true;
}

struct edf_log edf_log_choose(const struct channel *channel)
{
    struct edf_log scale;
    if (parse_formula(channel->prefilter, &scale, NULL) &&
        edf_as_written(scale.least) == scale.least && edf_as_written(scale.step) == scale.step)
        return scale;
    bool is_unbounded = channel->count_max == INT32_MAX;
    double largest = fmax(fabs(channel->count_min * channel->gain + channel->offset),
                          fabs(channel->count_max * channel->gain + channel->offset));
    largest = is_unbounded ? fmax(largest, FLOAT_LARGEST) : largest;
    scale.least = is_unbounded ? FINEST : edf_as_written(CLAMP(fabs(channel->gain) / 2, FINEST, 1));
    double step = log(largest / scale.least) / EDF_LOG_LARGEST;
    scale.step = edf_as_written(fmax(ceil(step / FINEST), 1) * FINEST);
    return scale;
}

void edf_log_describe(struct edf_log scale, struct channel *channel)
{
    char least[EDF_NUMBER_WIDTH + 1], step[EDF_NUMBER_WIDTH + 1];
    edf_format_number(least, scale.least);
    edf_format_number(step, scale.step);
    g_autofree char *unit = text_to_ascii(channel->unit);
    g_snprintf(channel->prefilter, sizeof channel->prefilter,
               "sign*LN[sign*(%-8.8s)/(%-8s)]/(%-8s)", unit, least, step);
    channel_set_unit(channel, EDF_LOG_UNIT);
    channel->gain = 1;
    channel->offset = 0;
    channel->count_min = -EDF_LOG_LARGEST;
    channel->count_max = EDF_LOG_LARGEST;
    channel->has_spare_count = true;
    channel->spare_count = EDF_LOG_LOST;
}

bool edf_log_recognise(struct edf_log *scale, struct channel *channel)
{
    g_autofree char *unit = NULL;
    if (!g_str_equal(channel->unit, EDF_LOG_UNIT) ||
        !parse_formula(channel->prefilter, scale, &unit))
        return false;
    channel_set_unit(channel, unit);
    channel->spans_decades = true;
    channel->gain = scale->least / 2;
    channel->offset = 0;
    channel->count_min = -INT32_MAX;
    channel->count_max = INT32_MAX;
    channel->has_spare_count = false;
    return true;
}

double edf_log_count(struct edf_log scale, double value)
{
    if (fabs(value) <= scale.least)
        return 0;
    return copysign(round(log(fabs(value) / scale.least) / scale.step), value);
}

double edf_log_value(struct edf_log scale, double count)
{
    return count == 0 ? 0 : copysign(scale.least * exp(scale.step * fabs(count)), count);
}
