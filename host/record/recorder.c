#include "record/recorder.h"

#include <string.h>

#include "base/number.h"
#include "format/osc_writer.h"
#include "format/writer.h"
#include "record/detached_writer.h"
#include "source/receiver.h"

#define MAX_WAITING_NOTICES 1000
#define MAX_WAITING_BLOCKS  5000

struct recorder {
    struct source *source;
    char *port;
    int baud;
    struct writer_report *reports; /* one for each output */
    size_t report_count;
    GPtrArray *files;     /* struct writer; the recording ends when the last has failed */
    GPtrArray *listeners; /* ...or, with no files, the last of these */
    struct quality_meter meters[RECORDER_MAX_METERS];

    GThread *thread;
    GError *error;
    GAsyncQueue *notices;
    GAsyncQueue *blocks;            /* NULL unless shown */
    struct recorder_status working; /* the thread's own */
    GMutex lock;
    struct recorder_status published;
};

const char *link_state_name(enum link_state link)
{
    static const char *const names[] = {"",          "waiting",    "link up",
                                        "NO SIGNAL", "NO PACKETS", "UNPLUGGED"};
    return names[link];
}

G_GNUC_PRINTF(3, 4)
static void tell(struct recorder *recorder, bool is_alarm, const char *format, ...)
{
    if (g_async_queue_length(recorder->notices) >= MAX_WAITING_NOTICES)
        return;
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    size_t size = strlen(text) + 1;
    struct notice *notice = g_malloc(sizeof *notice + size);
    notice->is_alarm = is_alarm;
    memcpy(notice->text, text, size);
    g_async_queue_push(recorder->notices, notice);
}

static void tell_link_change(struct recorder *recorder, enum link_state was, enum link_state is)
{
    if (is == LINK_SILENT)
        tell(recorder, true, "%s: no signal; check that the device is on and in range",
             recorder->port);
    else if (is == LINK_GARBLED)
        tell(recorder, true,
             "%s: bytes arrive but form no packets; check the baud rate (now %d) and the device "
             "type",
             recorder->port, recorder->baud);
    else if (is == LINK_UNPLUGGED)
        tell(recorder, true, "%s: unplugged; the recording goes on when it is back",
             recorder->port);
    else if (is == LINK_UP && was != LINK_WAITING)
        tell(recorder, false, "%s: the signal is back", recorder->port);
}

static void watch_quality(struct recorder *recorder, const struct block *block)
{
    for (size_t i = 0; i < recorder->working.channel_count; i++) {
        const struct channel *channel = &source_info(recorder->source)->channels[i];
        struct quality_meter *meter = &recorder->meters[i];
        enum quality was = meter->lasting;
        quality_meter_add(meter, channel, &block->channels[i]);
        recorder->working.channels[i] = meter->latest;
        if (meter->lasting != was && quality_advice(meter->lasting))
            tell(recorder, false, "warning: %s %s", channel->label, quality_advice(meter->lasting));
        else if (meter->lasting != was && quality_advice(was))
            tell(recorder, false, "%s is good again", channel->label);
    }
}

static void publish(struct recorder *recorder)
{
    g_mutex_lock(&recorder->lock);
    recorder->published = recorder->working;
    g_mutex_unlock(&recorder->lock);
}

static void offer_for_showing(struct recorder *recorder, const struct block *block)
{
    const struct stream_info *info = source_info(recorder->source);
    size_t count = block->channels[stream_lead_channel(info)].count;
    bool is_all_lost = recorder->working.summary.lost_run >= (int64_t)count;
    if (recorder->blocks && (!is_all_lost || block->event_count > 0) &&
        g_async_queue_length(recorder->blocks) < MAX_WAITING_BLOCKS)
        g_async_queue_push(recorder->blocks, block_copy(block, info->channel_count));
}

