/* radioeeg-gui: reads the command line and opens the window. */
#include <locale.h>
#include <stdio.h>

#include "base/options.h"
#include "gui/window.h"
#include "os/port.h"
#include "os/process.h"
#include "os/stop.h"
#include "os/terminal.h"
#include "os/toolkit.h"
#include "window/remedies.h"

static struct model model;
static gboolean simulate, start, wants_version, wants_help;
static double rate_hz;
static const char *operand;

static const char HELP[] = "Usage: radioeeg-gui [OPTION]... [PORT | FILE]\n"
                           "Record and view EEG in a window. F1 lists its keys.\n\n"
                           "Options:\n"
                           "      --simulate  Choose the simulated device\n"
                           "      --start     Start recording at once\n"
                           "      --rate HZ   The sample rate of the first input\n"
                           "  -h, --help      Show this help\n"
                           "      --version   Show the version\n\n"
                           "Examples:\n"
                           "  radioeeg-gui --simulate --start\n"
                           "  radioeeg-gui /dev/ttyUSB0\n"
                           "  radioeeg-gui night.edf\n";

static void on_activate(GtkApplication *application)
{
    model.setup.rate_hz = rate_hz;
    window_open(&model, application);
    stop_requests_note(STOP_NOTE_ALL);

    bool is_port = operand && source_name_is_live(operand);
    g_autofree char *port = is_port ? port_full_name(operand) : NULL;
    if (simulate || is_port)
        setup_name_port(&model.setup, is_port ? port : SIMULATED_PORT);
    if (operand && !is_port)
        model_open(&model, operand);
    else if (start)
        model_start(&model);
}

static bool parse_arguments(int argc, char **argv, GError **error)
{
    const GOptionEntry entries[] = {
        {"simulate", 0, 0, G_OPTION_ARG_NONE, &simulate, NULL, NULL},
        {"start", 0, 0, G_OPTION_ARG_NONE, &start, NULL, NULL},
        {"rate", 0, 0, G_OPTION_ARG_DOUBLE, &rate_hz, NULL, NULL},
        {"help", 'h', 0, G_OPTION_ARG_NONE, &wants_help, NULL, NULL},
        {"version", 0, 0, G_OPTION_ARG_NONE, &wants_version, NULL, NULL},
        G_OPTION_ENTRY_NULL,
    };
    g_autoptr(GArray) notices = event_list_new();
    if (!options_parse((const GOptionEntry *[]){entries, NULL}, &argc, &argv, notices, error))
        return false;
    operand = argc > 1 ? argv[1] : NULL;
    if (operand && simulate && source_name_is_live(operand))
        event_list_notice(notices, 0, "--simulate has no effect when a port is named");
    if (operand && start && !source_name_is_live(operand))
        event_list_notice(notices, 0, "--start has no effect, as %s is no port", operand);
    for (guint i = 0; i < notices->len; i++) {
        g_autofree char *text = window_event_text(&g_array_index(notices, struct event, i));
        fprintf(stderr, "radioeeg-gui: %s\n", text);
    }
    return (argc <= 2 || fail_usage(error, "name one port or file")) &&
           source_options_check(&(struct source_options){.rate_hz = rate_hz}, error);
}

int main(int argc, char **argv)
{
    process_begin(&argc, &argv);
    g_autoptr(GError) error = NULL;
    if (!parse_arguments(argc, argv, &error)) {
        g_autofree char *text =
            g_strdup_printf("radioeeg-gui: %s; see \"radioeeg-gui --help\"\n", error->message);
        terminal_tell(stderr, text);
        return ERROR_USAGE;
    }
    if (wants_help || wants_version) {
        terminal_tell(stdout, wants_help ? HELP : "radioeeg-gui " RADIOEEG_VERSION "\n");
        return 0;
    }

    toolkit_prepare();
    /* All is drawn with Cairo; OpenGL only slows the start. */
    g_setenv("GSK_RENDERER", "cairo", FALSE);
    gtk_disable_setlocale();
    setlocale(LC_CTYPE, ""); /* for typing; numbers keep their point */
    if (!gtk_init_check()) {
        fputs("radioeeg-gui: cannot open a display; \"radioeeg record\" needs none\n", stderr);
        return ERROR_FAILED;
    }
    g_autoptr(GtkApplication) application = gtk_application_new(NULL, G_APPLICATION_NON_UNIQUE);
    g_signal_connect(application, "activate", G_CALLBACK(on_activate), NULL);
    model_init(&model, desktop_is_dark());
    int status = g_application_run(G_APPLICATION(application), 1, argv);
    model_clear(&model);
    return status;
}
