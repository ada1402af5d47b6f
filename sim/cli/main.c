/* radioeeg-sim: the compiled firmware on a simulated board. */
#include <stdio.h>

#include "os/failure.h"
#include "sim/cli/setup.h"
#include "sim/cli/summary.h"

static volatile sig_atomic_t stop_requested;

static void request_stop(G_GNUC_UNUSED int number)
{
    stop_requested = true;
}

/* A full pipe can hold up an orderly end for ever, so there a second signal ends it at once. */
static void catch_signals(bool writes_to_pipe)
{
    const struct sigaction stop = {
        .sa_handler = request_stop,
        .sa_flags = writes_to_pipe ? (int)SA_RESETHAND : 0,
    };
    sigaction(SIGINT, &stop, NULL);
    sigaction(SIGTERM, &stop, NULL);
    sigaction(SIGHUP, &stop, NULL);
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
}

static bool print(const char *text, GError **error)
{
    return (fputs(text, stdout) >= 0 && fflush(stdout) == 0) ||
           fail_errno(error, "standard output", "write");
}

static bool run(const struct arguments *given, GError **error)
{
    struct simulation_setup setup = {.stop = &stop_requested};
    struct simulation_result result;

    bool done = setup_from_arguments(&setup, given, error);
    if (done) {
        catch_signals(g_strcmp0(given->output, "-") == 0);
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
    const struct arguments *given = arguments_parse(argc, argv, &error);

    if (given && given->help)
        print(given->help, &error);
    else if (given && given->version)
        print("radioeeg-sim " RADIOEEG_VERSION "\n", &error);
    else if (given)
        run(given, &error);

    if (!error)
        return 0;
    fprintf(stderr, "radioeeg-sim: %s\n", error->message);
    if (error->code == ERROR_USAGE)
        fputs("radioeeg-sim --help lists the options.\n", stderr);
    return error->code;
}
