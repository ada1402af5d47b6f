/* Checks the options against their limits and one another, and fills in the defaults. */
#include "sim/cli/setup.h"

#include <string.h>

#include "base/number.h"
#include "os/outfile.h"
#include "source/source.h"

#define DEFAULT_PRESS_S      0.2
#define DEFAULT_SECONDS      10
#define DEFAULT_AMPLITUDE_UV 1000
#define DEFAULT_MAINS_HZ     50

/* The limits are wide: they catch slips of typing, and keep the models in their range. */
#define MAX_SIGNAL_HZ       1000
#define MAX_AMPLITUDE_UV    1e6
#define MAX_CRYSTAL_PPM     10000
#define MIN_AIR_RATE_BPS    500
#define MAX_AIR_RATE_BPS    1e6
#define MAX_TURN_S          1
#define MIN_DURATION_S      0.005
#define MAX_ADS1115_PERCENT 90
#define MIN_SUPPLY_V        4.3
#define MAX_SUPPLY_V        5.5

static const char *const I2C_FAULT_NAMES[I2C_FAULT_COUNT + 1] = {
    [NO_ADS1115] = "no-ads1115", [NO_SSD1306] = "no-ssd1306", [BUSY_ADS1115] = "busy-ads1115",
    [SDA_LOW] = "sda-low",       [SCL_LOW] = "scl-low",
};

/*
 * Reads from `fewest` to `most` numbers; the last one given fills the rest. With no text, the
 * values stay as they are.
 */
static bool read_numbers(const char *option, const char *text, guint fewest, guint most, double low,
                         double high, double *values, GError **error)
{
    if (!text)
        return true;

    g_auto(GStrv) words = g_strsplit(text, ",", -1);
    guint count = g_strv_length(words);
    bool valid = count >= fewest && count <= most;
    for (guint i = 0; valid && i < most; i++)
        valid = number_parse(words[MIN(i, count - 1)], &values[i]) && values[i] >= low &&
                values[i] <= high;

    const char *wanted = most == 1     ? "a number"
                         : fewest == 1 ? "one or two numbers"
                                       : "two numbers";
    return valid || fail_usage(error, "--%s %s: give %s from %s to %s", option, text, wanted,
                               number_short(low, 3).text, number_short(high, 3).text);
}

static bool read_number(const char *option, const char *text, double low, double high,
                        double *value, GError **error)
{
    return read_numbers(option, text, 1, 1, low, high, value, error);
}

/* Adds a START,LENGTH. The length may be left out if there is a default, above 0. */
static bool read_span(const char *option, const char *text, double default_s, struct spans *spans,
                      GError **error)
{
    double span[2] = {0};
    if (!read_numbers(option, text, default_s > 0 ? 1 : 2, 2, 0, STREAM_MAX_SECONDS, span, error))
        return false;
    spans->list = g_renew(struct outage, spans->list, spans->count + 1);
    spans->list[spans->count++] = (struct outage){span[0], strchr(text, ',') ? span[1] : default_s};
    return true;
}

static bool read_spans(const char *option, char **texts, double default_s, struct spans *spans,
                       GError **error)
{
    for (; texts && *texts; texts++)
        if (!read_span(option, *texts, default_s, spans, error))
            return false;
    return true;
}

