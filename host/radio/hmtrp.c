/* The HopeRF HM-TRP. A command is AA FA, an opcode, and a big-endian value. */
#include <math.h>
#include <string.h>

#include "common/packet.h"
#include "radio/module.h"

#define MHZ           INT64_C(1000000)
#define OPCODE_READ   0xE1
#define SETTINGS_SIZE 16
#define OK            "OK\r\n"
#define LEAST_INDEX   0.5 /* the modulation index: deviation over air rate */
#define MOST_INDEX    32

struct range {
    int64_t least, most;
};

/* The module's reply has them in this order too. */
static const struct {
    uint8_t opcode, size;
    struct range range; /* of the value as it is sent */
} fields[RADIO_FIELDS] = {
    [RADIO_FREQUENCY] = {0xD2, 4, {414 * MHZ, 935 * MHZ}},
    [RADIO_AIR_RATE] = {0xC3, 4, {1200, 115200}},
    [RADIO_BANDWIDTH] = {0xB4, 2, {30, 620}},
    [RADIO_DEVIATION] = {0xA5, 1, {10, 160}},
    [RADIO_POWER] = {0x96, 1, {0, 7}},
    [RADIO_UART_RATE] = {0x1E, 4, {1200, 115200}},
};

/* One for each model. */
static const struct range bands[] = {
    {414 * MHZ, 454 * MHZ},
    {450 * MHZ, 490 * MHZ},
    {849 * MHZ, 889 * MHZ},
    {895 * MHZ, 935 * MHZ},
};

static const int power_dbm[] = {1, 2, 5, 8, 11, 14, 17, 20};

static const struct radio_settings preset = {{
    [RADIO_FREQUENCY] = 433920000,
    [RADIO_AIR_RATE] = INT64_C(2) * PACKET_BAUD, /* leaves time for the module's own framing */
    [RADIO_BANDWIDTH] = 160, /* the signal's 138.4 kHz, and room for mistuning */
    [RADIO_DEVIATION] = 50,
    [RADIO_POWER] = 1, /* the least, to keep RF out of the amplifier */
    [RADIO_UART_RATE] = PACKET_BAUD,
}};

static bool is_within(struct range range, int64_t value)
{
    return value >= range.least && value <= range.most;
}

static const struct range *band_of(int64_t hz)
{
    for (size_t i = 0; i < G_N_ELEMENTS(bands); i++) {
        if (is_within(bands[i], hz))
            return &bands[i];
    }
    return NULL;
}

/* -1 for a power that has no level. */
static int64_t as_sent(enum radio_field field, int64_t value)
{
    if (field != RADIO_POWER)
        return value;
    int level = G_N_ELEMENTS(power_dbm) - 1;
    while (level >= 0 && power_dbm[level] != value)
        level--;
    return level;
}

static bool can_hold(enum radio_field field, int64_t sent)
{
    return is_within(fields[field].range, sent) && (field != RADIO_FREQUENCY || band_of(sent));
}

static bool allows(enum radio_field field, int64_t value)
{
    return field == RADIO_UART_RATE ? radio_baud_is_usual(value)
                                    : can_hold(field, as_sent(field, value));
}

/* The reply has no header or checksum: it is known by its size, and by every value's range. */
static bool parse(const struct radio_message *reply, struct radio_settings *settings)
{
    if (reply->size != SETTINGS_SIZE)
        return false;
    const uint8_t *byte = reply->bytes;
    for (enum radio_field field = 0; field < RADIO_FIELDS; field++) {
        int64_t sent = 0;
        for (int i = 0; i < fields[field].size; i++)
            sent = sent << 8 | *byte++;
        if (!can_hold(field, sent))
            return false;
        settings->value[field] = field == RADIO_POWER ? power_dbm[sent] : sent;
    }
    return true;
}

static struct radio_message command(enum radio_field field, int64_t value)
{
    struct radio_message message = {{0xAA, 0xFA, fields[field].opcode}, 3};
    for (int byte = fields[field].size - 1; byte >= 0; byte--)
        message.bytes[message.size++] = (uint8_t)((uint64_t)as_sent(field, value) >> (8 * byte));
    return message;
}

