#include "cli/command.h"

#include <stdio.h>
#include <string.h>

#include "base/number.h"
#include "base/options.h"
#include "base/text.h"
#include "cli/remedies.h"
#include "format/writer.h"
#include "os/outfile.h"

struct common_options common;

static gboolean option_rate(const char *name, const char *value, G_GNUC_UNUSED void *unused,
                            GError **error)
{
    return (number_parse(value, &common.source.rate_hz) && common.source.rate_hz > 0) ||
           fail_usage(error, "%s needs a number of hertz above 0, not \"%s\"", name, value);
}

static gboolean option_baud(const char *name, const char *value, G_GNUC_UNUSED void *unused,
                            GError **error)
{
    gint64 baud;
    if (!g_ascii_string_to_signed(value, 10, 1, G_MAXINT, &baud, NULL))
        return fail_usage(error, "%s needs a whole number such as 19200, not \"%s\"", name, value);
    common.source.baud = (int)baud;
    return true;
}

static gboolean option_duration(const char *name, const char *value, G_GNUC_UNUSED void *unused,
                                GError **error)
{
    g_autofree char *valid = g_utf8_make_valid(value, -1);
    return (duration_parse(valid, &common.source.duration_s) && common.source.duration_s > 0) ||
           fail_usage(error,
                      "%s needs a time above 0, such as 90, 20min, 1h30m or 1:30:00, not \"%s\"",
                      name, value);
}

static gboolean option_moment(const char *name, const char *value, G_GNUC_UNUSED void *unused,
                              GError **error)
{
    bool is_start = g_str_equal(name, "--start");
    return moment_parse(value, is_start ? &common.source.start : &common.source.end, error);
}

bool parse_units(const char *units, bool *in_counts, GError **error)
{
    *in_counts = units && g_str_equal(units, "counts");
    return !units || *in_counts || g_ascii_strcasecmp(units, "uV") == 0 ||
           fail_usage(error, "--units is uV or counts, not \"%s\"", units);
}

bool check_output(const char *in, const char *out, GError **error)
{
    if (g_str_equal(out, "-"))
        return !common.json ||
               fail_usage(error, "--json and \"-\" cannot share standard output; name a file");
    return !paths_are_one_file(in, out) ||
           fail(error, "%s: is the input too; choose another name for the output", out);
}

static const GOptionEntry input_options[] = {
    OPTION_TEXT("device", 0, &common.source.device, "radio (the default), thinkgear, p2 or text",
                "NAME"),
    OPTION_CALLBACK("baud", option_baud, "A port's speed (default: the device's own)", "N"),
    OPTION_CALLBACK("rate", option_rate, "The sample rate, if it is not the device's own", "HZ"),
    OPTION_TEXT("channel", 0, &common.source.channels,
                "Use only these channels, by name or number from 1", "A,B"),
    OPTION_TEXT("columns", 0, &common.source.columns,
                "What the columns of text hold, as in ms,Fp1:uV,skip,marker", "LIST"),
    OPTION_TEXT("lsl-markers", 0, &common.source.lsl_markers,
                "With a live input, also take this LSL stream's markers", "NAME"),
    G_OPTION_ENTRY_NULL,
};

static const GOptionEntry stretch_options[] = {
    OPTION_CALLBACK("start", option_moment, "Begin a file at 90, 1h30m, or the clock time 23:15",
                    "T"),
    OPTION_CALLBACK("end", option_moment, "End a file at such a time", "T"),
    OPTION_CALLBACK("duration", option_duration, "Stop after 90 seconds, 20min, 1h30m or 1:30:00",
                    "T"),
    G_OPTION_ENTRY_NULL,
};

/* NULL for a command with no input. */
static const GOptionEntry *stretch_options_of(const struct command *command)
{
    const GOptionEntry *duration = &stretch_options[G_N_ELEMENTS(stretch_options) - 2];
    return !command->takes_input ? NULL : command->is_live_only ? duration : stretch_options;
}

static gboolean wants_help, wants_version;

