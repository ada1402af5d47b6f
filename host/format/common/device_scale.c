#include "format/common/device_scale.h"

#include "base/text.h"

void channel_take_device_scale(struct channel *channel, const struct device_channel *device)
{
    channel_set_unit(channel, device->unit ? device->unit : "");
    text_copy(channel->prefilter, sizeof channel->prefilter,
              device->prefilter ? device->prefilter : "");
    channel->gain = device->gain;
    channel->offset = device->offset;
    channel->count_min = device->count_min;
    channel->count_max = device->count_max;
    channel->has_spare_count = device->has_spare_count;
    channel->spare_count = device->spare_count;
}
