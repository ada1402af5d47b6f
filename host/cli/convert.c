/* radioeeg convert */
#include "analysis/stream_filter.h"
#include "analysis/summary.h"
#include "cli/command.h"
#include "cli/input.h"
#include "format/writer.h"

static char *output, *units, *notch, *band;
static gboolean force, anonymize;

struct conversion {
    const struct stream_info *info;
    struct stream_info anonymous;
    struct stream_filter *filter; /* or NULL */
    struct writer *writer;
    struct writer_report written;
    struct summary summary;
    int64_t clipped;
};

static bool start_filter(struct conversion *conversion, const struct filter_choice *choice,
                         const char *in, const char *out, GError **error)
{
    if (filter_choice_is_empty(choice))
        return true;
    g_autoptr(GArray) notices = event_list_new();
    int count_bits = writer_count_bits(out, conversion->info);
    conversion->filter =
        stream_filter_new(conversion->info, in, choice, count_bits, notices, error);
    if (!conversion->filter)
        return false;
    conversion->info = stream_filter_info(conversion->filter);
    say_notices(notices);
    return true;
}

/* Asked again with each block, as a stream learns its rate on the way. */
static const struct stream_info *info_to_write(struct conversion *conversion)
{
    if (!anonymize)
        return conversion->info;
    conversion->anonymous = stream_anonymized(conversion->info, common.source.subject != NULL);
    return &conversion->anonymous;
}

static void say_what_identifies(const struct conversion *conversion)
{
    const char *out = conversion->written.path;
    if (writer_count_bits(out, conversion->info) > 0 && !anonymize && common.source.subject &&
        identity_describes_patient(&conversion->info->identity))
        say("%s: --subject replaces only the name; --anonymize removes the patient's other details",
            out);
    if (anonymize && conversion->summary.markers > 0)
        say("%s: the markers' texts are kept as they are; check them for names and dates", out);
}

static bool take(void *data, const struct block *block, GError **error)
{
    struct conversion *conversion = data;
    summary_add(&conversion->summary, conversion->info, block, NULL);
    struct block result =
        conversion->filter ? stream_filter_run(conversion->filter, block) : *block;
    info_to_write(conversion);
    return conversion->writer->write(conversion->writer, &result, error);
}

static bool finish(struct conversion *conversion, GError **error)
{
    g_autoptr(GArray) notices = event_list_new();
    if (conversion->filter)
        conversion->clipped = stream_filter_finish(conversion->filter, notices);
    say_notices(notices);
    if (!conversion->writer->finish(conversion->writer, error))
        return false;
    say_notices(conversion->written.notices);
    say_what_identifies(conversion);
    return true;
}

static void report(struct conversion *conversion)
{
    const char *out = conversion->written.path;
    if (common.json) {
        struct json json = json_begin();
        json_string(&json, "file", out);
        summary_put_json(&conversion->summary, info_to_write(conversion), &json);
        if (conversion->filter)
            json_integer(&json, "clipped_values", conversion->clipped);
        json_print(&json);
    } else {
        g_autofree char *summary = summary_describe(&conversion->summary);
        say("wrote %s: %s", g_str_equal(out, "-") ? "standard output" : out, summary);
    }
}

static bool run(char **operands, GError **error)
{
    const char *in = operands[0], *out = operands[1] ? operands[1] : output;
    if (!operands[1] == !output)
        return fail_usage(error, "usage: radioeeg convert IN OUT, or IN -o OUT; name one output");
    struct writer_options options = {.force = force, .force_changed_name = force, .input = in};
    struct filter_choice choice;
    if (!parse_units(units, &options.in_counts, error) ||
        !filter_choice_parse(&choice, notch, band, error) || !check_output(in, out, error))
        return false;

    say_unused_by_outputs((const char *[]){out, NULL}, units);
    struct source *source = input_open(in, &common.source, error);
    if (!source)
        return false;
    say_if_unused(anonymize && writer_count_bits(out, source_info(source)) == 0, "--anonymize",
                  "on a CSV file, which holds no name or date");
    options.is_live = source_is_live(source);
    struct conversion conversion = {.info = source_info(source)};
    options.report = &conversion.written;
    if (start_filter(&conversion, &choice, in, out, error))
        conversion.writer = writer_open(out, info_to_write(&conversion), &options, error);
    if (conversion.writer)
        say_notices(conversion.written.notices);
    bool ok = conversion.writer && input_read_all(source, in, take, &conversion, error) &&
              finish(&conversion, error);
    if (ok)
        report(&conversion);
    writer_free(conversion.writer);
    writer_report_clear(&conversion.written);
    stream_filter_free(conversion.filter);
    source_close(source);
    return ok;
}

const struct command convert_command = {
    .name = "convert",
    .operands = "IN OUT",
    .least_operands = 1,
    .most_operands = 2,
    .summary = "Turn a capture or a recording into EDF+, BDF+ or CSV",
    .details = "The kind of IN is found from its content. The ending of OUT chooses the format:\n"
               ".edf, .bdf or .csv; - is CSV on standard output.\n"
               "The filters are causal: they delay and reshape waves, as an amplifier's do.\n"
               "--anonymize empties the header's patient and recording fields, and removes the\n"
               "date and time of the start; --subject then gives a pseudonym. Markers are kept.\n\n"
               "Examples:\n"
               "  radioeeg convert night.cap night.edf\n"
               "  radioeeg convert night.edf named.edf --electrodes Fpz-M1,Chin\n"
               "  radioeeg convert night.edf night.csv --channel 1\n"
               "  radioeeg convert night.edf clean.edf --notch 50 --band 0.5-35\n"
               "  radioeeg convert night.edf shared.edf --anonymize --subject P07\n"
               "  radioeeg convert night.edf - --units counts | head\n",
    .options =
        (const GOptionEntry[]){
            OPTION_TEXT("output", 'o', &output, "Another way to name OUT", "OUT"),
            OPTION_TEXT("units", 0, &units, "CSV values in uV (the default) or counts", "UNITS"),
            OPTION_TEXT("notch", 0, &notch, "Remove mains hum at 50 or 60 Hz", "HZ"),
            OPTION_TEXT("band", 0, &band, "Keep only this band, in Hz; 0-HI is a low-pass",
                        "LO-HI"),
            OPTION_FLAG("anonymize", &anonymize, "Leave out who was recorded, by whom and when"),
            OPTIONS_DESCRIBING_A_RECORDING,
            OPTION_FORCE(&force),
            G_OPTION_ENTRY_NULL,
        },
    .takes_input = true,
    .run = run,
};
