#include "radio/request.h"

#include <math.h>

#include "base/number.h"
#include "common/packet.h"

#define LEAST_INDEX 0.5 /* the modulation index: deviation over air rate */
#define MOST_INDEX  32

const int radio_bauds[] = {9600, 19200, 57600, 38400, 115200, 4800, 2400, 1200, 0};

static const struct {
    const char *name, *unit, *key;
} fields[HMTRP_FIELDS] = {
    [HMTRP_FREQUENCY] = {"frequency", "MHz", "frequency_hz"},
    [HMTRP_AIR_RATE] = {"air rate", "bit/s", "air_rate_bps"},
    [HMTRP_BANDWIDTH] = {"bandwidth", "kHz", "bandwidth_khz"},
    [HMTRP_DEVIATION] = {"deviation", "kHz", "deviation_khz"},
    [HMTRP_POWER] = {"power", "dBm", "power_dbm"},
    [HMTRP_UART_RATE] = {"UART rate", "baud", "uart_baud"},
};

static const struct hmtrp_settings preset = {{
    [HMTRP_FREQUENCY] = 433920000,
    [HMTRP_AIR_RATE] = 2 * PACKET_BAUD, /* leaves time for the module's own framing */
    [HMTRP_BANDWIDTH] = 160,            /* the signal's 138.4 kHz, and room for mistuning */
    [HMTRP_DEVIATION] = 50,
    [HMTRP_POWER] = 0, /* the least, to keep RF out of the amplifier */
    [HMTRP_UART_RATE] = PACKET_BAUD,
}};

const char *radio_field_name(enum hmtrp_field field)
{
    return fields[field].name;
}

static struct number_text shown(enum hmtrp_field field, uint32_t value)
{
    if (field == HMTRP_POWER)
        return number_short(hmtrp_power_dbm[value], 0);
    return number_short(field == HMTRP_FREQUENCY ? value / 1e6 : value, 6);
}

char *radio_value_text(enum hmtrp_field field, uint32_t value)
{
    return g_strdup_printf("%s %s", shown(field, value).text, fields[field].unit);
}

void radio_settings_put_json(const struct hmtrp_settings *settings, struct json *json)
{
    for (enum hmtrp_field field = 0; field < HMTRP_FIELDS; field++) {
        int64_t value = settings->value[field];
        json_integer(json, fields[field].key,
                     field == HMTRP_POWER ? hmtrp_power_dbm[value] : value);
    }
}

/* A number as the module keeps it, or NAN. */
static double in_module_units(enum hmtrp_field field, double number)
{
    switch (field) {
    case HMTRP_FREQUENCY: /* no band can be mistaken between MHz and Hz */
        return round(number < 1e6 ? number * 1e6 : number);
    case HMTRP_POWER:
        for (int level = 0; level < HMTRP_POWER_LEVELS; level++) {
            if (hmtrp_power_dbm[level] == number)
                return level;
        }
        return NAN;
    case HMTRP_UART_RATE:
        for (const int *baud = radio_bauds; *baud; baud++) {
            if (*baud == number)
                return number;
        }
        return NAN;
    default:
        return number == floor(number) ? number : NAN;
    }
}

static char *describe_choices(enum hmtrp_field field)
{
    struct hmtrp_range range = hmtrp_range_of(field);
    switch (field) {
    case HMTRP_FREQUENCY:
        return g_strdup("414 to 490, 849 to 889 or 895 to 935");
    case HMTRP_POWER:
        return g_strdup("1, 2, 5, 8, 11, 14, 17 or 20");
    case HMTRP_UART_RATE:
        return g_strdup("1200, 2400, 4800, 9600, 19200, 38400, 57600 or 115200");
    default:
        return g_strdup_printf("a whole number from %u to %u", range.least, range.most);
    }
}

bool radio_request_set(struct radio_request *request, enum hmtrp_field field, const char *text,
                       GError **error)
{
    double number;
    double value = number_parse(text, &number) ? in_module_units(field, number) : NAN;
    if (!(value >= 0 && value <= UINT32_MAX && hmtrp_allows(field, (uint32_t)value))) {
        g_autofree char *choices = describe_choices(field);
        return fail_usage(error, "the %s in %s is %s, not \"%s\"", fields[field].name,
                          fields[field].unit, choices, text);
    }
    request->settings.value[field] = (uint32_t)value;
    request->is_given[field] = true;
    return true;
}

