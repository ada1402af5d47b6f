#include "source/sketch_scale.h"

#include "base/text.h"
#include "format/common/range.h"

static bool is_lone_count(const struct layout *layout, const struct column *column)
{
    return layout->column_count == 1 ||
           (column + 1 < layout->columns + layout->column_count && column[1].per_raw != 0);
}

static void choose_range(struct channel *channel, enum range_rule rule, const struct layout *layout,
                         const struct column *column)
{
    struct values_seen seen = {column->least, column->most, column->places, column->largest,
                               is_lone_count(layout, column)};
    range_choose(channel, rule, &seen);
}

void sketch_scale_choose(const struct layout *layout, const struct column *column,
                         struct channel *channel)
{
    *channel = (struct channel){0};
    if (column->scale) {
        range_set_device(channel, column->scale);
        channel->spans_decades = column->scale->spans_decades;
    } else if (column->per_raw != 0) {
        choose_range(channel, RANGE_LIVE_COUNTS, layout, column - 1);
        channel->gain = column->per_raw;
    } else {
        choose_range(channel, RANGE_LIVE_TEXT, layout, column);
    }
    text_copy(channel->label, sizeof channel->label, column->label);
    channel_set_unit(channel, column->unit);
}