static bool scenario_check_board(const struct board *board, const struct arguments *given,
                                 GError **error)
{
    const struct circuit *circuit = board->circuit;
    bool is_radio = circuit == &radio_circuit, is_rover = circuit == &rover_circuit;
    bool is_analyser = circuit == &analyser_circuit;
    const struct {
        const char *name;
        const void *value;
        bool fits;
    } options[] = {
        {"radio", given->radio, is_radio},
        {"air-rate", given->air_rate, is_radio},
        {"turn", given->turn, is_radio},
        {"loss", given->loss, is_radio},
        {"bit-errors", given->bit_errors, is_radio},
        {"random-outages", given->random_outages, is_radio},
        {"outage", given->outages, is_radio || is_rover},
        {"lead-off", given->leads_off, circuit == &ad8232_circuit},
        {"supply", given->supply, is_analyser || circuit == &ad8232_circuit},
        {"ads1015", given->ads1015 ? "" : NULL, is_analyser},
        {"sh1106", given->sh1106 ? "" : NULL, is_analyser},
        {"no-ref-wire", given->no_ref_wire ? "" : NULL, is_analyser},
        {"screen", given->screen, is_analyser},
        {"ads1115-percent", given->ads1115_percent, is_analyser},
        {"i2c-fault", given->i2c_faults, is_analyser},
        {"press", given->presses, is_rover},
        {"eeprom", given->eeprom, is_rover},
        {"motors", given->motors, is_rover},
        {"codes", given->codes, !is_rover},
        {"night", given->night ? "" : NULL, !is_rover},
        {"sine", given->sine, !is_rover},
        {"amplitude", given->amplitude, !is_rover},
        {"mains", given->mains, !is_rover},
        {"channel", given->channel, !is_rover},
        {"device", given->device, !is_rover},
        {"rate", given->rate, !is_rover},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(options); i++)
        if (options[i].value && !options[i].fits)
            return fail_usage(error, "--%s: not for the %s board; leave it out, or set --board",
                              options[i].name, board->name);
    return true;
}

static bool read_i2c_fault(struct scenario *scenario, const char *text, GError **error)
{
    g_auto(GStrv) words = g_strsplit(text, ",", 2);
    for (int fault = 0; fault < I2C_FAULT_COUNT; fault++)
        if (g_strcmp0(words[0], I2C_FAULT_NAMES[fault]) == 0)
            return read_span("i2c-fault", words[1] ? words[1] : "0", STREAM_MAX_SECONDS,
                             &scenario->i2c_faults[fault], error);

    g_autofree char *names = g_strjoinv(", ", (char **)I2C_FAULT_NAMES);
    return fail_usage(error, "--i2c-fault %s: no such fault; choose from: %s", text, names);
}

static bool scenario_from_arguments(struct scenario *scenario, const struct arguments *given,
                                    GError **error)
{
    scenario->has_ads1015 = given->ads1015;
    scenario->has_sh1106 = given->sh1106;
    scenario->lacks_ref_wire = given->no_ref_wire;
    for (char **text = given->i2c_faults; text && *text; text++)
        if (!read_i2c_fault(scenario, *text, error))
            return false;
    return read_spans("lead-off", given->leads_off, 0, &scenario->leads_off, error) &&
           read_spans("press", given->presses, DEFAULT_PRESS_S, &scenario->presses, error) &&
           read_spans("outage", given->outages, 0, &scenario->headset_outages, error) &&
           read_number("supply", given->supply, MIN_SUPPLY_V, MAX_SUPPLY_V, &scenario->supply_v,
                       error) &&
           read_number("ads1115-percent", given->ads1115_percent, -MAX_ADS1115_PERCENT,
                       MAX_ADS1115_PERCENT, &scenario->ads1115_percent, error);
}

static void scenario_clear(struct scenario *scenario)
{
    for (int fault = 0; fault < I2C_FAULT_COUNT; fault++)
        g_free(scenario->i2c_faults[fault].list);
    g_free(scenario->leads_off.list);
    g_free(scenario->presses.list);
    g_free(scenario->headset_outages.list);
    g_clear_pointer(&scenario->headset, headset_free);
}

static const struct radio_kind *find_radio(const char *name, GError **error)
{
    g_autoptr(GString) names = g_string_new(NULL);
    for (const struct radio_kind *kind = radio_kinds; kind->name; kind++) {
        if (!name || g_ascii_strcasecmp(kind->name, name) == 0)
            return kind;
        g_string_append_printf(names, "%s%s", names->len ? ", " : "", kind->name);
    }
    fail_usage(error, "--radio %s: no such radio; choose from: %s", name, names->str);
    return NULL;
}