/* The maker's rules for air rate, deviation and bandwidth together. */
static bool check_modulation(const struct hmtrp_settings *settings, GError **error)
{
    uint32_t rate = settings->value[HMTRP_AIR_RATE], deviation = settings->value[HMTRP_DEVIATION];
    double rate_khz = rate / 1e3;
    if (deviation < LEAST_INDEX * rate_khz || deviation > MOST_INDEX * rate_khz) {
        struct hmtrp_range range = hmtrp_range_of(HMTRP_DEVIATION);
        return fail_usage(error, "%u bit/s needs a deviation of %u to %u kHz, not %u", rate,
                          MAX(range.least, (uint32_t)ceil(LEAST_INDEX * rate_khz)),
                          MIN(range.most, (uint32_t)(MOST_INDEX * rate_khz)), deviation);
    }
    uint32_t needed = (uint32_t)ceil(rate_khz + deviation + fmax(rate_khz, deviation));
    return settings->value[HMTRP_BANDWIDTH] >= needed ||
           fail_usage(error,
                      "%u bit/s with %u kHz of deviation needs a bandwidth of at least %u kHz, "
                      "not %u",
                      rate, deviation, needed, settings->value[HMTRP_BANDWIDTH]);
}

/* A module does not name its model, so its present frequency stands for it. */
static bool can_tune(const struct hmtrp_settings *present, uint32_t hz)
{
    const struct hmtrp_range *band = hmtrp_band_of(present->value[HMTRP_FREQUENCY]);
    return hz >= band->least && hz <= band->most;
}

bool radio_request_apply(const struct radio_request *request, const struct hmtrp_settings *present,
                         struct hmtrp_settings *wanted, GError **error)
{
    *wanted = request->wants_preset ? preset : *present;
    if (!can_tune(present, wanted->value[HMTRP_FREQUENCY]))
        wanted->value[HMTRP_FREQUENCY] = present->value[HMTRP_FREQUENCY];
    for (enum hmtrp_field field = 0; field < HMTRP_FIELDS; field++) {
        if (request->is_given[field])
            wanted->value[field] = request->settings.value[field];
    }

    if (!can_tune(present, wanted->value[HMTRP_FREQUENCY])) {
        const struct hmtrp_range *band = hmtrp_band_of(present->value[HMTRP_FREQUENCY]);
        return fail_usage(error, "this model tunes from %s to %s MHz, not to %s",
                          shown(HMTRP_FREQUENCY, band->least).text,
                          shown(HMTRP_FREQUENCY, band->most).text,
                          shown(HMTRP_FREQUENCY, wanted->value[HMTRP_FREQUENCY]).text);
    }
    bool touches_modulation = request->is_given[HMTRP_AIR_RATE] ||
                              request->is_given[HMTRP_DEVIATION] ||
                              request->is_given[HMTRP_BANDWIDTH];
    return !touches_modulation || check_modulation(wanted, error);
}

GStrv radio_settings_warnings(const struct hmtrp_settings *settings)
{
    GPtrArray *list = g_ptr_array_new();
    uint32_t uart = settings->value[HMTRP_UART_RATE], air = settings->value[HMTRP_AIR_RATE];
    if (uart < PACKET_BAUD)
        g_ptr_array_add(list, g_strdup_printf("a UART rate of %u baud cannot carry the stream, "
                                              "which needs %d",
                                              uart, PACKET_BAUD));
    if (uart > PACKET_BAUD)
        g_ptr_array_add(list, g_strdup_printf("the board sends at %d baud, so this module suits "
                                              "only the PC's end, with \"record --baud %u\"",
                                              PACKET_BAUD, uart));
    if (air < PACKET_BAUD)
        g_ptr_array_add(list, g_strdup_printf("an air rate of %u bit/s cannot be relied on to "
                                              "carry the stream; use %d or more",
                                              air, PACKET_BAUD));
    g_autoptr(GError) problem = NULL;
    if (!check_modulation(settings, &problem))
        g_ptr_array_add(list, g_strdup(problem->message));
    g_ptr_array_add(list, NULL);
    return (GStrv)g_ptr_array_free(list, FALSE);
}