static const GOptionEntry general_options[] = {
    OPTION_FLAG("json", &common.json, "Print the result as one JSON object"),
    {"help", 'h', 0, G_OPTION_ARG_NONE, &wants_help, "Show this help", NULL},
    OPTION_FLAG("version", &wants_version, "Show the version"),
    G_OPTION_ENTRY_NULL,
};

static void print_options(const GOptionEntry *entry)
{
    for (; entry && entry->long_name; entry++) {
        char letter[] = {'-', entry->short_name, ',', '\0'};
        g_autofree char *form =
            g_strdup_printf("%3s --%s %s", entry->short_name ? letter : "", entry->long_name,
                            entry->arg_description ? entry->arg_description : "");
        printf("  %-22s  %s\n", form, entry->description);
    }
}

/* GOption's own help would depend on the locale. */
static void print_help(const struct command *command)
{
    printf("Usage: radioeeg %s [OPTION]... %s\n%s.\n\nOptions:\n", command->name, command->operands,
           command->summary);
    print_options(command->options);
    print_options(stretch_options_of(command));
    print_options(command->takes_input ? input_options : NULL);
    print_options(general_options);
    printf("\n%s", command->details);
}

bool command_run(const struct command *command, int argc, char **argv, GError **error)
{
    const GOptionEntry none[] = {G_OPTION_ENTRY_NULL};
    const GOptionEntry *tables[] = {general_options, command->options ? command->options : none,
                                    command->takes_input ? input_options : none,
                                    stretch_options_of(command), NULL};
    g_autoptr(GArray) notices = event_list_new();
    g_autoptr(GError) problem = NULL;
    if (!options_parse(tables, &argc, &argv, notices, &problem))
        return fail_usage(error, "%s; see \"radioeeg %s --help\"", problem->message, command->name);
    say_notices(notices);
    if (wants_help)
        print_help(command);
    else if (wants_version)
        puts("radioeeg " RADIOEEG_VERSION);
    if (wants_help || wants_version)
        return true;

    g_autofree char **operands = g_new0(char *, (size_t)argc + 1);
    int count = 0;
    for (int i = 1; i < argc; i++) {
        if (!g_str_equal(argv[i], "--"))
            operands[count++] = argv[i];
    }
    if (count < command->least_operands || count > command->most_operands)
        return fail_usage(error, "usage: radioeeg %s %s; see \"radioeeg %s --help\"", command->name,
                          command->operands, command->name);
    return command->run(operands, error);
}

void say(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_auto(GStrv) lines = g_strsplit(text, "\n  ", -1); /* a list */
    for (size_t i = 0; lines[i]; i++) {
        g_autofree char *line = text_to_one_line(lines[i]);
        fprintf(stderr, "%s%s\n", i ? "  " : "radioeeg: ", line);
    }
}

void say_event(const char *lead, const struct event *event)
{
    g_autofree char *text = cli_event_text(event);
    say("%s%s%s", lead, event->kind == EVENT_ALARM ? "ALARM: " : "", text);
}

void say_notices(GArray *notices)
{
    for (guint i = 0; i < notices->len; i++)
        say_event("", &g_array_index(notices, struct event, i));
    g_array_set_size(notices, 0);
}

void say_if_unused(bool is_given, const char *option, const char *reason)
{
    if (is_given)
        say("%s has no effect %s", option, reason);
}

void say_unused_by_outputs(const char *const *outputs, const char *units)
{
    bool has_csv = false, has_edf = false;
    for (; *outputs; outputs++) {
        has_csv |= path_is_csv(*outputs);
        has_edf |= !path_is_csv(*outputs);
    }
    say_if_unused(units && !has_csv, "--units",
                  "on EDF and BDF, which hold counts and their scale");
    has_edf |= common.source.capture_path != NULL;
    say_if_unused(common.source.subject && !has_edf, "--subject",
                  "on the contents of a CSV file, which has no place for it");
    say_if_unused(common.source.calibration && !has_edf && g_strcmp0(units, "counts") == 0,
                  "--calibration", "on counts");
}

struct json json_begin(void)
{
    struct json json = {.text = g_string_new("")};
    json_open(&json, NULL, '{');
    return json;
}

void json_print(struct json *json)
{
    json_close(json, '}');
    puts(json->text->str);
    g_string_free(json->text, TRUE);
}
