/* The HC-12. It takes AT commands with no line end, and answers each with OK in place of AT. */
#include <string.h>

#include "common/packet.h"
#include "radio/module.h"

#define FIRST_CHANNEL_HZ   433400000
#define CHANNEL_STEP_HZ    400000
#define LAST_CHANNEL       127
#define LAST_RATED_CHANNEL 100
#define LAST_FREE_CHANNEL  4 /* within 433.05 to 434.79 MHz */
#define LEAST_DBM          (-1)
#define MOST_DBM           20
#define STEP_DB            3
#define EUROPE_DBM         0 /* 1 mW, for sending without pause */

enum {
    FU1 = 1, /* saves some power when idle */
    FU2,     /* saves most, and takes only short messages */
    FU3,
    FU4, /* long range, and only short messages */
};

static const struct radio_settings preset = {{
    [RADIO_CHANNEL] = 3, /* clear of other HC-12s on 1, and of remote controls at 433.92 MHz */
    [RADIO_MODE] = FU3,
    [RADIO_POWER] = LEAST_DBM,
    [RADIO_UART_RATE] = PACKET_BAUD,
}};

static int64_t air_rate_of(int64_t mode, int64_t baud)
{
    if (mode != FU3)
        return mode == FU4 ? 500 : 250000;
    return baud <= 2400 ? 5000 : baud <= 9600 ? 15000 : baud <= 38400 ? 58000 : 236000;
}

static int64_t channel_at(int64_t hz)
{
    int64_t above_hz = hz - FIRST_CHANNEL_HZ;
    return above_hz % CHANNEL_STEP_HZ == 0 ? 1 + above_hz / CHANNEL_STEP_HZ : 0;
}

static void derive(struct radio_settings *settings)
{
    int64_t *value = settings->value;
    value[RADIO_FREQUENCY] = FIRST_CHANNEL_HZ + (value[RADIO_CHANNEL] - 1) * CHANNEL_STEP_HZ;
    value[RADIO_AIR_RATE] = air_rate_of(value[RADIO_MODE], value[RADIO_UART_RATE]);
}

static bool allows(enum radio_field field, int64_t value)
{
    switch (field) {
    case RADIO_CHANNEL:
        return value >= 1 && value <= LAST_CHANNEL;
    case RADIO_FREQUENCY:
        return channel_at(value) >= 1 && channel_at(value) <= LAST_CHANNEL;
    case RADIO_MODE:
        return value >= FU1 && value <= FU4;
    case RADIO_POWER:
        return value >= LEAST_DBM && value <= MOST_DBM && (value - LEAST_DBM) % STEP_DB == 0;
    case RADIO_UART_RATE:
        return radio_baud_is_usual(value);
    default: /* the air rate cannot be chosen */
        return false;
    }
}

/* Reads one answer, such as "B9600" or "RP:+20dBm", and returns its field or RADIO_FIELDS. */
static enum radio_field parse_answer(const char *text, int64_t *value)
{
    static const struct {
        const char *before, *after;
        enum radio_field field;
    } forms[] = {
        {"B", "", RADIO_UART_RATE}, {"C", "", RADIO_CHANNEL},    {"RC", "", RADIO_CHANNEL},
        {"FU", "", RADIO_MODE},     {"RP:", "dBm", RADIO_POWER},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(forms); i++) {
        if (!g_str_has_prefix(text, forms[i].before))
            continue;
        char *end;
        *value = g_ascii_strtoll(text + strlen(forms[i].before), &end, 10);
        if (g_ascii_strcasecmp(end, forms[i].after) == 0 && allows(forms[i].field, *value))
            return forms[i].field;
    }
    return RADIO_FIELDS;
}

/* Four answers, whose order and spelling differ between the manual and real modules. */
static bool parse(const struct radio_message *reply, struct radio_settings *settings)
{
    g_autofree char *text = g_strndup((const char *)reply->bytes, reply->size);
    g_auto(GStrv) answers = g_strsplit(text, "OK+", -1);
    if (strlen(text) != reply->size || g_strv_length(answers) != 5 || *g_strstrip(answers[0]))
        return false;
    *settings = (struct radio_settings){0};
    for (char **answer = answers + 1; *answer; answer++) {
        int64_t value;
        enum radio_field field = parse_answer(g_strstrip(*answer), &value);
        if (field == RADIO_FIELDS || settings->value[field] != 0)
            return false;
        settings->value[field] = value;
    }
    derive(settings);
    return true;
}

