/* radioeeg sleep */
#include <stdio.h>

#include "cli/command.h"
#include "cli/input.h"
#include "report/sleep_file.h"
#include "sleep/description.h"
#include "sleep/reference.h"

static char **outputs, *compare;
static gboolean force;

static bool check_names(const char *in, const char *const *outs, GError **error)
{
    if (compare && g_str_equal(compare, "-") && g_str_equal(in, "-"))
        return fail_usage(error, "IN and --compare cannot share standard input; name a file");
    for (; *outs; outs++) {
        if (g_strv_contains(outs + 1, *outs))
            return fail_usage(error, "%s: is named twice; give each output a name of its own",
                              *outs);
        if (!check_output(in, *outs, error) || (compare && !check_output(compare, *outs, error)) ||
            (!g_str_equal(*outs, "-") && !sleep_file_check_path(*outs, force, error)))
            return false;
    }
    return true;
}

static bool take(void *stager, const struct block *block, G_GNUC_UNUSED GError **error)
{
    sleep_stager_add(stager, block);
    return true;
}

static bool report(const struct sleep_result *result, const struct stage_list *reference,
                   const char *const *outs, GError **error)
{
    for (const char *const *out = outs; *out; out++) {
        if (!sleep_file_save(result, reference, *out, force, error))
            return false;
        if (!common.json && !g_str_equal(*out, "-"))
            say("wrote %s", *out);
    }
    if (common.json) {
        struct json json = json_begin();
        json_string(&json, "file", outs[0]);
        sleep_put_json(result, reference, &json);
        json_print(&json);
        return true;
    }
    g_autofree char *text = sleep_describe(result, reference);
    fputs(text, g_strv_contains(outs, "-") ? stderr : stdout);
    return true;
}

static bool stage(struct source *source, const char *in, const char *const *outs, GError **error)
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
    say_notices(notices);
    bool ok = result && report(result, compare ? &reference : NULL, outs, error);
    g_free(reference.epochs);
    sleep_stager_free(stager);
    return ok;
}

static bool run(char **operands, GError **error)
{
    const char *in = operands[0];
    const char *const usual[] = {common.json ? NULL : "-", NULL};
    const char *const *outs = outputs ? (const char *const *)outputs : usual;
    if (!check_names(in, outs, error))
        return false;
    struct source *source = source_open(in, &common.source, error);
    if (!source)
        return false;
    bool ok = stage(source, in, outs, error);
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
            {"output", 'o', 0, G_OPTION_ARG_FILENAME_ARRAY, &outputs,
             "Write the stages to this file; repeatable", "OUT"},
            OPTION_TEXT("compare", 0, &compare, "Measure the agreement with these stages",
                        "STAGES"),
            OPTION_FORCE(&force),
            G_OPTION_ENTRY_NULL,
        },
    .takes_input = true,
    .run = run,
};