static void watch(struct recorder *recorder, const struct block *block)
{
    struct recorder_status *status = &recorder->working;
    struct source_progress progress = source_progress(recorder->source);
    if (progress.link != status->progress.link)
        tell_link_change(recorder, status->progress.link, progress.link);
    status->progress = progress;
    summary_add(&status->summary, source_info(recorder->source), block, NULL);
    watch_quality(recorder, block);
    offer_for_showing(recorder, block);
    for (size_t i = 0; i < block->event_count; i++) {
        const struct event *event = &block->events[i];
        if (event->kind == EVENT_NOTICE)
            tell(recorder, false, "%s", event->text);
        else if (!recorder->blocks)
            tell(recorder, false, "marker at %s s: %s", number_short(event->onset_s, 3).text,
                 event->text);
    }
    publish(recorder);
}

static bool feed_listeners(struct recorder *recorder, const struct block *block)
{
    for (guint i = recorder->listeners->len; i-- > 0;) {
        struct writer *listener = recorder->listeners->pdata[i];
        g_autoptr(GError) problem = NULL;
        if (listener->write(listener, block, &problem))
            continue;
        g_ptr_array_remove_index(recorder->listeners, i);
        bool goes_on = recorder->files->len + recorder->listeners->len > 0;
        tell(recorder, false, "%s%s", problem->message, goes_on ? "; the recording goes on" : "");
        if (!goes_on)
            return false;
    }
    return true;
}

static void keep_first_error(struct recorder *recorder, GError *error)
{
    if (recorder->error)
        g_clear_error(&error);
    else
        recorder->error = error;
}

static bool feed_files(struct recorder *recorder, const struct block *block)
{
    double now_s = source_progress(recorder->source).now_s;
    for (guint i = recorder->files->len; i-- > 0;) {
        struct writer *file = recorder->files->pdata[i];
        GError *problem = NULL;
        if (file->write(file, block, &problem) &&
            (!file->keep_up || file->keep_up(file, now_s, &problem)))
            continue;
        g_ptr_array_remove_index(recorder->files, i);
        if (recorder->files->len > 0)
            tell(recorder, true, "%s; the other files go on", problem->message);
        keep_first_error(recorder, problem);
        if (recorder->files->len == 0)
            return false;
    }
    return true;
}

static void tell_writers_notices(struct recorder *recorder)
{
    for (size_t i = 0; i < recorder->report_count; i++) {
        GArray *notices = recorder->reports[i].notices;
        for (; notices && notices->len > 0; g_array_remove_index(notices, 0))
            tell(recorder, false, "%s", g_array_index(notices, struct event, 0).text);
    }
}

static void close_outputs(struct recorder *recorder)
{
    bool has_samples = recorder->working.summary.samples > 0;
    for (guint i = 0; has_samples && i < recorder->files->len; i++) {
        struct writer *file = recorder->files->pdata[i];
        file->finish(file, recorder->error ? NULL : &recorder->error);
    }
    for (guint i = 0; i < recorder->listeners->len; i++) {
        struct writer *listener = recorder->listeners->pdata[i];
        g_autoptr(GError) problem = NULL;
        if (!listener->finish(listener, &problem))
            tell(recorder, false, "%s", problem->message);
    }
    tell_writers_notices(recorder);
    g_ptr_array_set_size(recorder->files, 0);
    g_ptr_array_set_size(recorder->listeners, 0);
}

static void *run(void *data)
{
    struct recorder *recorder = data;
    struct block block;
    GError *problem = NULL;
    while (source_read(recorder->source, &block, &problem) == SOURCE_BLOCK &&
           feed_listeners(recorder, &block) && feed_files(recorder, &block))
        watch(recorder, &block);
    keep_first_error(recorder, problem);
    close_outputs(recorder);
    recorder->working.has_ended = true;
    publish(recorder);
    return NULL;
}

static bool add_writer(GPtrArray *writers, struct writer *writer)
{
    if (writer)
        g_ptr_array_add(writers, writer);
    return writer != NULL;
}