static bool read_radio(struct radio_kind *radio, const struct arguments *given, GError **error)
{
    const struct radio_kind *kind = find_radio(given->radio, error);
    if (!kind)
        return false;
    if (given->turn && kind->max_turn_s == 0)
        return fail_usage(error, "--turn: the %s takes no turns; add --radio sik", kind->name);
    *radio = *kind;
    double turn_s[] = {kind->min_turn_s, kind->max_turn_s};
    if (!read_numbers("turn", given->turn, 1, 2, MIN_DURATION_S, MAX_TURN_S, turn_s, error))
        return false;
    radio->min_turn_s = fmin(turn_s[0], turn_s[1]);
    radio->max_turn_s = fmax(turn_s[0], turn_s[1]);
    return read_number("air-rate", given->air_rate, MIN_AIR_RATE_BPS, MAX_AIR_RATE_BPS,
                       &radio->air_rate_bps, error);
}

static bool read_faults(struct link_faults *faults, const struct arguments *given, GError **error)
{
    struct spans outages = {0};
    bool is_read = read_spans("outage", given->outages, 0, &outages, error);
    faults->outages = outages.list;
    faults->outage_count = outages.count;
    if (!is_read)
        return false;

    double means[2] = {0};
    if (!read_numbers("random-outages", given->random_outages, 2, 2, MIN_DURATION_S,
                      STREAM_MAX_SECONDS, means, error))
        return false;
    faults->outage_gap_s = means[0];
    faults->outage_mean_s = means[1];

    return read_number("loss", given->loss, 0, 1, &faults->block_loss, error) &&
           read_number("bit-errors", given->bit_errors, 0, 1, &faults->bit_error_rate, error);
}

static bool read_run(struct simulation_setup *setup, const struct arguments *given, GError **error)
{
    guint64 seed = 1;
    if (given->seed && !g_ascii_string_to_unsigned(given->seed, 10, 0, UINT32_MAX, &seed, NULL))
        return fail_usage(error, "--seed %s: give a whole number from 0 to %u", given->seed,
                          UINT32_MAX);
    setup->seed = (uint32_t)seed;
    setup->seconds = given->pty || given->signal ? STREAM_MAX_SECONDS : DEFAULT_SECONDS;
    if (given->night)
        setup->seconds = synthetic_night_length_s();
    setup->is_night = given->night;
    setup->hang_at_s = INFINITY;

    return read_number("seconds", given->seconds, MIN_DURATION_S, STREAM_MAX_SECONDS,
                       &setup->seconds, error) &&
           read_number("hang-at", given->hang_at, 0, STREAM_MAX_SECONDS, &setup->hang_at_s,
                       error) &&
           read_number("crystal-ppm", given->crystal_ppm, -MAX_CRYSTAL_PPM, MAX_CRYSTAL_PPM,
                       &setup->crystal_ppm, error);
}

static bool check_outputs(const struct board *board, const struct arguments *given, GError **error)
{
    if (!given->pty && !given->output && !given->vcd && !given->codes && !given->json &&
        !given->screen && !given->motors)
        return fail_usage(error, "nowhere to send the bytes; give --pty LINK or -o FILE");
    if (given->output && !board->device && g_str_has_suffix(given->output, ".cap"))
        return fail_usage(error, "%s: the %s board's log is no recording; name a .txt file",
                          given->output, board->name);
    if (given->screen && !g_str_has_suffix(given->screen, ".png"))
        return fail_usage(error, "--screen %s: the name must end in .png", given->screen);
    if (g_strcmp0(given->eeprom, "-") == 0)
        return fail_usage(error, "--eeprom -: it is read and written; name a file");

    bool is_text =
        board->circuit->is_cabled && given->output && g_str_has_suffix(given->output, ".txt");
    if (given->output && !is_text && !g_str_has_suffix(given->output, ".bin") &&
        !g_str_has_suffix(given->output, ".cap") && !g_str_equal(given->output, "-") &&
        !g_str_has_prefix(given->output, "/dev/"))
        return fail_usage(error,
                          "%s: the name must end in .bin or .cap; "
                          "radioeeg convert makes other formats from those",
                          given->output);

    /* The outputs come first. --json takes standard output. */
    const char *paths[] = {given->output, given->vcd,     given->codes, given->screen,
                           given->motors, given->eeprom,  given->pty,   given->json ? "-" : NULL,
                           given->signal, given->firmware};
    const size_t output_count = G_N_ELEMENTS(paths) - 2;
    for (size_t i = 0; i < output_count; i++) {
        for (size_t j = i + 1; paths[i] && j < G_N_ELEMENTS(paths); j++) {
            bool is_stream = g_str_equal(paths[i], "-");
            if (is_stream && j < output_count && g_strcmp0(paths[j], "-") == 0)
                return fail_usage(error, "-: two things cannot share standard output; name a file");
            if (!is_stream && paths[j] && paths_are_one_file(paths[i], paths[j]))
                return fail_usage(error, "%s: named twice; give each file its own name", paths[i]);
        }
    }
    return true;
}

