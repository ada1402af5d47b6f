#include "report/sleep_file.h"

#include <string.h>

#include "base/text.h"
#include "format/common/csv_cell.h"
#include "format/edf/write/edf_writer.h"
#include "format/writer.h"
#include "os/outfile.h"
#include "report/hypnogram_page.h"
#include "report/page.h"
#include "report/trends_page.h"
#include "sleep/nights.h"
#include "sleep/tables.h"

bool sleep_file_check_path(enum sleep_file_kind kind, const char *path, bool force, GError **error)
{
    static const char *const endings[] = {[SLEEP_FILE_STAGES] = ".csv, .edf, .pdf, .png or .svg",
                                          [SLEEP_FILE_EVENTS] = ".csv or .edf for events",
                                          [SLEEP_FILE_NIGHTS] =
                                              ".csv, .pdf, .png or .svg for several nights"};
    if (g_str_equal(path, "-"))
        return true;
    if (!path_is_csv(path) && !(kind != SLEEP_FILE_NIGHTS && path_has_ending(path, ".edf")) &&
        !(kind != SLEEP_FILE_EVENTS && path_is_page(path)))
        return fail_usage(error, "%s: the ending chooses the format; use %s", path, endings[kind]);
    if (g_file_test(path, G_FILE_TEST_EXISTS) && !g_file_test(path, G_FILE_TEST_IS_REGULAR))
        return true; /* a pipe's reader would take a trial for the end */
    return outfile_check(path, force, error);
}

/* Frees the text. */
static bool save_text(char *text, const char *path, bool force, GError **error)
{
    bool ok = outfile_save(path, force, text, strlen(text), error);
    g_free(text);
    return ok;
}

/* A further column tells whose each stage is, if any is the user's. */
static char *stages_to_csv(const struct night *night)
{
    g_autofree char *plain = stage_list_to_csv(&night->stages);
    if (night->user_epochs == 0)
        return g_steal_pointer(&plain);
    g_auto(GStrv) lines = g_strsplit(plain, "\n", -1);
    GString *text = g_string_new("");
    g_string_printf(text, "%s,scored_by\n", lines[0]);
    for (size_t i = 0; i < night->stages.count; i++)
        g_string_append_printf(text, "%s,%s\n", lines[i + 1],
                               night_is_user_scored(night, i) ? "user" : "model");
    return g_string_free(text, FALSE);
}

bool sleep_file_save(const struct night *night, const struct stage_list *reference,
                     const char *path, bool force, GError **error)
{
    if (!sleep_file_check_path(SLEEP_FILE_STAGES, path, force, error))
        return false;
    if (path_is_page(path))
        return hypnogram_save_page(night, reference, path, force, error);
    if (!path_is_csv(path))
        return stage_list_save_edf(&night->stages, &night->model->info, path, force, error);
    return save_text(stages_to_csv(night), path, force, error);
}

/* Walks both kinds in order of onset. Starts as {0}. */
struct event_walk {
    size_t next[SLEEP_EVENT_KINDS];
    enum sleep_event_kind kind;
    const struct sleep_event *event;
};

static bool next_event(struct event_walk *walk, const struct sleep_events *events)
{
    walk->event = NULL;
    for (enum sleep_event_kind kind = 0; kind < SLEEP_EVENT_KINDS; kind++) {
        if (walk->next[kind] == events->of[kind].count)
            continue;
        const struct sleep_event *event = &events->of[kind].events[walk->next[kind]];
        if (!walk->event || event->onset_s < walk->event->onset_s) {
            walk->event = event;
            walk->kind = kind;
        }
    }
    walk->next[walk->kind]++;
    return walk->event != NULL;
}

static char *events_to_csv(const struct night *night)
{
    GString *text = g_string_new("onset_s,duration_s,event,stage,frequency_hz,amplitude,unit\n");
    for (struct event_walk walk = {0}; next_event(&walk, &night->events);) {
        const struct sleep_event *event = walk.event;
        g_string_append_printf(text, "%s,%s,%s,%s,%s,%s,", number_short(event->onset_s, 2).text,
                               number_short(event->duration_s, 2).text, sleep_event_name(walk.kind),
                               stage_name(night->stages.epochs[sleep_event_epoch(event)].stage),
                               number_short(event->frequency_hz, 2).text,
                               sleep_table_number(event->amplitude).text);
        csv_put_text(text, night->unit);
        g_string_append_c(text, '\n');
    }
    return g_string_free(text, FALSE);
}

static bool save_annotations(const struct night *night, const char *path, bool force,
                             GError **error)
{
    g_autoptr(GArray) list = event_list_new();
    for (struct event_walk walk = {0}; next_event(&walk, &night->events);)
        event_list_add(list, EVENT_ANNOTATION, rint(100 * walk.event->onset_s) / 100,
                       rint(100.0 * walk.event->duration_s) / 100,
                       walk.kind == SLEEP_SPINDLE ? "Spindle" : "Slow wave");
    struct stream_info info = night->model->info;
    info.channel_count = 0;
    info.record_s = info.clock_ratio = 0;
    struct writer *writer =
        edf_writer_open(path, &info, &(struct writer_options){.force = force}, error);
    bool ok = writer &&
              writer->write(writer, &(struct block){NULL, (void *)list->data, list->len}, error) &&
              writer->finish(writer, error);
    writer_free(writer);
    return ok;
}

bool sleep_file_save_events(const struct night *night, const char *path, bool force, GError **error)
{
    return sleep_file_check_path(SLEEP_FILE_EVENTS, path, force, error) &&
           (path_is_csv(path) ? save_text(events_to_csv(night), path, force, error)
                              : save_annotations(night, path, force, error));
}

bool sleep_file_save_nights(const GArray *nights, const char *path, bool force, GError **error)
{
    return sleep_file_check_path(SLEEP_FILE_NIGHTS, path, force, error) &&
           (path_is_csv(path) ? save_text(nights_to_csv(nights), path, force, error)
                              : trends_save_page(nights, path, force, error));
}
