/* radioeeg spell */
#include <stdio.h>

#include "cli/command.h"
#include "cli/input.h"
#include "cli/speller_screen.h"
#include "os/keyboard.h"
#include "os/stop.h"
#include "record/file_name.h"
#include "speller/wearer_display.h"
#include "wearer/simulated_port.h"

#define PRACTICE_TICK_MS 20

static struct typing_options options = {.step_s = TYPING_DEFAULT_STEP_S};
static char *profile_path;
static gboolean force;
static bool wants_to_quit;

struct session {
    struct source *source; /* NULL for practice */
    struct typing *typing;
    struct keyboard keyboard;
    struct speller_screen screen;
};

static bool handle_keys_and_draw(struct session *session, int timeout_ms, GError **error)
{
    char keys[64];
    size_t count = keyboard_read(&session->keyboard, keys, sizeof keys, timeout_ms);
    for (size_t i = 0; i < count; i++) {
        if (keys[i] == ' ' && !typing_press(session->typing, error))
            return false;
        if (keys[i] == 'c')
            speller_screen_copy(&session->screen, session->typing->speller.text->str);
        wants_to_quit |= keys[i] == 'q';
    }
    struct wearer *wearer = session->source ? source_wearer(session->source) : NULL;
    speller_screen_draw(&session->screen, session->typing, wearer);
    show_wearer_typing(wearer, session->typing);
    return true;
}

static bool take(void *data, const struct block *block, GError **error)
{
    struct session *session = data;
    if (!typing_add(session->typing, block, error))
        return false;
    if (!source_is_live(session->source))
        return true;
    typing_advance(session->typing, source_progress(session->source).now_s);
    if (wants_to_quit)
        source_stop(session->source);
    return handle_keys_and_draw(session, 0, error);
}

static bool practise(struct session *session, GError **error)
{
    stop_requests_note(STOP_NOTE_ALL);
    for (int64_t start_us = g_get_monotonic_time();
         !wants_to_quit && !stop_was_requested() && !session->keyboard.is_closed;) {
        typing_advance(session->typing, (double)(g_get_monotonic_time() - start_us) * 1e-6);
        if (!handle_keys_and_draw(session, PRACTICE_TICK_MS, error))
            return false;
    }
    return true;
}

static void print_result(const struct typing *typing)
{
    if (common.json) {
        struct json json = json_begin();
        json_string(&json, "text", typing->speller.text->str);
        json_number(&json, "duration_s", typing->now_s);
        json_string(&json, "file", typing->saved_edits ? typing->path : NULL);
        json_print(&json);
        return;
    }
    puts(typing->speller.text->str);
    if (typing->saved_edits)
        say("the text is in %s", typing->path);
}

static bool spell(struct session *session, const char *in, GError **error)
{
    bool is_live = !session->source || source_is_live(session->source);
    g_autofree char *named = file_name_for_typed_text(NULL);
    options.path = options.path || !is_live ? options.path : named;
    options.force = force;
    session->typing = typing_new(in ? source_info(session->source) : NULL, in, &options, error);
    if (!session->typing)
        return false;
    if (in && !options.profile.has_eyes)
        say("with no profile, closing the eyes gives no standby; see \"radioeeg calibrate\"");
    if (port_is_simulated(in))
        say("the wearer is simulated, and types until you stop the program");
    keyboard_open(&session->keyboard);
    if (is_live)
        speller_screen_open(&session->screen);
    bool ok =
        in ? input_read_all(session->source, in, take, session, error) : practise(session, error);
    speller_screen_close(&session->screen);
    keyboard_close(&session->keyboard);
    print_result(session->typing);
    return ok;
}

static bool run(char **operands, GError **error)
{
    const char *in = operands[0];
    if (options.path && g_str_equal(options.path, "-"))
        return fail_usage(error, "the text goes to standard output anyway; -o names a file");
    if (in && options.path && !check_output(in, options.path, error))
        return false;

    const struct source_options *given = &common.source;
    say_if_unused(!in && (given->device || given->baud || given->rate_hz > 0 || given->channels ||
                          given->columns || given->duration_s > 0 || given->start.kind ||
                          given->end.kind),
                  "an option for the input", "in practice, which has none; name a port or a file");
    struct session session = {0};
    bool ok = profile_choose(&options.profile, profile_path, port_is_simulated(in), NULL, error) &&
              (!in || (session.source = input_open(in, &common.source, error))) &&
              spell(&session, in, error);
    typing_free(session.typing);
    source_close(session.source);
    return ok;
}

const struct command spell_command = {
    .name = "spell",
    .operands = "[IN]",
    .most_operands = 1,
    .summary = "Type by blinking, with a scanning speller",
    .details =
        "Rows light up in turn; a blink picks one, and the next picks a character in it.\n"
        "Everyone blinks unawares, so use --select double, or calibrate a strong blink.\n"
        "With a profile, closing the eyes rests it. The space bar stands in for a blink,\n"
        "and with no IN it is all there is. A file gives the text that it would have live.\n\n"
        "Examples:\n"
        "  radioeeg spell\n"
        "  radioeeg spell simulated --select double\n"
        "  radioeeg spell /dev/ttyUSB0 --select double --layout latin-frequency\n"
        "  radioeeg spell /dev/rfcomm0 --device thinkgear --profile me.profile -o letter.txt\n",
    .options =
        (const GOptionEntry[]){
            OPTION_TEXT("output", 'o', &options.path,
                        "Keep the text here (live default: typed-DATE.txt)", "FILE"),
            OPTION_TEXT("profile", 0, &profile_path,
                        "From radioeeg calibrate (default: the saved one)", "PROFILE"),
            OPTION_TEXT("layout", 0, &options.layout,
                        "latin, russian, either with -frequency, or a file", "NAME"),
            OPTION_TEXT("select", 0, &options.selection,
                        "By blink, double or strong (default: strong if calibrated)", "HOW"),
            OPTION_NUMBER("step", &options.step_s,
                          "Seconds that each row or cell is lit (default: 1)", "S"),
            OPTION_FORCE(&force),
            G_OPTION_ENTRY_NULL,
        },
    .takes_input = true,
    .run = run,
};
