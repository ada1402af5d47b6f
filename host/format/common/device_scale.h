/* A device's channel as a stream's, whether its samples come from a port or from a table. */
#ifndef FORMAT_COMMON_DEVICE_SCALE_H
#define FORMAT_COMMON_DEVICE_SCALE_H

#include "base/stream.h"
#include "wire/wire.h"

/* Its unit, filters and counts. */
void channel_take_device_scale(struct channel *channel, const struct device_channel *device);

#endif
