/* radioeeg radio */
#include <stdio.h>

#include "cli/command.h"
#include "os/port.h"
#include "radio/setup.h"

static char *given[RADIO_FIELDS], *given_baud, *given_module;
static gboolean preset;

static void put_settings(const struct radio_module *module, const struct radio_settings *settings,
                         struct json *json)
{
    for (enum radio_field field = 0; field < RADIO_FIELDS; field++) {
        if (module->choices[field])
            radio_value_put_json(field, settings->value[field], json);
    }
}

static void print_json(const struct radio_outcome *outcome, GStrv warnings)
{
    struct json json = json_begin();
    json_string(&json, "module", outcome->module->name);
    json_integer(&json, "answers_at_baud", outcome->baud);
    if (outcome->module->version_query.size > 0)
        json_string(&json, "firmware", *outcome->version ? outcome->version : NULL);
    put_settings(outcome->module, &outcome->after, &json);
    json_open(&json, "before", '{');
    put_settings(outcome->module, &outcome->before, &json);
    json_close(&json, '}');
    json_open(&json, "warnings", '[');
    for (size_t i = 0; warnings[i]; i++)
        json_string(&json, NULL, warnings[i]);
    json_close(&json, ']');
    json_print(&json);
}

static void print_table(const struct radio_outcome *outcome)
{
    printf("%-10s %s, answering at %d baud\n", "module", outcome->module->name, outcome->baud);
    if (*outcome->version)
        printf("%-10s %s\n", "firmware", outcome->version);
    for (enum radio_field field = 0; field < RADIO_FIELDS; field++) {
        if (!outcome->module->choices[field])
            continue;
        struct number_text is = radio_value_text(field, outcome->after.value[field]);
        struct number_text was = radio_value_text(field, outcome->before.value[field]);
        if (g_str_equal(is.text, was.text))
            printf("%-10s %s\n", radio_field_name(field), is.text);
        else
            printf("%-10s %-14s (was %s)\n", radio_field_name(field), is.text, was.text);
    }
    fflush(stdout);
}

static void report(const struct radio_outcome *outcome)
{
    const struct radio_module *module = outcome->module;
    g_auto(GStrv) warnings = radio_settings_warnings(module, &outcome->after);
    if (common.json)
        print_json(outcome, warnings);
    else
        print_table(outcome);
    if (memcmp(&outcome->before, &outcome->after, sizeof outcome->after) != 0)
        say("written and read back; set the other module alike, and release %s on both",
            module->set_up_pin);
    if (outcome->after.value[RADIO_UART_RATE] != outcome->baud && !module->keeps_baud)
        say("the module does not use its stored UART rate yet; switch it off and on");
    for (size_t i = 0; warnings[i]; i++)
        say("warning: %s", warnings[i]);
    if (warnings[0] && !preset)
        say("--preset makes the module suit the stream");
}

static bool read_search(struct radio_search *search, GError **error)
{
    int64_t baud = 0;
    if (given_baud &&
        !(radio_value_parse(RADIO_UART_RATE, given_baud, &baud) && radio_baud_is_usual(baud)))
        return fail_usage(error, "--baud is " RADIO_BAUD_CHOICES ", not \"%s\"", given_baud);
    *search = (struct radio_search){given_module ? radio_module_named(given_module, error) : NULL,
                                    (int)baud};
    return search->module || !given_module;
}

static bool run(char **operands, GError **error)
{
    struct radio_search search = {0};
    if (!read_search(&search, error))
        return false;
    struct radio_request request = {.wants_preset = preset};
    for (enum radio_field field = 0; field < RADIO_FIELDS; field++) {
        if (given[field] && !radio_request_set(&request, search.module, field, given[field], error))
            return false;
    }

    g_autofree char *port = operands[0] ? g_strdup(operands[0]) : port_choose(error);
    struct radio_outcome outcome;
    if (!port || !radio_set_up(port, search, &request, &outcome, error))
        return false;
    report(&outcome);
    return true;
}

const struct command radio_command = {
    .name = "radio",
    .operands = "[PORT]",
    .most_operands = 1,
    .summary = "Read or change the settings of an HC-12 or HM-TRP radio module",
    .details =
        "Hold an HC-12's SET pin low, or an HM-TRP's CONFIG pin. The module is read first,\n"
        "and gets no setting unless its reply is recognised. What is written is read back.\n"
        "A factory-set module cannot carry the stream, so give both modules --preset. An\n"
        "HC-12 then sends 0.8 mW at 434.2 MHz, within Europe's limit for continuous sending.\n\n"
        "With no PORT, the only one present is used.\n"
        "Set an original HM-TR with HopeRF's program. Tested only against simulated modules.\n\n"
        "Examples:\n"
        "  radioeeg radio /dev/ttyUSB0\n"
        "  radioeeg radio /dev/ttyUSB0 --preset\n"
        "  radioeeg radio /dev/ttyUSB0 --preset --channel 4\n"
        "  radioeeg radio /dev/ttyUSB0 --frequency 434.6 --power 5\n",
    .options =
        (const GOptionEntry[]){
            OPTION_FLAG("preset", &preset, "Suit the stream; settings given beside it win"),
            OPTION_TEXT("frequency", 0, &given[RADIO_FREQUENCY],
                        "The carrier; on an HC-12, 433.4 and up in steps of 0.4", "MHZ"),
            OPTION_TEXT("power", 0, &given[RADIO_POWER],
                        "-1 (HC-12) or 1 (HM-TRP), 2, 5, 8, 11, 14, 17 or 20", "DBM"),
            OPTION_TEXT("uart-rate", 0, &given[RADIO_UART_RATE],
                        "The module's new baud rate: 1200 to 115200", "N"),
            OPTION_TEXT("channel", 0, &given[RADIO_CHANNEL], "HC-12: 1 to 127; in Europe, 1 to 4",
                        "N"),
            OPTION_TEXT("mode", 0, &given[RADIO_MODE], "HC-12: FU1 to FU4; the stream needs FU3",
                        "MODE"),
            OPTION_TEXT("deviation", 0, &given[RADIO_DEVIATION], "HM-TRP: 10 to 160", "KHZ"),
            OPTION_TEXT("bandwidth", 0, &given[RADIO_BANDWIDTH],
                        "HM-TRP: the receiver's, 30 to 620", "KHZ"),
            OPTION_TEXT("air-rate", 0, &given[RADIO_AIR_RATE],
                        "HM-TRP: bits a second on air, 1200 to 115200", "N"),
            OPTION_TEXT("module", 0, &given_module, "hc-12 or hm-trp (default: try each)", "NAME"),
            OPTION_TEXT("baud", 0, &given_baud, "Its present baud rate (default: try each)", "N"),
            G_OPTION_ENTRY_NULL,
        },
    .run = run,
};