static bool is_ok(G_GNUC_UNUSED const struct radio_message *sent, const struct radio_message *reply)
{
    return reply->size == strlen(OK) && memcmp(reply->bytes, OK, reply->size) == 0;
}

/* The maker's rules for air rate, deviation and bandwidth together. */
static bool check_modulation(const struct radio_settings *settings, GError **error)
{
    int rate = (int)settings->value[RADIO_AIR_RATE];
    int deviation = (int)settings->value[RADIO_DEVIATION];
    int bandwidth = (int)settings->value[RADIO_BANDWIDTH];
    double rate_khz = rate / 1e3;
    if (deviation < LEAST_INDEX * rate_khz || deviation > MOST_INDEX * rate_khz) {
        struct range range = fields[RADIO_DEVIATION].range;
        return fail_usage(error, "%d bit/s needs a deviation of %d to %d kHz, not %d", rate,
                          (int)fmax((double)range.least, ceil(LEAST_INDEX * rate_khz)),
                          (int)fmin((double)range.most, MOST_INDEX * rate_khz), deviation);
    }
    int needed = (int)ceil(rate_khz + deviation + fmax(rate_khz, deviation));
    return bandwidth >= needed ||
           fail_usage(error,
                      "%d bit/s with %d kHz of deviation needs a bandwidth of at least %d kHz, "
                      "not %d",
                      rate, deviation, needed, bandwidth);
}

static bool apply(const struct radio_request *request, const struct radio_settings *present,
                  struct radio_settings *wanted, GError **error)
{
    /* A module does not name its model, so its present frequency stands for it. */
    struct range band = *band_of(present->value[RADIO_FREQUENCY]);
    struct radio_settings base = request->wants_preset ? preset : *present;
    if (!is_within(band, base.value[RADIO_FREQUENCY]))
        base.value[RADIO_FREQUENCY] = present->value[RADIO_FREQUENCY];
    *wanted = radio_request_over(request, base);

    if (!is_within(band, wanted->value[RADIO_FREQUENCY]))
        return fail_usage(error, "this model tunes from %d to %d MHz, not to %s",
                          (int)(band.least / MHZ), (int)(band.most / MHZ),
                          number_short((double)wanted->value[RADIO_FREQUENCY] / MHZ, 6).text);
    bool touches_modulation = request->is_given[RADIO_AIR_RATE] ||
                              request->is_given[RADIO_DEVIATION] ||
                              request->is_given[RADIO_BANDWIDTH];
    return !touches_modulation || check_modulation(wanted, error);
}

static void warn(const struct radio_settings *settings, GPtrArray *warnings)
{
    g_autoptr(GError) problem = NULL;
    if (!check_modulation(settings, &problem))
        g_ptr_array_add(warnings, g_strdup(problem->message));
}

const struct radio_module hmtrp_module = {
    .name = "HM-TRP",
    .set_up_pin = "CONFIG",
    .needs = "An HM-TRP needs CONFIG and ENABLE low, and both data lines wired.",
    .choices =
        {
            [RADIO_FREQUENCY] = "414 to 490, 849 to 889 or 895 to 935",
            [RADIO_AIR_RATE] = "a whole number from 1200 to 115200",
            [RADIO_BANDWIDTH] = "a whole number from 30 to 620",
            [RADIO_DEVIATION] = "a whole number from 10 to 160",
            [RADIO_POWER] = "1, 2, 5, 8, 11, 14, 17 or 20",
            [RADIO_UART_RATE] = RADIO_BAUD_CHOICES,
        },
    .allows = allows,
    .query = {{0xAA, 0xFA, OPCODE_READ}, 3},
    .longest_reply = SETTINGS_SIZE,
    .parse = parse,
    .command = command,
    .is_ok = is_ok,
    .apply = apply,
    .warn = warn,
};
