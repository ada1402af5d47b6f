#include "record/outputs.h"

#include "analysis/channel_kind.h"
#include "format/osc_writer.h"
#include "format/writer.h"
#include "lsl/publisher.h"
#include "record/disk_space.h"
#include "record/file_name.h"
#include "record/output.h"

struct outputs {
    GPtrArray *files, *listeners;  /* struct output */
    struct writer_report *reports; /* one for each file */
    size_t report_count;
    char *claimed; /* a name made from the pattern, until its file is there */
    const char *alarm;
    GError *error;
};

static void release_claim(void *data)
{
    struct outputs *outputs = data;
    g_clear_pointer(&outputs->claimed, file_name_release);
}

static void tell_writers_notices(struct writer_report *report, GArray *told)
{
    for (guint i = 0; report->notices && i < report->notices->len; i++)
        event_list_tell(told, EVENT_NOTICE, "%s",
                        g_array_index(report->notices, struct event, i).text);
    if (report->notices)
        g_array_set_size(report->notices, 0);
}

static bool is_pipe(const char *path)
{
    return g_str_equal(path, "-") ||
           (g_file_test(path, G_FILE_TEST_EXISTS) && !g_file_test(path, G_FILE_TEST_IS_REGULAR));
}

static struct output *add_output(struct outputs *outputs, const struct stream_info *info,
                                 enum output_kind kind)
{
    struct output *output = output_new(info, kind);
    g_ptr_array_add(kind == OUTPUT_FILE ? outputs->files : outputs->listeners, output);
    return output;
}

static bool open_path(struct outputs *outputs, const char *path, struct writer_options options,
                      const struct stream_info *info, GArray *told, GError **error)
{
    bool is_file = !is_pipe(path);
    struct output *output = add_output(outputs, info, is_file ? OUTPUT_FILE : OUTPUT_LISTENER);
    options.force_changed_name = options.force;
    options.report = is_file ? &outputs->reports[outputs->report_count++] : NULL;
    struct writer *writer = file_name_make_folder(path, told, error)
                                ? writer_open(path, output_info(output), &options, error)
                                : NULL;
    if (!writer)
        return false;
    if (is_file)
        tell_writers_notices(options.report, told);
    const char *name = is_file                  ? options.report->path
                       : g_str_equal(path, "-") ? "standard output"
                                                : path;
    output_start(output, writer, name, outputs->claimed ? release_claim : NULL, outputs);
    return true;
}

static bool open_osc(struct outputs *outputs, const char *address, const struct stream_info *info,
                     GError **error)
{
    struct output *output = add_output(outputs, info, OUTPUT_LISTENER);
    struct writer *writer = osc_writer_open(address, output_info(output), error);
    if (writer)
        output_start(output, writer, address, NULL, NULL);
    return writer != NULL;
}

static const char *lsl_type_of(const struct channel *channel)
{
    enum channel_kind kind = channel_kind_by_label(channel);
    return kind == CHANNEL_EYES                                                ? "EOG"
           : kind == CHANNEL_MUSCLE                                            ? "EMG"
           : kind == CHANNEL_HEART && channel_microvolts_per_unit(channel) > 0 ? "ECG"
           : kind == CHANNEL_MAY_BE_EEG && !channel_has_foreign_unit(channel)  ? "EEG"
                                                                               : "Misc";
}

static bool open_lsl(struct outputs *outputs, const char *name, const struct stream_info *info,
                     GArray *told, GError **error)
{
    struct output *output = add_output(outputs, info, OUTPUT_LISTENER);
    struct writer *writer = lsl_publisher_open(name, output_info(output), lsl_type_of, told, error);
    if (writer)
        output_start(output, writer, name, NULL, NULL);
    return writer != NULL;
}

static bool open_all(struct outputs *outputs, const struct plan *plan,
                     const struct stream_info *info, GArray *told, GError **error)
{
    g_autofree char *named = NULL;
    if (!plan->outputs) {
        if (!(named =
                  file_name_claim(plan->folder, plan->pattern, plan->source.subject, told, error)))
            return false;
        outputs->claimed = g_strdup(named);
    }
    const char *const *paths = plan->outputs ? plan->outputs : (const char *[]){named, NULL};
    outputs->reports = g_new0(struct writer_report, g_strv_length((char **)paths));
    for (const char *const *path = paths; *path; path++) {
        if (!open_path(outputs, *path, plan->writing, info, told, error))
            return false;
    }
    g_autoptr(GPtrArray) files = g_ptr_array_new();
    for (size_t i = 0; i < outputs->report_count; i++)
        g_ptr_array_add(files, outputs->reports[i].path);
    disk_space_check(files, plan, info, told);
    return (!plan->osc || open_osc(outputs, plan->osc, info, error)) &&
           (!plan->lsl || open_lsl(outputs, plan->lsl, info, told, error));
}

