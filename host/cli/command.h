/* What the commands share: the table entry, option parsing and messages. */
#ifndef CLI_COMMAND_H
#define CLI_COMMAND_H

#include "base/json.h"
#include "base/stream.h"
#include "source/source.h"

struct command {
    const char *name;
    const char *operands; /* "IN OUT" */
    int least_operands, most_operands;
    const char *summary;
    const char *details; /* ends with examples */
    const GOptionEntry *options;
    bool takes_input; /* adds --device, --rate, --channel, --start and the like */
    bool is_live_only;
    bool (*run)(char **operands, GError **error);
};

/* The options of every command. */
extern struct common_options {
    struct source_options source;
    gboolean json;
} common;

/* Texts are taken as bytes, as file names are, so that no locale can refuse or change them. */
#define OPTION_TEXT(name, letter, target, help, value)                                             \
    {                                                                                              \
        name, letter, 0, G_OPTION_ARG_FILENAME, target, help, value                                \
    }
#define OPTION_FLAG(name, target, help)                                                            \
    {                                                                                              \
        name, 0, 0, G_OPTION_ARG_NONE, target, help, NULL                                          \
    }
#define OPTION_NUMBER(name, target, help, value)                                                   \
    {                                                                                              \
        name, 0, 0, G_OPTION_ARG_DOUBLE, target, help, value                                       \
    }
#define OPTION_CALLBACK(name, function, help, value)                                               \
    {                                                                                              \
        name, 0, G_OPTION_FLAG_FILENAME, G_OPTION_ARG_CALLBACK, function, help, value              \
    }
#define OPTION_FORCE(target) OPTION_FLAG("force", target, "Overwrite existing files")

/* --subject and the lists for the channels, for the commands that write recordings. */
#define OPTIONS_DESCRIBING_A_RECORDING                                                             \
    OPTION_TEXT("subject", 0, &common.source.subject, "The subject's name or code", "TEXT"),       \
        OPTION_TEXT("electrodes", 0, &common.source.electrodes,                                    \
                    "Each channel's sites, as in Fpz-M1,Chin", "A,B"),                             \
        OPTION_TEXT("labels", 0, &common.source.labels, "Other names for the channels", "A,B"),    \
        OPTION_TEXT("calibration", 0, &common.source.calibration,                                  \
                    "Multiply each channel's scale by a factor", "X,Y")

/* --units uV|counts */
bool parse_units(const char *units, bool *in_counts, GError **error);

/* Refuses an output that is the input, or that would share standard output with --json. */
bool check_output(const char *in, const char *out, GError **error);

/* Parses the arguments that follow the command's name, and runs it. */
bool command_run(const struct command *command, int argc, char **argv, GError **error);

/* "radioeeg: ..." on standard error, as one line that cannot steer the terminal. */
void say(const char *format, ...) G_GNUC_PRINTF(1, 2);

void say_event(const char *lead, const struct event *event);
void say_notices(GArray *notices); /* an event list, which it empties */

/* No option is ignored in silence: "OPTION has no effect REASON". */
void say_if_unused(bool is_given, const char *option, const char *reason);
void say_unused_by_outputs(const char *const *outputs, const char *units); /* ends with NULL */

/* Starts the one object that --json prints, and prints and frees it. */
struct json json_begin(void);
void json_print(struct json *json);

#endif
