#include "cli/input.h"

#include <stdio.h>

#include "cli/ansi.h"
#include "cli/command.h"
#include "os/stop.h"
#include "os/terminal.h"
#include "record/plan.h"

#define PROGRESS_EVERY_US G_USEC_PER_SEC /* so that a quick job shows none */

static void stop_source(void *source)
{
    source_stop(source);
}

void stop_on_request(struct source *source)
{
    stop_requests_handle(source ? stop_source : NULL, source);
}

struct settings *input_settings(void)
{
    static struct settings *settings;
    if (settings)
        return settings;
    g_autoptr(GError) problem = NULL;
    settings = settings_load(&problem);
    g_autofree char *unknown = settings_describe_unknown(settings);
    if (problem)
        say("%s; going on without it", problem->message);
    if (unknown)
        say("%s", unknown);
    return settings;
}

struct source *input_open_port(const char *port, const struct source_options *options,
                               GError **error)
{
    struct source_options completed = *options;
    return plan_complete_source(&completed, port, input_settings(), error)
               ? source_open_port(port, &completed, error)
               : NULL;
}

struct source *input_open(const char *name, const struct source_options *options, GError **error)
{
    return (source_name_is_live(name) ? input_open_port : source_open)(name, options, error);
}

bool input_use_as_recorder_would(const char *name, input_fn *use, GError **error)
{
    if (name && !source_name_is_live(name))
        return use(name, &common.source, error);
    struct plan plan = {
        .port = name, .source = common.source, .outputs = (const char *[]){"-", NULL}};
    bool ok = plan_complete(&plan, input_settings(), error) && use(plan.port, &plan.source, error);
    plan_clear(&plan);
    return ok;
}

struct progress {
    int64_t shown_us;
    int percent; /* last shown; -1 for none */
    bool on_terminal;
};

/* Nothing for a quick job; in a log, a line for each tenth. */
static void show_progress(struct progress *progress, double fraction)
{
    int percent = (int)(100 * fraction);
    int64_t now_us = g_get_monotonic_time();
    if (percent == 0 || now_us - progress->shown_us < PROGRESS_EVERY_US ||
        (!progress->on_terminal && percent / 10 == progress->percent / 10))
        return;
    fprintf(stderr, progress->on_terminal ? "\r%3d %%\r" : "radioeeg: %d %%\n", percent);
    progress->percent = percent;
    progress->shown_us = now_us;
}

bool input_read_all(struct source *source, const char *name, block_fn *take, void *data,
                    GError **error)
{
    struct progress progress = {g_get_monotonic_time(), -1, terminal_shows_messages()};
    enum source_result result;
    struct block block;
    stop_on_request(source);
    while ((result = source_read(source, &block, error)) == SOURCE_BLOCK &&
           take(data, &block, error)) {
        for (size_t i = 0; i < block.event_count; i++) {
            if (block.events[i].kind != EVENT_ANNOTATION)
                say_event("", &block.events[i]);
        }
        show_progress(&progress, source_progress(source).fraction);
    }
    stop_on_request(NULL);
    if (progress.on_terminal && progress.percent >= 0)
        fputs(CLEAR_LINE, stderr);
    if (stop_was_requested() && !source_is_live(source)) {
        g_clear_error(error);
        return fail(error, "%s: interrupted before its end", name);
    }
    return result == SOURCE_END;
}
