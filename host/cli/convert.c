/* radioeeg convert */
#include "analysis/conversion.h"
#include "cli/command.h"
#include "cli/input.h"

static char *output, *units, *notch, *band;
static gboolean force, anonymize;

static void say_what_identifies(const struct conversion *conversion)
{
    const char *out = conversion->written.path;
    if (common.source.subject && conversion_keeps_patient_details(conversion))
        say("%s: --subject replaces only the name; --anonymize removes the patient's other details",
            out);
    if (anonymize && conversion->summary.markers > 0)
        say("%s: the markers' texts are kept as they are; check them for names and dates", out);
}

static bool take(void *conversion, const struct block *block, GError **error)
{
    return conversion_add(conversion, block, error);
}

/* The writer's notices tell of a file, so they are dropped when there is none. */
static bool say_notices_of_step(struct conversion *conversion, bool ok)
{
    say_notices(conversion->notices);
    if (ok)
        say_notices(conversion->written.notices);
    return ok;
}

static void report(struct conversion *conversion)
{
    const char *out = conversion->written.path;
    say_what_identifies(conversion);
    if (common.json) {
        struct json json = json_begin();
        json_string(&json, "file", out);
        summary_put_json(&conversion->summary, conversion_output_info(conversion), &json);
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
    struct conversion_options options = {
        .writing = {.force = force, .force_changed_name = force, .input = in},
        .anonymizes = anonymize,
        .keeps_subject = common.source.subject != NULL};
    if (!parse_units(units, &options.writing.in_counts, error) ||
        !filter_choice_parse(&options.filter, notch, band, error) || !check_output(in, out, error))
        return false;

    say_unused_by_outputs((const char *[]){out, NULL}, units);
    struct source *source = input_open(in, &common.source, error);
    if (!source)
        return false;
    say_if_unused(anonymize && writer_count_bits(out, source_info(source)) == 0, "--anonymize",
                  "on a CSV file, which holds no name or date");
    options.writing.is_live = source_is_live(source);
    struct conversion conversion = {.options = options};
    bool ok = say_notices_of_step(&conversion,
                                  conversion_begin(&conversion, source_info(source), out, error)) &&
              input_read_all(source, in, take, &conversion, error) &&
              say_notices_of_step(&conversion, conversion_finish(&conversion, error));
    if (ok)
        report(&conversion);
    conversion_clear(&conversion);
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
