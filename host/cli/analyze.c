/* radioeeg analyze */
#include <stdio.h>

#include "cli/command.h"
#include "cli/input.h"
#include "format/writer.h"
#include "report/analysis_page.h"
#include "report/page.h"

static char **outputs, *bands;
static double epoch_s = NAN;
static gboolean nonlinear, keep_bad, force;

struct run {
    struct analysis_options options;
    struct outfile *page;
    bool table_is_stdout;
    struct analysis *analysis;
    struct report report;
};

static bool open_output(struct run *run, const char *in, const char *path, GError **error)
{
    bool is_stdout = g_str_equal(path, "-");
    struct outfile **file = path_is_page(path) ? &run->page : &run->options.table;
    if (*file || (!path_is_page(path) && !path_is_csv(path)))
        return fail_usage(
            error, "%s: name one page (.pdf, .png or .svg), one table (.csv or -), or one of each",
            path);
    if (!check_output(in, path, error))
        return false;
    run->table_is_stdout |= is_stdout;
    return (*file = outfile_open(path, force, error)) != NULL;
}

static bool prepare(struct run *run, const char *in, GError **error)
{
    run->options.epoch_s = isnan(epoch_s) ? USUAL_EPOCH_S : epoch_s;
    run->options.has_nonlinear = nonlinear;
    run->options.keeps_bad = keep_bad;
    if (!bands_parse(run->options.bands, bands, error))
        return false;
    for (size_t i = 0; outputs && outputs[i]; i++) {
        if (!open_output(run, in, outputs[i], error))
            return false;
    }
    bool wants_epochs = nonlinear || !isnan(epoch_s);
    if (!outputs && !common.json && wants_epochs && !open_output(run, in, "-", error))
        return false;
    say_if_unused(!isnan(epoch_s) && !run->options.table && !nonlinear, "--epoch",
                  "without a table; add -o epochs.csv");
    say_if_unused(force && !run->page && (!run->options.table || run->table_is_stdout), "--force",
                  "when no file is written");
    return true;
}

static bool take(void *data, const struct block *block, GError **error)
{
    struct run *run = data;
    return analysis_add(run->analysis, block, error) &&
           (!run->page || report_add(&run->report, block, error));
}

static void print_result(const struct run *run)
{
    if (common.json) {
        struct json json = json_begin();
        analysis_put_json(run->analysis, &json);
        json_print(&json);
        return;
    }
    g_autofree char *method = analysis_describe_method(run->analysis),
                    *text = analysis_describe(run->analysis);
    say("%s", method);
    if (!run->table_is_stdout)
        fputs(text, stdout);
    for (size_t i = 0; run->table_is_stdout && i < run->analysis->channel_count; i++) {
        const struct analysed_channel *channel = &run->analysis->channels[i];
        if (channel->left_out_s > 0)
            say("\"%s\": left out " LEFT_OUT_TEXT, channel->about->label,
                number_short(channel->left_out_s, 1).text);
    }
}

static bool analyse(struct run *run, struct source *source, const char *in, GError **error)
{
    run->analysis = analysis_new(source_info(source), in, &run->options, error);
    return run->analysis && (!run->page || report_init(&run->report, run->analysis, error)) &&
           input_read_all(source, in, take, run, error) && analysis_finish(run->analysis, error) &&
           (!run->options.table || outfile_finish(run->options.table, error)) &&
           (!run->page || report_save(&run->report, run->page, error));
}

static bool run_command(char **operands, GError **error)
{
    struct run run = {0};
    struct source *source = NULL;
    bool ok = prepare(&run, operands[0], error) &&
              (source = input_open(operands[0], &common.source, error)) &&
              analyse(&run, source, operands[0], error);
    if (ok)
        print_result(&run);
    report_clear(&run.report);
    analysis_free(run.analysis);
    source_close(source);
    outfile_free(run.page);
    outfile_free(run.options.table);
    return ok;
}

const struct command analyze_command = {
    .name = "analyze",
    .operands = "IN",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "Measure band powers, signal quality and chaos, or draw a report",
    .details =
        "The result is for the whole input. A table has a row for each epoch and channel; with\n"
        "--epoch or --nonlinear and no -o, it goes to standard output.\n\n"
        "Examples:\n"
        "  radioeeg analyze night.edf\n"
        "  radioeeg analyze night.edf -o report.pdf\n"
        "  radioeeg analyze night.edf --channel 1 --nonlinear -o epochs.csv\n"
        "  radioeeg analyze night.edf --epoch 10 --bands alpha=8-12,beta=12-30\n",
    .options =
        (const GOptionEntry[]){
            {"output", 'o', 0, G_OPTION_ARG_FILENAME_ARRAY, &outputs,
             "A page (.pdf, .png, .svg) or a table (.csv, -); repeatable", "FILE"},
            OPTION_NUMBER("epoch", &epoch_s, "The length of an epoch (default: 30)", "S"),
            OPTION_TEXT("bands", 0, &bands, "Other edges: alpha=8-12, or all six: 1,4,8,12,30,40",
                        "EDGES"),
            OPTION_FLAG("nonlinear", &nonlinear, "Add Hurst exponent, dimensions and entropies"),
            OPTION_FLAG("keep-bad", &keep_bad,
                        "Measure railed seconds and those with bad contact too"),
            OPTION_FORCE(&force),
            G_OPTION_ENTRY_NULL,
        },
    .takes_input = true,
    .run = run_command,
};