static bool open_outputs(struct recorder *recorder, const struct plan *plan, GError **error)
{
    const struct stream_info *info = source_info(recorder->source);
    recorder->reports = g_new0(struct writer_report, g_strv_length((char **)plan->outputs));
    for (const char *const *output = plan->outputs; *output; output++) {
        bool is_stdout = g_str_equal(*output, "-");
        bool is_pipe = is_stdout || (g_file_test(*output, G_FILE_TEST_EXISTS) &&
                                     !g_file_test(*output, G_FILE_TEST_IS_REGULAR));
        struct writer_options options = plan->writing;
        options.report = is_pipe ? NULL : &recorder->reports[recorder->report_count++];
        struct writer *writer = writer_open(*output, info, &options, error);
        if (is_pipe)
            writer =
                writer_detach(writer, is_stdout ? "standard output" : *output, info->channel_count);
        if (!add_writer(is_pipe ? recorder->listeners : recorder->files, writer))
            return false;
    }
    return !plan->osc ||
           add_writer(recorder->listeners, writer_detach(osc_writer_open(plan->osc, info, error),
                                                         plan->osc, info->channel_count));
}

static struct recorder *start(const struct plan *plan, bool is_shown, GError **error)
{
    struct recorder *recorder = g_new0(struct recorder, 1);
    recorder->port = g_strdup(plan->port);
    recorder->files = g_ptr_array_new_with_free_func((GDestroyNotify)writer_free);
    recorder->listeners = g_ptr_array_new_with_free_func((GDestroyNotify)writer_free);
    recorder->notices = g_async_queue_new_full(g_free);
    recorder->blocks = is_shown ? g_async_queue_new() : NULL;
    g_mutex_init(&recorder->lock);
    recorder->source = source_open_port(plan->port, &plan->source, error);
    if (!recorder->source || !open_outputs(recorder, plan, error)) {
        recorder_free(recorder);
        return NULL;
    }

    const struct stream_info *info = source_info(recorder->source);
    recorder->baud =
        plan->source.baud ? plan->source.baud : find_device(plan->source.device, NULL)->baud;
    recorder->working.progress = source_progress(recorder->source);
    recorder->working.channel_count = MIN(info->channel_count, RECORDER_MAX_METERS);
    for (size_t i = 0; i < recorder->working.channel_count; i++)
        quality_meter_init(&recorder->meters[i], &info->channels[i]);
    tell_writers_notices(recorder);
    publish(recorder);
    recorder->thread = g_thread_new("recorder", run, recorder);
    return recorder;
}

struct recorder *recorder_start(const struct plan *plan, GError **error)
{
    return start(plan, false, error);
}

struct recorder *recorder_start_shown(const struct plan *plan, GError **error)
{
    return start(plan, true, error);
}

struct block *recorder_next_block(struct recorder *recorder)
{
    return g_async_queue_try_pop(recorder->blocks);
}

const char *recorder_file(const struct recorder *recorder)
{
    return recorder->report_count > 0 ? recorder->reports[0].path : NULL;
}

struct source *recorder_source(struct recorder *recorder)
{
    return recorder->source;
}

struct recorder_status recorder_status(struct recorder *recorder)
{
    g_mutex_lock(&recorder->lock);
    struct recorder_status status = recorder->published;
    g_mutex_unlock(&recorder->lock);
    return status;
}

struct notice *recorder_next_notice(struct recorder *recorder)
{
    return g_async_queue_try_pop(recorder->notices);
}

bool recorder_finish(struct recorder *recorder, GError **error)
{
    if (recorder->thread)
        source_stop(recorder->source);
    g_clear_pointer(&recorder->thread, g_thread_join);
    return !pass_on(g_steal_pointer(&recorder->error), error);
}

void recorder_free(struct recorder *recorder)
{
    recorder_finish(recorder, NULL);
    g_ptr_array_unref(recorder->files);
    g_ptr_array_unref(recorder->listeners);
    for (struct block *block; recorder->blocks && (block = recorder_next_block(recorder));)
        block_free(block, source_info(recorder->source)->channel_count);
    g_clear_pointer(&recorder->blocks, g_async_queue_unref);
    source_close(recorder->source);
    for (size_t i = 0; i < RECORDER_MAX_METERS; i++)
        quality_meter_clear(&recorder->meters[i]);
    g_async_queue_unref(recorder->notices);
    g_mutex_clear(&recorder->lock);
    for (size_t i = 0; i < recorder->report_count; i++)
        writer_report_clear(&recorder->reports[i]);
    g_free(recorder->reports);
    g_free(recorder->port);
    g_free(recorder);
}