struct outputs *outputs_open(const struct plan *plan, const struct stream_info *info, GArray *told,
                             GError **error)
{
    struct outputs *outputs = g_new0(struct outputs, 1);
    outputs->files = g_ptr_array_new_with_free_func((GDestroyNotify)output_free);
    outputs->listeners = g_ptr_array_new_with_free_func((GDestroyNotify)output_free);
    if (!open_all(outputs, plan, info, told, error))
        g_clear_pointer(&outputs, outputs_free);
    return outputs;
}

static void tell_of_stall(struct outputs *outputs, const struct output *file, GArray *told)
{
    const char *name = output_name(file);
    if (output_state(file) == OUTPUT_KEEPING_UP) {
        event_list_tell(told, EVENT_NOTICE, "%s: the disk has caught up", name);
        return;
    }
    g_autofree char *text = g_strdup_printf(
        output_state(file) == OUTPUT_STALLED
            ? "%s: the disk is over a minute behind; samples wait in memory, where a crash would "
              "lose them"
            : "%s: the disk is too far behind; samples are being lost, and the gap will be marked",
        name);
    outputs->alarm = g_intern_string(text);
    event_list_tell(told, EVENT_ALARM, "%s", text);
}

static bool feed_files(struct outputs *outputs, const struct block *block,
                       const struct stream_info *info, struct source_progress progress,
                       GArray *told)
{
    bool is_any_behind = false;
    for (guint i = outputs->files->len; i-- > 0;) {
        struct output *file = outputs->files->pdata[i];
        enum output_state was = output_state(file);
        g_autoptr(GError) problem = NULL;
        if (output_put(file, block, info, progress, &problem)) {
            if (output_state(file) != was)
                tell_of_stall(outputs, file, told);
            is_any_behind |= output_state(file) != OUTPUT_KEEPING_UP;
            continue;
        }
        g_ptr_array_remove_index(outputs->files, i);
        if (outputs->files->len > 0)
            event_list_tell(told, EVENT_ALARM, "%s; the other files go on", problem->message);
        if (!outputs->error)
            outputs->error = g_steal_pointer(&problem);
    }
    outputs->alarm = is_any_behind ? outputs->alarm : NULL;
    return outputs->files->len > 0 || !outputs->error;
}

bool outputs_put(struct outputs *outputs, const struct block *block, const struct stream_info *info,
                 struct source_progress progress, GArray *told)
{
    for (guint i = outputs->listeners->len; i-- > 0;) {
        g_autoptr(GError) problem = NULL;
        if (output_put(outputs->listeners->pdata[i], block, info, progress, &problem))
            continue;
        g_ptr_array_remove_index(outputs->listeners, i);
        bool goes_on = outputs->files->len + outputs->listeners->len > 0;
        event_list_tell(told, EVENT_NOTICE, "%s%s", problem->message,
                        goes_on ? "; the recording goes on" : "");
        if (!goes_on)
            return false;
    }
    return feed_files(outputs, block, info, progress, told);
}

bool outputs_finish(struct outputs *outputs, bool has_samples, GArray *told, GError **error)
{
    for (guint i = 0; has_samples && i < outputs->files->len; i++)
        output_finish(outputs->files->pdata[i], outputs->error ? NULL : &outputs->error);
    g_ptr_array_set_size(outputs->files, 0);
    for (guint i = 0; i < outputs->listeners->len; i++) {
        g_autoptr(GError) problem = NULL;
        if (!output_finish(outputs->listeners->pdata[i], &problem))
            event_list_tell(told, EVENT_NOTICE, "%s", problem->message);
    }
    g_ptr_array_set_size(outputs->listeners, 0);
    for (size_t i = 0; i < outputs->report_count; i++)
        tell_writers_notices(&outputs->reports[i], told);
    release_claim(outputs);
    return !pass_on(g_steal_pointer(&outputs->error), error);
}

void outputs_free(struct outputs *outputs)
{
    if (!outputs)
        return;
    g_ptr_array_unref(outputs->files);
    g_ptr_array_unref(outputs->listeners);
    release_claim(outputs);
    for (size_t i = 0; i < outputs->report_count; i++)
        writer_report_clear(&outputs->reports[i]);
    g_free(outputs->reports);
    g_clear_error(&outputs->error);
    g_free(outputs);
}

const char *outputs_file(const struct outputs *outputs)
{
    return outputs->report_count > 0 ? outputs->reports[0].path : NULL;
}

const char *outputs_alarm(const struct outputs *outputs)
{
    return outputs->alarm;
}