static struct radio_message command(enum radio_field field, int64_t value)
{
    struct radio_message message = {0};
    char *text = (char *)message.bytes;
    if (field == RADIO_CHANNEL)
        g_snprintf(text, sizeof message.bytes, "AT+C%03d", (int)value);
    else if (field == RADIO_MODE)
        g_snprintf(text, sizeof message.bytes, "AT+FU%d", (int)value);
    else if (field == RADIO_POWER)
        g_snprintf(text, sizeof message.bytes, "AT+P%d", 1 + ((int)value - LEAST_DBM) / STEP_DB);
    else if (field == RADIO_UART_RATE)
        g_snprintf(text, sizeof message.bytes, "AT+B%d", (int)value);
    message.size = strlen(text);
    return message;
}

static bool is_ok(const struct radio_message *sent, const struct radio_message *reply)
{
    g_autofree char *expected = g_strconcat("OK", (const char *)sent->bytes + strlen("AT"), NULL);
    return g_strstr_len((const char *)reply->bytes, (gssize)reply->size, expected) != NULL;
}

static bool apply(const struct radio_request *request, const struct radio_settings *present,
                  struct radio_settings *wanted, GError **error)
{
    *wanted = radio_request_over(request, request->wants_preset ? preset : *present);
    int64_t *value = wanted->value;
    if (request->is_given[RADIO_FREQUENCY]) {
        int64_t channel = channel_at(value[RADIO_FREQUENCY]);
        if (request->is_given[RADIO_CHANNEL] && channel != value[RADIO_CHANNEL])
            return fail_usage(error, "%s is channel %d, not %d; give only one of the two",
                              radio_value_text(RADIO_FREQUENCY, value[RADIO_FREQUENCY]).text,
                              (int)channel, (int)value[RADIO_CHANNEL]);
        value[RADIO_CHANNEL] = channel;
    }
    derive(wanted);

    int mode = (int)value[RADIO_MODE], most_baud = mode == FU4 ? 1200 : 4800;
    bool touches_rate = request->is_given[RADIO_MODE] || request->is_given[RADIO_UART_RATE];
    if (touches_rate && (mode == FU2 || mode == FU4) && value[RADIO_UART_RATE] > most_baud)
        return fail_usage(error, "mode FU%d takes at most %d baud, not %d; the stream needs FU3",
                          mode, most_baud, (int)value[RADIO_UART_RATE]);
    return true;
}

static void warn(const struct radio_settings *settings, GPtrArray *warnings)
{
    const int64_t *value = settings->value;
    int64_t boards_air_rate = air_rate_of(value[RADIO_MODE], PACKET_BAUD);
    if (value[RADIO_MODE] != FU3)
        g_ptr_array_add(warnings,
                        g_strdup_printf("mode FU%d %s; use FU3", (int)value[RADIO_MODE],
                                        value[RADIO_MODE] == FU1 ? "has less range"
                                                                 : "takes only short messages"));
    else if (value[RADIO_AIR_RATE] > boards_air_rate)
        g_ptr_array_add(
            warnings,
            g_strdup_printf("even there it cannot hear the board's module, because this UART "
                            "rate makes its air rate %d bit/s, not %d",
                            (int)value[RADIO_AIR_RATE], (int)boards_air_rate));
    if (value[RADIO_POWER] > EUROPE_DBM)
        g_ptr_array_add(warnings,
                        g_strdup_printf("%d dBm is over Europe's limit of 1 mW for continuous "
                                        "sending; only %d dBm is within it",
                                        (int)value[RADIO_POWER], LEAST_DBM));
    if (value[RADIO_CHANNEL] > LAST_FREE_CHANNEL)
        g_ptr_array_add(
            warnings,
            g_strdup_printf(
                "channel %d is outside Europe's licence-free band%s; use 1 to %d",
                (int)value[RADIO_CHANNEL],
                value[RADIO_CHANNEL] > LAST_RATED_CHANNEL ? " and the module's rated range" : "",
                LAST_FREE_CHANNEL));
}

const struct radio_module hc12_module = {
    .name = "HC-12",
    .set_up_pin = "SET",
    .needs = "An HC-12 needs SET at ground, its TXD on the adapter's RX, and its RXD on TX.",
    .uses_text = true,
    .keeps_baud = true,
    .choices =
        {
            [RADIO_CHANNEL] = "a whole number from 1 to 127",
            [RADIO_FREQUENCY] = "433.4 to 483.8 in steps of 0.4",
            [RADIO_MODE] = "FU1, FU2, FU3 or FU4",
            [RADIO_AIR_RATE] = "fixed by the mode and the UART rate",
            [RADIO_POWER] = "-1, 2, 5, 8, 11, 14, 17 or 20",
            [RADIO_UART_RATE] = RADIO_BAUD_CHOICES,
        },
    .allows = allows,
    .query = {"AT+RX", 5},
    .version_query = {"AT+V", 4},
    .longest_reply = sizeof "OK+B115200\r\nOK+RC001\r\nOK+RP:+20dBm\r\nOK+FU3\r\n" - 1,
    .parse = parse,
    .command = command,
    .is_ok = is_ok,
    .apply = apply,
    .warn = warn,
};
