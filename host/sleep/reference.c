#include "sleep/reference.h"

#include <string.h>

#include "base/number.h"
#include "format/stages/stage_table.h"
#include "source/source.h"

#define SAME_NIGHT_S (12 * 3600)

static bool is_edf(struct infile *file)
{
    size_t length;
    const uint8_t *start = infile_peek(file, 256, &length, NULL);
    return start && length >= 256 && !memchr(start, '\n', 256) &&
           (memcmp(start, "0       ", 8) == 0 || memcmp(start + 1, "BIOSEMI", 7) == 0);
}

static double find_shift_s(const char *path, int64_t own_us, int64_t start_us, GArray *notices)
{
    double shift_s = own_us && start_us ? (double)(own_us - start_us) / G_USEC_PER_SEC : 0;
    if (fabs(shift_s) > SAME_NIGHT_S) {
        event_list_notice(notices, 0,
                          "%s: is dated another day than the recording; taking them to start "
                          "together",
                          path);
        return 0;
    }
    if (fabs(shift_s) >= 1)
        event_list_notice(notices, 0, "%s: starts %s s %s the recording; aligning by the clock",
                          path, number_short(fabs(shift_s), 0).text,
                          shift_s > 0 ? "after" : "before");
    return shift_s;
}

static bool read_annotations(const char *path, int64_t start_us, GArray *spans, GArray *notices,
                             GError **error)
{
    struct source *source = source_open(path, &(struct source_options){0}, error);
    if (!source)
        return false;
    double shift_s = find_shift_s(path, source_info(source)->start_us, start_us, notices);
    struct block block;
    enum source_result result;
    while ((result = source_read(source, &block, error)) == SOURCE_BLOCK) {
        for (size_t i = 0; i < block.event_count; i++) {
            const struct event *event = &block.events[i];
            struct stage_span span = {event->onset_s + shift_s, event->duration_s, STAGE_W};
            if (event->kind != EVENT_ANNOTATION)
                event_list_notice(notices, 0, "%s", event->text);
            else if (stage_parse(event->text, &span.stage))
                g_array_append_val(spans, span);
        }
    }
    source_close(source);
    return result == SOURCE_END;
}

static int by_start(const void *one, const void *other)
{
    const struct stage_span *a = one, *b = other;
    return (a->start_s > b->start_s) - (a->start_s < b->start_s);
}

/* Without durations, a list of changes of stage could not be told from one with epochs left out. */
static bool check_spacing(const GArray *spans, const char *path, GError **error)
{
    size_t regular = 0, odd = 0;
    for (guint i = 1; i < spans->len; i++) {
        const struct stage_span *span = &g_array_index(spans, struct stage_span, i - 1);
        double step_s = span[1].start_s - span->start_s;
        if (span->duration_s == 0 && step_s > 0)
            ++*(fabs(step_s - EPOCH_S) < 1 ? &regular : &odd);
    }
    return odd <= regular || fail(error,
                                  "%s: its stages are not %d s apart; give start times in seconds, "
                                  "and a duration_s for each",
                                  path, EPOCH_S);
}

/* The first epoch whose middle is at or after that time. */
static size_t epoch_from(double time_s)
{
    return (size_t)ceil(CLAMP(time_s, 0, STREAM_MAX_SECONDS) / EPOCH_S - 0.5);
}

static bool lay_out(const GArray *spans, GArray *epochs, const char *path, GError **error)
{
    enum stage latest = STAGE_UNSCORED;
    for (guint i = 0; i < spans->len; i++) {
        struct stage_span span = g_array_index(spans, struct stage_span, i);
        size_t from = epoch_from(span.start_s),
               to = epoch_from(span.start_s + (span.duration_s > 0 ? span.duration_s : EPOCH_S));
        if (span.stage == STAGE_UNSCORED || from == to)
            continue;
        if (from < epochs->len && span.stage != latest)
            return fail(error, "%s: gives both %s and %s at %zu s; keep one of them", path,
                        stage_name(latest), stage_name(span.stage), from * EPOCH_S);
        latest = span.stage;
        while (epochs->len < to) {
            struct scored_epoch epoch = {epochs->len < from ? STAGE_UNSCORED : span.stage, 1};
            g_array_append_val(epochs, epoch);
        }
    }
    return epochs->len > 0 ||
           fail(error,
                "%s: holds no sleep stages; give a table of start_s,stage or a hypnogram "
                "in EDF+",
                path);
}

bool sleep_reference_read(struct stage_list *list, const char *path, int64_t start_us,
                          GArray *notices, GError **error)
{
    struct infile *file = infile_open(path, error);
    if (!file)
        return false;
    g_autoptr(GArray) said = notices ? g_array_ref(notices) : event_list_new();
    g_autoptr(GArray) spans = g_array_new(FALSE, FALSE, sizeof(struct stage_span));
    g_autoptr(GArray) epochs = g_array_new(FALSE, FALSE, sizeof(struct scored_epoch));
    bool ok = file->size >= 0 && is_edf(file) ? read_annotations(path, start_us, spans, said, error)
                                              : stage_table_read(file, spans, error);
    infile_close(file);
    g_array_sort(spans, by_start);
    if (!ok || !check_spacing(spans, path, error) || !lay_out(spans, epochs, path, error))
        return false;
    list->epochs = g_array_steal(epochs, &list->count);
    return true;
}
