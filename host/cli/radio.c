/* radioeeg radio */
#include <stdio.h>

#include "cli/command.h"
#include "radio/hmtrp.h"

static char *given[HMTRP_FIELDS], *given_baud;
static gboolean preset;

static void print_json(const struct radio_outcome *outcome, GStrv warnings)
{
    struct json json = json_begin();
    json_string(&json, "module", "HM-TRP");
    json_integer(&json, "answers_at_baud", outcome->baud);
    radio_settings_put_json(&outcome->after, &json);
    json_open(&json, "before", '{');
    radio_settings_put_json(&outcome->before, &json);
    json_close(&json, '}');
    json_open(&json, "warnings", '[');
    for (size_t i = 0; warnings[i]; i++)
        json_string(&json, NULL, warnings[i]);
    json_close(&json, ']');
    json_print(&json);
}

static void print_table(const struct radio_outcome *outcome)
{
    printf("%-10s HM-TRP, answering at %d baud\n", "module", outcome->baud);
    for (enum hmtrp_field field = 0; field < HMTRP_FIELDS; field++) {
        g_autofree char *is = radio_value_text(field, outcome->after.value[field]);
        g_autofree char *was = radio_value_text(field, outcome->before.value[field]);
        if (g_str_equal(is, was))
            printf("%-10s %s\n", radio_field_name(field), is);
        else
            printf("%-10s %-14s (was %s)\n", radio_field_name(field), is, was);
    }
    fflush(stdout);
}

static void report(const struct radio_outcome *outcome)
{
    g_auto(GStrv) warnings = radio_settings_warnings(&outcome->after);
    if (common.json)
        print_json(outcome, warnings);
    else
        print_table(outcome);
    if (memcmp(&outcome->before, &outcome->after, sizeof outcome->after) != 0)
        say("written and read back; set the other module alike, and release CONFIG on both");
    if (outcome->after.value[HMTRP_UART_RATE] != (uint32_t)outcome->baud)
        say("the module does not use its stored UART rate yet; switch it off and on");
    for (size_t i = 0; warnings[i]; i++)
        say("warning: %s", warnings[i]);
    if (warnings[0] && !preset)
        say("--preset makes the module suit the stream");
}

static bool run(char **operands, GError **error)
{
    struct radio_request request = {.wants_preset = preset}, present = {0};
    for (enum hmtrp_field field = 0; field < HMTRP_FIELDS; field++) {
        if (given[field] && !radio_request_set(&request, field, given[field], error))
            return false;
    }
    if (given_baud && !radio_request_set(&present, HMTRP_UART_RATE, given_baud, error))
        return false;

    struct radio_outcome outcome;
    int baud = (int)present.settings.value[HMTRP_UART_RATE];
    if (!radio_module_configure(operands[0], baud, &request, &outcome, error))
        return false;
    report(&outcome);
    return true;
}

const struct command radio_command = {
    .name = "radio",
    .operands = "PORT",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "Read or change the settings of an HM-TRP radio module",
    .details = "Only the HM-TRP's protocol is known; set an original HM-TR with HopeRF's program.\n"
               "Hold the module's CONFIG pin low. It is read first, and gets no setting unless\n"
               "its reply is recognised. What is written is read back. A factory-set module\n"
               "cannot carry the stream. Tested only against a simulated module.\n\n"
               "Examples:\n"
               "  radioeeg radio /dev/ttyUSB0\n"
               "  radioeeg radio /dev/ttyUSB0 --preset\n"
               "  radioeeg radio /dev/ttyUSB0 --frequency 434.4 --power 5\n",
    .options =
        (const GOptionEntry[]){
            OPTION_FLAG("preset", &preset, "Suit the stream; settings given beside it win"),
            OPTION_TEXT("frequency", 0, &given[HMTRP_FREQUENCY],
                        "The carrier: 414 to 454 on the 433 model", "MHZ"),
            OPTION_TEXT("power", 0, &given[HMTRP_POWER], "1, 2, 5, 8, 11, 14, 17 or 20", "DBM"),
            OPTION_TEXT("deviation", 0, &given[HMTRP_DEVIATION], "10 to 160", "KHZ"),
            OPTION_TEXT("bandwidth", 0, &given[HMTRP_BANDWIDTH], "The receiver's: 30 to 620",
                        "KHZ"),
            OPTION_TEXT("air-rate", 0, &given[HMTRP_AIR_RATE],
                        "Bits a second on air: 1200 to 115200", "N"),
            OPTION_TEXT("uart-rate", 0, &given[HMTRP_UART_RATE],
                        "The module's new baud rate: 1200 to 115200", "N"),
            OPTION_TEXT("baud", 0, &given_baud, "Its present baud rate (default: try each)", "N"),
            G_OPTION_ENTRY_NULL,
        },
    .run = run,
};
