#include "format/table/grid.h"

#include "base/text.h"
#include "format/common/device_scale.h"

#define MOST_COUNTS   1e9
#define MOST_DECIMALS 15
#define ROUNDING_UV   0.000501 /* our CSV has three decimals at least */
#define HEADROOM      0.1      /* of the data's span, so that its peaks do not look like a rail */

static const struct device_channel *find_label(const struct device *device, const char *label)
{
    for (size_t i = 0; i < device->channel_count; i++) {
        if (g_str_equal(label, device->channels[i].label))
            return &device->channels[i];
    }
    return NULL;
}

void grid_expect_device(struct grid *grid, const struct column *column, size_t place)
{
    const struct device *radio = device_named("radio");
    grid->is_in_counts = !*column->unit;
    for (size_t i = 0; devices[i] && !grid->device; i++) {
        const struct device_channel *named = find_label(devices[i], column->label);
        grid->spans_decades |= named && named->spans_decades;
        if (named &&
            (grid->is_in_counts ? devices[i] == radio : g_strcmp0(named->unit, column->unit) == 0))
            grid->device = named;
    }
    /* The radio's channels may have been given other names. */
    if (!grid->device && place < radio->channel_count &&
        g_str_equal(column->unit, radio->channels[place].unit))
        grid->device = &radio->channels[place];
}

void grid_expect_counts(struct grid *grid, const struct device_channel *device)
{
    grid->device = device;
    grid->is_in_counts = true;
    grid->spans_decades = device->spans_decades;
}

double grid_value(const struct grid *grid, double number)
{
    const struct device_channel *device = grid->device;
    if (!device)
        return number;
    double count = rint(grid->is_in_counts ? number : (number - device->offset) / device->gain);
    double value = count * device->gain + device->offset;
    bool fits = grid->is_in_counts ? count == number : fabs(value - number) <= ROUNDING_UV;
    return fits && count >= device->count_min && count <= device->count_max &&
                   !(device->has_spare_count && count == device->spare_count)
               ? value
               : NAN;
}

void grid_add(struct grid *grid, const struct cell *cell)
{
    if (grid->count++ == 0)
        grid->least = grid->most = grid->last = cell->value;
    grid->least = MIN(grid->least, cell->value);
    grid->most = MAX(grid->most, cell->value);
    grid->changes += cell->value != grid->last;
    grid->leaps += cell->value != grid->last && cell->value != 0 && grid->last != 0;
    grid->last = cell->value;
    grid->decimals = MAX(grid->decimals, cell->decimals);
    if (grid->device && isnan(grid_value(grid, cell->value)))
        grid->device = NULL;
}

/* Headroom never costs a wider file: it stops at what 16 or 24 bits hold. */
static double choose_headroom(double span)
{
    double room = span < 65533 ? 65534 - span : span < 16777213 ? 16777214 - span : span;
    return floor(fmin(fmax(HEADROOM * span, 16), room / 2));
}

static void describe_decimals(const struct grid *grid, bool is_complete, struct channel *channel)
{
    int decimals = MIN(grid->decimals, MOST_DECIMALS);
    while ((grid->most - grid->least) * pow(10, decimals) > MOST_COUNTS)
        decimals--;
    channel->gain = pow(10, -decimals);
    if (fmax(-grid->least, grid->most) / channel->gain > MOST_COUNTS)
        channel->offset = rint((grid->least + grid->most) / 2 / channel->gain) * channel->gain;
    double low = rint((grid->least - channel->offset) / channel->gain);
    double high = rint((grid->most - channel->offset) / channel->gain);
    double headroom = is_complete ? choose_headroom(high - low) : MOST_COUNTS;
    channel->count_min = (int32_t)CLAMP(low - headroom, -2 * MOST_COUNTS, MOST_COUNTS);
    channel->count_max = (int32_t)CLAMP(high + headroom, channel->count_min + 1, 2 * MOST_COUNTS);
    channel->has_spare_count = true;
    channel->spare_count = channel->count_min - 1;
}

void grid_describe(const struct grid *grid, const struct column *column, bool is_complete,
                   struct channel *channel)
{
    text_copy(channel->label, sizeof channel->label, column->label);
    channel->spans_decades = grid->spans_decades;
    if (grid->device)
        channel_take_device_scale(channel, grid->device);
    else
        describe_decimals(grid, is_complete, channel);
    if (!grid->device || !grid->device->unit)
        channel_set_unit(channel, column->unit);
}
