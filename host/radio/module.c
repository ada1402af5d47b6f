#include "radio/module.h"

#include <math.h>

#include "common/packet.h"

#define MODE_PREFIX "FU"

const int radio_bauds[] = {9600, 19200, 57600, 38400, 115200, 4800, 2400, 1200, 0};

static const struct {
    const char *name, *unit, *key;
} fields[RADIO_FIELDS] = {
    [RADIO_CHANNEL] = {"channel", "", "channel"},
    [RADIO_FREQUENCY] = {"frequency", "MHz", "frequency_hz"},
    [RADIO_MODE] = {"mode", "", "mode"},
    [RADIO_AIR_RATE] = {"air rate", "bit/s", "air_rate_bps"},
    [RADIO_BANDWIDTH] = {"bandwidth", "kHz", "bandwidth_khz"},
    [RADIO_DEVIATION] = {"deviation", "kHz", "deviation_khz"},
    [RADIO_POWER] = {"power", "dBm", "power_dbm"},
    [RADIO_UART_RATE] = {"UART rate", "baud", "uart_baud"},
};

bool radio_baud_is_usual(int64_t baud)
{
    for (const int *usual = radio_bauds; *usual; usual++) {
        if (*usual == baud)
            return true;
    }
    return false;
}

const char *radio_field_name(enum radio_field field)
{
    return fields[field].name;
}

const char *radio_field_unit(enum radio_field field)
{
    return fields[field].unit;
}

struct number_text radio_value_text(enum radio_field field, int64_t value)
{
    struct number_text shown;
    g_snprintf(shown.text, sizeof shown.text, "%s%s%s%s", field == RADIO_MODE ? MODE_PREFIX : "",
               number_short((double)value / (field == RADIO_FREQUENCY ? 1e6 : 1), 6).text,
               *fields[field].unit ? " " : "", fields[field].unit);
    return shown;
}

void radio_value_put_json(enum radio_field field, int64_t value, struct json *json)
{
    if (field == RADIO_MODE)
        json_string(json, fields[field].key, radio_value_text(field, value).text);
    else
        json_integer(json, fields[field].key, value);
}

bool radio_value_parse(enum radio_field field, const char *text, int64_t *value)
{
    if (field == RADIO_MODE && g_ascii_strncasecmp(text, MODE_PREFIX, strlen(MODE_PREFIX)) == 0)
        text += strlen(MODE_PREFIX);
    double number;
    if (!number_parse(text, &number))
        return false;
    if (field == RADIO_FREQUENCY) /* no band can be mistaken between MHz and Hz */
        number = round(number < 1e6 ? number * 1e6 : number);
    if (number != floor(number) || fabs(number) > UINT32_MAX)
        return false;
    *value = (int64_t)number;
    return true;
}

struct radio_settings radio_request_over(const struct radio_request *request,
                                         struct radio_settings base)
{
    for (enum radio_field field = 0; field < RADIO_FIELDS; field++) {
        if (request->is_given[field])
            base.value[field] = request->settings.value[field];
    }
    return base;
}

extern const struct radio_module hmtrp_module, hc12_module;

/* In the order that they are looked for. */
const struct radio_module *const radio_modules[] = {&hmtrp_module, &hc12_module, NULL};

static char *without_hyphens(const char *name)
{
    GString *text = g_string_new(name);
    g_string_replace(text, "-", "", 0);
    return g_string_free(g_string_ascii_down(text), FALSE);
}

const struct radio_module *radio_module_named(const char *name, GError **error)
{
    g_autofree char *wanted = without_hyphens(name);
    g_autoptr(GString) names = g_string_new("");
    for (size_t i = 0; radio_modules[i]; i++) {
        g_autofree char *known = without_hyphens(radio_modules[i]->name);
        if (g_str_equal(known, wanted))
            return radio_modules[i];
        g_string_append_printf(names, "%s%s", i ? ", " : "", radio_modules[i]->name);
    }
    fail_usage(error, "there is no module \"%s\"; choose from %s", name, names->str);
    return NULL;
}

/* Says what the module allows, or with NULL, what each does. */
static bool refuse(const struct radio_module *module, enum radio_field field, const char *text,
                   GError **error)
{
    if (module && !module->choices[field])
        return fail_usage(error, "an %s has no %s to set", module->name, radio_field_name(field));
    g_autoptr(GString) choices = g_string_new("");
    for (const struct radio_module *const *each = radio_modules; *each; each++) {
        if ((*each)->choices[field] && (!module || module == *each))
            g_string_append_printf(choices, "%s%s on an %s", choices->len ? ", and " : "",
                                   (*each)->choices[field], (*each)->name);
    }
    const char *unit = radio_field_unit(field);
    return fail_usage(error, "the %s%s%s is %s, not \"%s\"", radio_field_name(field),
                      *unit ? " in " : "", unit, choices->str, text);
}

static bool allows(const struct radio_module *module, enum radio_field field, int64_t value)
{
    return module->choices[field] && module->allows(field, value);
}

bool radio_request_set(struct radio_request *request, const struct radio_module *module,
                       enum radio_field field, const char *text, GError **error)
{
    int64_t *value = &request->settings.value[field];
    bool is_number = radio_value_parse(field, text, value);
    for (const struct radio_module *const *each = radio_modules; is_number && *each; each++)
        request->is_given[field] |= (!module || module == *each) && allows(*each, field, *value);
    return request->is_given[field] || refuse(module, field, text, error);
}

bool radio_request_apply(const struct radio_request *request, const struct radio_module *module,
                         const struct radio_settings *present, struct radio_settings *wanted,
                         GError **error)
{
    for (enum radio_field field = 0; field < RADIO_FIELDS; field++) {
        int64_t value = request->settings.value[field];
        if (request->is_given[field] && !allows(module, field, value))
            return refuse(module, field, radio_value_text(field, value).text, error);
    }
    return module->apply(request, present, wanted, error);
}

GStrv radio_settings_warnings(const struct radio_module *module,
                              const struct radio_settings *settings)
{
    GPtrArray *list = g_ptr_array_new();
    int uart = (int)settings->value[RADIO_UART_RATE], air = (int)settings->value[RADIO_AIR_RATE];
    if (uart < PACKET_BAUD)
        g_ptr_array_add(list, g_strdup_printf("a UART rate of %d baud cannot carry the stream, "
                                              "which needs %d",
                                              uart, PACKET_BAUD));
    if (uart > PACKET_BAUD)
        g_ptr_array_add(list, g_strdup_printf("the board sends at %d baud, so this module suits "
                                              "only the PC's end, with \"record --baud %d\"",
                                              PACKET_BAUD, uart));
    if (air < PACKET_BAUD)
        g_ptr_array_add(list, g_strdup_printf("an air rate of %d bit/s cannot be relied on to "
                                              "carry the stream; use %d or more",
                                              air, PACKET_BAUD));
    module->warn(settings, list);
    g_ptr_array_add(list, NULL);
    return (GStrv)g_ptr_array_free(list, FALSE);
}
