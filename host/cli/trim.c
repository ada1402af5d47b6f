/* radioeeg trim */
#include <stdio.h>

#include "analysis/adc_range.h"
#include "analysis/trim_meter.h"
#include "base/number.h"
#include "base/text.h"
#include "cli/command.h"
#include "cli/input.h"
#include "cli/trim_noise.h"
#include "os/failure.h"

static double at_hz, full_scale;
static gboolean wants_noise;

struct readout {
    const char *name;
    struct source *source;
    struct trim_meter *meter;
    bool has_readings;
    struct json json;
};

static gboolean option_at(const char *name, const char *value, G_GNUC_UNUSED void *unused,
                          GError **error)
{
    return (number_parse(value, &at_hz) && at_hz > 0) ||
           fail_usage(error, "%s needs a frequency in hertz, such as 50, not \"%s\"", name, value);
}

static gboolean option_full_scale(const char *name, const char *value, G_GNUC_UNUSED void *unused,
                                  GError **error)
{
    return (number_parse(value, &full_scale) && full_scale > 0) ||
           fail_usage(error, "%s needs a peak amplitude above 0, such as 512, not \"%s\"", name,
                      value);
}

static void print_cell(double value, int width, int decimals, const char *unit)
{
    char text[NUMBER_TEXT_SIZE] = "-";
    if (isfinite(value))
        number_put_fixed(text, value, decimals);
    printf(" %*s %s", width, text, unit);
}

static void print_line(const struct stream_info *info, double time_s,
                       const struct trim_reading *readings)
{
    print_cell(time_s, 5, 1, "s");
    for (size_t i = 0; i < info->channel_count; i++) {
        g_autofree char *label = text_to_one_line(info->channels[i].label);
        g_autofree char *unit = text_to_one_line(info->channels[i].unit);
        bool is_coarse = channel_microvolts_per_unit(&info->channels[i]) > 1;
        printf("  %s", label);
        print_cell(readings[i].amplitude, 6, is_coarse ? 7 : 1, unit);
        print_cell(readings[i].percent, 5, 1, "%");
        print_cell(readings[i].hz, 5, 2, "Hz");
        if (readings[i].state != TRIM_OK)
            printf(" (%s)", trim_state_name(readings[i].state));
    }
    putchar('\n');
}

/* The object is sent on as it grows. */
static void print_json(struct json *json, const struct stream_info *info, double time_s,
                       const struct trim_reading *readings)
{
    json_open(json, NULL, '{');
    json_number(json, "time_s", time_s);
    json_open(json, "channels", '[');
    for (size_t i = 0; i < info->channel_count; i++) {
        json_open(json, NULL, '{');
        json_string(json, "label", info->channels[i].label);
        json_number(json, "amplitude", readings[i].amplitude);
        json_string(json, "unit", info->channels[i].unit);
        json_number(json, "full_scale_percent", readings[i].percent);
        json_number(json, "frequency_hz", readings[i].hz);
        json_string(json, "state", trim_state_name(readings[i].state));
        json_close(json, '}');
    }
    json_close(json, ']');
    json_close(json, '}');
    puts(json->text->str);
    g_string_truncate(json->text, 0);
}

static void show(void *data, double time_s, const struct trim_reading *readings)
{
    struct readout *readout = data;
    readout->has_readings = true;
    if (common.json)
        print_json(&readout->json, source_info(readout->source), time_s, readings);
    else
        print_line(source_info(readout->source), time_s, readings);
}

static bool take(void *data, const struct block *block, GError **error)
{
    struct readout *readout = data;
    trim_meter_add(readout->meter, block, show, readout);
    return fflush(stdout) == 0 || fail_errno(error, "standard output", "write");
}

static void say_if_full_scale_is_unknown(const struct stream_info *info, const char *name)
{
    bool is_known = true;
    for (size_t i = 0; i < info->channel_count; i++)
        is_known &= full_scale > 0 || !isnan(channel_full_scale(&info->channels[i]));
    if (!is_known)
        say("%s: the converter's range is not known; give --full-scale to see shares of it", name);
}

static bool show_readings(const char *name, const struct source_options *options, GError **error)
{
    struct readout readout = {.name = name, .source = source_open(name, options, error)};
    if (!readout.source)
        return false;
    readout.meter = trim_meter_new(source_info(readout.source), name, at_hz, full_scale, error);
    if (readout.meter)
        say_if_full_scale_is_unknown(source_info(readout.source), name);
    if (readout.meter && source_is_live(readout.source))
        say("measuring %s; nothing is recorded; Ctrl-C stops", name);
    readout.json = json_begin();
    json_open(&readout.json, "readings", '[');
    bool ok = readout.meter && input_read_all(readout.source, name, take, &readout, error);
    json_close(&readout.json, ']');
    if (common.json && readout.has_readings)
        json_print(&readout.json);
    else
        g_string_free(readout.json.text, TRUE);
    trim_meter_free(readout.meter);
    source_close(readout.source);
    return ok && (readout.has_readings ||
                  fail(error, "%s: too short; a reading needs one second of signal", name));
}

static bool measure(const char *name, const struct source_options *options, GError **error)
{
    struct source_options raw = *options;
    if (source_name_is_live(name))
        raw.kept.calibration = NULL; /* it would hide the very error that is being trimmed */
    return wants_noise ? check_noise(name, options, error) : show_readings(name, &raw, error);
}

static bool run(char **operands, GError **error)
{
    say_if_unused(wants_noise && at_hz > 0, "--at", "with --noise, which looks for every tone");
    say_if_unused(wants_noise && full_scale > 0, "--full-scale", "with --noise");
    return input_use_as_recorder_would(operands[0], measure, error);
}

const struct command trim_command = {
    .name = "trim",
    .operands = "[PORT|FILE]",
    .most_operands = 1,
    .summary = "Show amplitude and frequency to trim the amplifier by, or check its noise",
    .details =
        "Twice a second, a sine is fitted to the last second of each channel. A line gives\n"
        "its peak amplitude, its share of full scale (100 % is 3 mV on the radio board)\n"
        "and its frequency, from 1 Hz to 1 Hz below half the sample rate. A clean tone\n"
        "reads within 0.2 % and 0.05 Hz. Nothing is recorded, and the calibration in the\n"
        "settings is not applied. With no operand, the port is chosen as for record.\n\n"
        "A reading may be marked \"clipping\" (samples reach full scale, so the amplitude is\n"
        "an estimate), \"no tone\" (no sine holds half of the power) or \"no data\".\n"
        "Nobody may wear the electrodes while a signal generator is connected.\n\n"
        "For --noise, join all the inputs; nobody wears them. A port is read for a minute,\n"
        "with its calibration. Each channel's rms and peak-to-peak noise is the median over\n"
        "stretches of 10 s, and passes at up to 6 uV peak to peak. Tones are listed with\n"
        "their likely cause. The exit status is 0 whatever the verdict.\n\n"
        "Examples:\n"
        "  radioeeg trim --noise\n"
        "  radioeeg trim\n"
        "  radioeeg trim /dev/ttyUSB0 --at 50 --channel 1\n"
        "  radioeeg trim bench.edf --duration 5 --json\n",
    .options =
        (const GOptionEntry[]){
            OPTION_CALLBACK("at", option_at, "Measure at this frequency, as for the notch", "HZ"),
            OPTION_CALLBACK("full-scale", option_full_scale,
                            "The amplitude that is 100 %, in the channel's unit", "N"),
            OPTION_FLAG("noise", &wants_noise, "Check the noise with shorted inputs"),
            G_OPTION_ENTRY_NULL,
        },
    .takes_input = true,
    .run = run,
};
