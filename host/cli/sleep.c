/* radioeeg sleep */
#include <stdio.h>

#include "cli/command.h"
#include "cli/input.h"
#include "report/sleep_file.h"
#include "sleep/description.h"
#include "sleep/reference.h"

static char *output, *compare;
static gboolean force;

static bool check_names(const char *in, const char *out, GError **error)
{
    if (compare && g_str_equal(compare, "-") && g_str_equal(in, "-"))
        return fail_usage(error, "IN and --compare cannot share standard input; name a file");
    return !out ||
           (check_output(in, out, error) && (!compare || check_output(compare, out, error)) &&
            (g_str_equal(out, "-") || sleep_file_check_path(out, force, error)));
}

static bool take(void *stager, const struct block *block, G_GNUC_UNUSED GError **error)
{
    sleep_stager_add(stager, block);
    return true;
}

static bool report(const struct sleep_result *result, const struct stage_list *reference,
                   const char *out, GError **error)
{
    if (out && !sleep_file_save(result, reference, out, force, error))
        return false;
    if (common.json) {
        struct json json = json_begin();
        json_string(&json, "file", out);
        sleep_put_json(result, reference, &json);
        json_print(&json);
        return true;
    }
    bool is_piped = g_strcmp0(out, "-") == 0;
    if (!is_piped)
        say("wrote %s", out);
    g_autofree char *text = sleep_describe(result, reference);
    fputs(text, is_piped ? stderr : stdout);
    return true;
}

static bool stage(struct source *source, const char *in, const char *out, GError **error)
{
    const struct stream_info *info = source_info(source);
    struct sleep_stager *stager = sleep_stager_new(info, in, error);
    g_autoptr(GArray) notices = event_list_new();
    struct stage_list reference = {0};
    const struct sleep_result *result = NULL;
    if (stager &&
        (!compare || sleep_reference_read(&reference, compare, info->start_us, notices, error)) &&
        input_read_all(source, in, take, stager, error))
        result = sleep_stager_finish(stager, error);
    if (result) {
        say("staged channel \"%s\"%s", result->info.channels->label,
            info->channel_count > 1 ? "; --channel chooses another" : "");
        sleep_add_notices(result, notices);
    }
    for (guint i = 0; i < notices->len; i++)
        say("%s", g_array_index(notices, struct event, i).text);
    bool ok = result && report(result, compare ? &reference : NULL, out, error);
    g_free(reference.epochs);
    sleep_stager_free(stager);
    return ok;
}

static bool run(char **operands, GError **error)
{
    const char *in = operands[0], *out = output || common.json ? output : "-";
    if (!check_names(in, out, error))
        return false;
    struct source *source = source_open(in, &common.source, error);
    if (!source)
        return false;
    bool ok = stage(source, in, out, error);
    source_close(source);
    return ok;
}

const struct command sleep_command = {
    .name = "sleep",
    .operands = "IN",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "Score sleep stages from one EEG channel",
    .details = "Each 30 s gets W, N1, N2, N3 or R and a confidence, or ? if it is unusable.\n"
               "The ending of OUT chooses the format: .csv, .edf for EDF+ annotations, or .pdf,\n"
               ".png or .svg for a page. Without -o, CSV goes to standard output and the\n"
               "summary to standard error. Without --channel, the likeliest EEG is taken.\n"
               "STAGES is a table of start_s,stage or a hypnogram in EDF+.\n\n"
               "Examples:\n"
               "  radioeeg sleep night.edf -o night.pdf\n"
               "  radioeeg sleep night.edf --channel C4 -o stages.csv\n"
               "  radioeeg sleep night.edf --compare expert.csv --json\n",
    .options =
        (const GOptionEntry[]){
            OPTION_TEXT("output", 'o', &output, "Write the stages to this file", "OUT"),
            OPTION_TEXT("compare", 0, &compare, "Measure the agreement with these stages",
                        "STAGES"),
            OPTION_FORCE(&force),
            G_OPTION_ENTRY_NULL,
        },
    .takes_input = true,
    .run = run,
};