static bool check_signal_choice(const struct arguments *given, GError **error)
{
    if (given->signal && given->sine)
        return fail_usage(error, "--signal and --sine are both inputs; choose one");
    if (given->night && (given->signal || given->sine))
        return fail_usage(error, "--night is an input too; choose one");
    if (!given->signal && (given->channel || given->device || given->rate))
        return fail_usage(error, "--channel, --device and --rate describe a file; add --signal");
    if (!given->sine && given->amplitude)
        return fail_usage(error, "--amplitude describes a sine; add --sine");
    if (given->mains && (given->signal || given->sine))
        return fail_usage(error, "--mains is part of the synthetic EEG; leave it out");
    return true;
}

static struct signal *open_signal(const struct arguments *given, uint32_t seed, GError **error)
{
    struct source_options source = {.device = given->device, .channels = given->channel};
    double hz[SIGNAL_CHANNELS] = {0};
    double amplitude_uv = DEFAULT_AMPLITUDE_UV, mains_hz = DEFAULT_MAINS_HZ;

    if (!check_signal_choice(given, error) ||
        !read_number("rate", given->rate, 1, STREAM_MAX_RATE_HZ, &source.rate_hz, error) ||
        !read_numbers("sine", given->sine, 1, SIGNAL_CHANNELS, 0, MAX_SIGNAL_HZ, hz, error) ||
        !read_number("amplitude", given->amplitude, 0, MAX_AMPLITUDE_UV, &amplitude_uv, error) ||
        !read_number("mains", given->mains, 0, MAX_SIGNAL_HZ, &mains_hz, error))
        return NULL;

    if (given->signal)
        return recording_open(given->signal, &source, error);
    return given->sine ? sine_new(hz, amplitude_uv)
                       : (given->night ? synthetic_night_new : synthetic_new)(seed, mains_hz);
}

static struct image *open_firmware(const struct board *board, const char *path, GError **error)
{
    g_autofree char *found = path ? g_strdup(path) : board_find_firmware(board, error);
    return found ? image_read(found, error) : NULL;
}

bool setup_from_arguments(struct simulation_setup *setup, const struct arguments *given,
                          GError **error)
{
    setup->pty_link = given->pty;
    setup->output_path = given->output;
    setup->vcd_path = given->vcd;
    setup->codes_path = given->codes;
    setup->screen_path = given->screen;
    setup->motors_path = given->motors;
    setup->eeprom_path = given->eeprom;
    setup->force = given->force;

    setup->board = board_find(given->board ? given->board : "radio", error);
    if (!setup->board || !scenario_check_board(setup->board, given, error) ||
        !scenario_from_arguments(&setup->scenario, given, error) ||
        !read_run(setup, given, error) || !read_radio(&setup->radio, given, error) ||
        !read_faults(&setup->faults, given, error) || !check_outputs(setup->board, given, error))
        return false;

    if (setup->board->circuit == &rover_circuit)
        setup->scenario.headset = headset_open(given->signal, error);
    else
        setup->signal = open_signal(given, setup->seed, error);
    if (setup->signal || setup->scenario.headset)
        setup->image = open_firmware(setup->board, given->firmware, error);
    return setup->image;
}

void setup_clear(struct simulation_setup *setup)
{
    g_clear_pointer(&setup->signal, signal_free);
    g_clear_pointer(&setup->image, image_free);
    g_clear_pointer(&setup->faults.outages, g_free);
    scenario_clear(&setup->scenario);
}
