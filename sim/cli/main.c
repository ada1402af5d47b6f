/* radioeeg-sim: the compiled firmware on a simulated board. */
#include <stdio.h>

#include "os/failure.h"
#include "os/process.h"
#include "os/stop.h"
#include "sim/cli/setup.h"
#include "sim/cli/summary.h"

/* A remedy for which this program has no option keeps its plain words. */
static const struct remedy_words REMEDY_WORDS = {{
    [REMEDY_RATE] = "--rate",
    [REMEDY_RATE_IN_HZ] = "--rate HZ",
    [REMEDY_DEVICE] = "--device",
    [REMEDY_OTHER_DEVICE] = "name another --device",
    [REMEDY_CHANNEL_SUBSET] = "--channel",
    [REMEDY_OVERWRITE] = ", or add --force to overwrite it",
}};

static bool print(const char *text, GError **error)
{
    return (fputs(text, stdout) >= 0 && fflush(stdout) == 0) ||
           fail_errno(error, "standard output", "write");
}

static bool run(const struct arguments *given, GError **error)
{
    struct simulation_setup setup = {0};
    struct simulation_result result;

    bool done = setup_from_arguments(&setup, given, error);
    if (done) {
        /* A full pipe can hold up an orderly end for ever. */
        stop_requests_note(g_strcmp0(given->output, "-") == 0 ? STOP_NOTE_FIRST : STOP_NOTE_ALL);
        process_survive_closed_pipes();
        if (given->pty)
            fprintf(stderr, "Simulating the %s board on %s; Ctrl-C ends it.\n", setup.board->name,
                    given->pty);
        done = simulate(&setup, &result, error);
    }
    if (done) {
        g_autofree char *summary =
            (given->json ? summary_as_json : summary_as_text)(&setup, &result);
        if (given->json)
            done = print(summary, error);
        else
            fputs(summary, stderr);
    }
    setup_clear(&setup);
    return done;
}

int main(int argc, char **argv)
{
    g_autoptr(GError) error = NULL;
    process_begin(&argc, &argv);
    const struct arguments *given = arguments_parse(argc, argv, &error);

    if (given && given->help)
        print(given->help, &error);
    else if (given && given->version)
        print("radioeeg-sim " RADIOEEG_VERSION "\n", &error);
    else if (given)
        run(given, &error);

    if (!error)
        return 0;
    g_autofree char *text = notice_text(error_notice(error), &REMEDY_WORDS);
    fprintf(stderr, "radioeeg-sim: %s\n", text);
    if (error->code == ERROR_USAGE)
        fputs("radioeeg-sim --help lists the options.\n", stderr);
    return error->code;
}
