#include "analysis/adc_range.h"

#include "wire/wire.h"

bool channel_is_from_radio_board(const struct channel *channel)
{
    const struct device *radio = device_named("radio");
    for (size_t i = 0; i < radio->channel_count; i++) {
        const struct device_channel *ours = &radio->channels[i];
        if (channel->rate_hz == radio->rate_hz && channel->count_min == ours->count_min &&
            channel->count_max == ours->count_max &&
            g_str_equal(channel->prefilter, ours->prefilter))
            return true;
    }
    return false;
}

double channel_full_scale(const struct channel *channel)
{
    return channel_is_from_radio_board(channel) ? fabs(channel->gain * channel->count_min) : NAN;
}

bool channel_is_at_end_of_range(const struct channel *channel, double value)
{
    int32_t count = channel_count_of(channel, value);
    return count <= channel->count_min || count >= channel->count_max - 1; /* ours are even */
}
