/* radioeeg blinks */
#include "base/number.h"
#include "cli/command.h"
#include "cli/input.h"
#include "eyes/blink_list.h"
#include "eyes/forehead_channel.h"
#include "format/writer.h"
#include "os/outfile.h"

static char *output;
static double threshold_uv;
static gboolean force;

struct run {
    const char *name;
    struct source *source;
    const struct channel *channel;
    size_t index;
    struct outfile *table; /* NULL when only the summary is wanted */
    struct blink_list blinks;
};

static gboolean option_threshold(const char *name, const char *value, G_GNUC_UNUSED void *unused,
                                 GError **error)
{
    return (number_parse(value, &threshold_uv) && threshold_uv > 0) ||
           fail_usage(error, "%s needs microvolts above 0, such as 50, not \"%s\"", name, value);
}

static bool is_voltage(const struct run *run)
{
    return channel_microvolts_per_unit(run->channel) > 0;
}

static bool open_table(struct run *run, GError **error)
{
    bool is_stdout = !output || g_str_equal(output, "-");
    say_if_unused(force && is_stdout, "--force", "when no file is written");
    if (!output && common.json)
        return true;
    if (output && !check_output(run->name, output, error))
        return false;
    if (output && !path_is_csv(output))
        return fail_usage(error, "%s: blinks are written as CSV; end the name in .csv", output);
    return (run->table = outfile_open(is_stdout ? "-" : output, force, error)) != NULL;
}

static bool choose_channel(struct run *run, GError **error)
{
    const struct stream_info *info = source_info(run->source);
    if (!forehead_channel(info, &run->index))
        return fail(error, "%s: has no waveform; blinks are found in raw samples of the forehead",
                    run->name);
    const struct channel *channel = run->channel = &info->channels[run->index];
    if (!channel_carries_blinks(channel))
        return fail(error, "%s: the filters of \"%s\" (%s) remove blinks; choose another channel",
                    run->name, channel->label, channel->prefilter);
    if (threshold_uv > 0 && !is_voltage(run) && *channel->unit)
        return fail(error, "%s: \"%s\" is in %s, and --threshold needs a voltage; leave it out",
                    run->name, channel->label, channel->unit);
    if (info->channel_count > 1)
        say("looking for blinks in \"%s\"; --channel chooses another", channel->label);
    if (!is_voltage(run))
        say("\"%s\" is not known to be a voltage, so amplitudes%s are in its own unit",
            channel->label, threshold_uv > 0 ? " and --threshold" : "");
    return true;
}

/* Rows from a port are kept as they come; those from a file, only when all are there. */
static bool put(struct run *run, const char *text, GError **error)
{
    return !run->table || (outfile_append(run->table, text, strlen(text), error) &&
                           (!source_is_live(run->source) || outfile_keep(run->table, error)));
}

static void say_doubt(struct run *run)
{
    g_autoptr(GArray) doubts = event_list_new();
    blink_list_take_doubt(&run->blinks, run->name, doubts);
    say_notices(doubts);
}

static bool take(void *data, const struct block *block, GError **error)
{
    struct run *run = data;
    blink_list_add(&run->blinks, block);
    if (source_is_live(run->source) && blink_list_can_judge_signal(&run->blinks))
        say_doubt(run);
    for (guint i = 0; i < run->blinks.latest->len; i++) {
        const struct blink *blink = &g_array_index(run->blinks.latest, struct blink, i);
        g_autofree char *row =
            g_strdup_printf("%s,%s\n", number_short(blink->time_s, 3).text,
                            number_short(blink->amplitude, blink->amplitude >= 10 ? 1 : 9).text);
        if (!put(run, row, error))
            return false;
    }
    return true;
}

static void print_summary(const struct run *run)
{
    struct blink_statistics blinks = blink_list_statistics(&run->blinks);
    if (!common.json) {
        say("%" G_GINT64_FORMAT " blink%s in %s of signal, %s a minute", blinks.count,
            blinks.count == 1 ? "" : "s", number_as_clock(blinks.signal_s).text,
            number_short(blinks.per_minute, 1).text);
        return;
    }
    struct json json = json_begin();
    json_string(&json, "channel", run->channel->label);
    json_string(&json, "unit", is_voltage(run) ? "uV" : run->channel->unit);
    json_number(&json, "duration_s", blinks.duration_s);
    json_number(&json, "signal_s", blinks.signal_s);
    json_number(&json, "threshold_uV", threshold_uv > 0 ? threshold_uv : NAN);
    json_integer(&json, "blinks", blinks.count);
    json_number(&json, "blinks_per_minute", blinks.per_minute);
    json_number(&json, "mean_amplitude", blinks.mean_amplitude);
    json_print(&json);
}

static bool detect(struct run *run, GError **error)
{
    blink_list_init(&run->blinks, source_info(run->source), run->index, threshold_uv);
    return put(run, "time_s,amplitude_uV\n", error) &&
           input_read_all(run->source, run->name, take, run, error) &&
           (run->blinks.good_samples > 0 ||
            fail(error, "%s: \"%s\" gave no samples; check the device and the channel", run->name,
                 run->channel->label)) &&
           (!run->table || outfile_finish(run->table, error));
}

static bool run_command(char **operands, GError **error)
{
    struct run run = {.name = operands[0]};
    bool ok = open_table(&run, error) &&
              (run.source = input_open(run.name, &common.source, error)) &&
              choose_channel(&run, error) && detect(&run, error);
    if (ok) {
        say_doubt(&run);
        print_summary(&run);
    }
    blink_list_clear(&run.blinks);
    source_close(run.source);
    outfile_free(run.table);
    return ok;
}

const struct command blinks_command = {
    .name = "blinks",
    .operands = "IN",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "List the blinks in a forehead channel",
    .details = "Each row gives the time of a blink's peak and its height, within 0.3 s of the\n"
               "peak. The detector adapts to the person and to the polarity of the electrodes.\n"
               "The channel is Fp1 or the like, or else the first.\n\n"
               "Examples:\n"
               "  radioeeg blinks /dev/ttyUSB0\n"
               "  radioeeg blinks /dev/rfcomm0 --device thinkgear --threshold 50\n"
               "  radioeeg blinks rest.edf --channel Fp2 -o blinks.csv --json\n",
    .options =
        (const GOptionEntry[]){
            OPTION_TEXT("output", 'o', &output, "Write the CSV here", "FILE"),
            OPTION_CALLBACK("threshold", option_threshold,
                            "A fixed least height; the published method uses 50", "UV"),
            OPTION_FORCE(&force),
            G_OPTION_ENTRY_NULL,
        },
    .takes_input = true,
    .run = run_command,
};
