/* A command is AA FA, an opcode, and a big-endian value. */
#include "radio/hmtrp_commands.h"

#define MHZ         1000000
#define OPCODE_READ 0xE1

static const struct {
    uint8_t opcode, size;
    struct hmtrp_range range;
} fields[HMTRP_FIELDS] = {
    [HMTRP_FREQUENCY] = {0xD2, 4, {414 * MHZ, 935 * MHZ}},
    [HMTRP_AIR_RATE] = {0xC3, 4, {1200, 115200}},
    [HMTRP_BANDWIDTH] = {0xB4, 2, {30, 620}},
    [HMTRP_DEVIATION] = {0xA5, 1, {10, 160}},
    [HMTRP_POWER] = {0x96, 1, {0, HMTRP_POWER_LEVELS - 1}},
    [HMTRP_UART_RATE] = {0x1E, 4, {1200, 115200}},
};

static const struct hmtrp_range bands[] = {
    {414 * MHZ, 454 * MHZ},
    {450 * MHZ, 490 * MHZ},
    {849 * MHZ, 889 * MHZ},
    {895 * MHZ, 935 * MHZ},
};

const int hmtrp_power_dbm[HMTRP_POWER_LEVELS] = {1, 2, 5, 8, 11, 14, 17, 20};

static bool is_within(struct hmtrp_range range, uint32_t value)
{
    return value >= range.least && value <= range.most;
}

struct hmtrp_range hmtrp_range_of(enum hmtrp_field field)
{
    return fields[field].range;
}

const struct hmtrp_range *hmtrp_band_of(uint32_t hz)
{
    for (size_t i = 0; i < sizeof bands / sizeof *bands; i++) {
        if (is_within(bands[i], hz))
            return &bands[i];
    }
    return NULL;
}

bool hmtrp_allows(enum hmtrp_field field, uint32_t value)
{
    return field == HMTRP_FREQUENCY ? hmtrp_band_of(value) != NULL
                                    : is_within(fields[field].range, value);
}

static struct hmtrp_command begin_command(uint8_t opcode)
{
    return (struct hmtrp_command){{0xAA, 0xFA, opcode}, 3};
}

struct hmtrp_command hmtrp_read_command(void)
{
    return begin_command(OPCODE_READ);
}

struct hmtrp_command hmtrp_write_command(enum hmtrp_field field, uint32_t value)
{
    struct hmtrp_command command = begin_command(fields[field].opcode);
    for (int byte = fields[field].size - 1; byte >= 0; byte--)
        command.bytes[command.size++] = (uint8_t)(value >> (8 * byte));
    return command;
}

bool hmtrp_parse_settings(const uint8_t *reply, size_t size, struct hmtrp_settings *settings)
{
    if (size != HMTRP_SETTINGS_SIZE)
        return false;
    struct hmtrp_settings parsed = {0};
    for (enum hmtrp_field field = 0; field < HMTRP_FIELDS; field++) {
        for (int byte = 0; byte < fields[field].size; byte++)
            parsed.value[field] = parsed.value[field] << 8 | *reply++;
        if (!hmtrp_allows(field, parsed.value[field]))
            return false;
    }
    *settings = parsed;
    return true;
}
