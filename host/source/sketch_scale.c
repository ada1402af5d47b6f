#include "source/sketch_scale.h"

#include "base/text.h"
#include "format/common/device_scale.h"

#define LARGEST_ON_CHIP 4095 /* of a microcontroller's own converter */
#define LARGEST_16      32767
#define LARGEST_24      8388607
#define ROUND_24        8e6 /* its limits fit a header's eight characters at any decimal */
#define LARGEST_REACH   1e9
#define LEAST_GROWTH    32 /* the swing of the first seconds may grow at least so many times */
#define MOST_PLACES     15

static bool is_lone_count(const struct layout *layout, const struct column *column)
{
    return layout->column_count == 1 ||
           (column + 1 < layout->columns + layout->column_count && column[1].per_raw != 0);
}

/* EDF holds 16 bits and BDF 24. False if the numbers are no converter's counts. */
static bool fit_converter(const struct layout *layout, const struct column *column,
                          struct channel *channel)
{
    double peak = column->largest > 0 ? column->largest : fmax(column->most, -column->least);
    bool is_narrow = column->largest > 0 ? peak <= LARGEST_16
                     : is_lone_count(layout, column)
                         ? peak <= LARGEST_16 + 1
                         : column->least >= 0 && peak <= LARGEST_ON_CHIP;
    channel->gain = 1;
    channel->count_max = is_narrow ? LARGEST_16 : LARGEST_24;
    channel->count_min = -channel->count_max - 1;
    return column->places == 0 && peak <= LARGEST_24 + 1;
}

/* A step of the last decimal, in 24 bits if that leaves room to grow, or else in more. */
static void fit_decimals(const struct column *column, struct channel *channel)
{
    double middle = column->largest > 0 ? 0 : (column->least + column->most) / 2;
    double swing =
        column->largest > 0 ? column->largest : LEAST_GROWTH * (column->most - column->least) / 2;
    int places = MIN(column->places, MOST_PLACES);
    while (fmax(swing, fabs(middle) / 1e3) * pow(10, places) > LARGEST_REACH)
        places--;
    channel->gain = pow(10, -places);
    double centre = fabs(middle) / channel->gain > ROUND_24 / 4 ? middle / channel->gain : 0;
    channel->offset = 1e6 * round(centre / 1e6) * channel->gain;
    double needed = (swing + fabs(middle - channel->offset)) / channel->gain;
    double reach =
        needed <= ROUND_24 ? ROUND_24 : fmin(pow(10, ceil(log10(needed))), LARGEST_REACH);
    channel->count_max = (int32_t)reach;
    channel->count_min = 1 - channel->count_max;
    channel->has_spare_count = true;
    channel->spare_count = -channel->count_max;
}

void sketch_scale_choose(const struct layout *layout, const struct column *column,
                         struct channel *channel)
{
    *channel = (struct channel){0};
    if (column->scale) {
        channel_take_device_scale(channel, column->scale);
        channel->spans_decades = column->scale->spans_decades;
    } else if (column->per_raw != 0) {
        fit_converter(layout, column - 1, channel);
        channel->gain = column->per_raw;
    } else if (!fit_converter(layout, column, channel)) {
        fit_decimals(column, channel);
    }
    text_copy(channel->label, sizeof channel->label, column->label);
    channel_set_unit(channel, column->unit);
}
