#include "analysis/summary.h"

#include <inttypes.h>

#include "base/local_time.h"
#include "base/number.h"

static void close_span(struct summary *summary, double rate_hz, GArray *spans)
{
    if (spans)
        event_list_add(spans, EVENT_ANNOTATION,
                       (double)(summary->samples - summary->bad_run) / rate_hz,
                       (double)summary->bad_run / rate_hz, GAP_TEXT);
    summary->bad_run = 0;
}

static void count_samples(struct summary *summary, const struct samples *lead, double rate_hz,
                          GArray *spans)
{
    for (size_t i = 0; i < lead->count; i++, summary->samples++) {
        int status = lead->status[i];
        summary->by_status[status]++;
        if (!sample_is_good(status))
            summary->bad_run++;
        else if (summary->bad_run > 0)
            close_span(summary, rate_hz, spans);

        summary->lost_run = status == SAMPLE_LOST ? summary->lost_run + 1 : 0;
        if (summary->lost_run > 0) {
            summary->gaps += summary->lost_run == 1;
            summary->longest_gap_s =
                fmax(summary->longest_gap_s, (double)summary->lost_run / rate_hz);
        }
    }
    summary->duration_s = (double)summary->samples / rate_hz;
}

void summary_add(struct summary *summary, const struct stream_info *info, const struct block *block,
                 GArray *spans)
{
    size_t lead = stream_lead_channel(info);
    if (info->channel_count > 0)
        count_samples(summary, &block->channels[lead], info->channels[lead].rate_hz, spans);
    for (size_t i = 0; i < block->event_count; i++) {
        const struct event *event = &block->events[i];
        summary->markers += event->kind == EVENT_ANNOTATION;
        if (info->channel_count == 0)
            summary->duration_s = fmax(summary->duration_s, event->onset_s + event->duration_s);
    }
}

void summary_finish(struct summary *summary, const struct stream_info *info, GArray *spans)
{
    /* The last packet of any stream has nothing to confirm it, and that is no gap. */
    if (summary->bad_run > 1 || summary->lost_run > 0)
        close_span(summary, info->channels[stream_lead_channel(info)].rate_hz, spans);
}

void summary_merge_annotations(GArray *spans, const struct event *events, size_t count,
                               void (*take)(void *data, const struct event *annotation), void *data)
{
    const struct event *gaps = (const struct event *)spans->data;
    for (size_t i = 0, k = 0; i < count || k < spans->len;) {
        bool is_gap_next = i == count || (k < spans->len && gaps[k].onset_s < events[i].onset_s);
        const struct event *next = is_gap_next ? &gaps[k++] : &events[i++];
        if (next->kind == EVENT_ANNOTATION)
            take(data, next);
    }
    g_array_set_size(spans, 0);
}

double summary_lost_percent(const struct summary *summary)
{
    return summary->samples
               ? 100.0 * (double)summary->by_status[SAMPLE_LOST] / (double)summary->samples
               : 0;
}

static void append_count(GString *text, const char *before, int64_t count, const char *noun)
{
    g_string_append_printf(text, "%s%" PRId64 " %s%s", before, count, noun, count == 1 ? "" : "s");
}

char *summary_describe(const struct summary *summary)
{
    GString *text = g_string_new(number_as_clock(summary->duration_s + 0.5).text);
    append_count(text, ", ", summary->samples, "sample");
    if (summary->gaps == 0) {
        g_string_append(text, ", none lost");
    } else {
        g_string_append_printf(text, ", %" PRId64 " lost (%s %%)", summary->by_status[SAMPLE_LOST],
                               number_short(summary_lost_percent(summary), 3).text);
        append_count(text, " in ", summary->gaps, "gap");
        g_string_append_printf(text, " of up to %s s",
                               number_short(summary->longest_gap_s, 3).text);
    }
    for (int status = SAMPLE_REPAIRED; status <= SAMPLE_SUSPECT; status++) {
        if (summary->by_status[status] > 0)
            g_string_append_printf(text, ", %" PRId64 " %s", summary->by_status[status],
                                   sample_status_name(status));
    }
    if (summary->markers > 0)
        append_count(text, ", ", summary->markers, "marker");
    return g_string_free(text, FALSE);
}

void summary_put_json(const struct summary *summary, const struct stream_info *info,
                      struct json *json)
{
    g_autofree char *start = info->start_us ? local_time_to_iso(info->start_us) : NULL;
    bool is_measured = info->channel_count > 0 && info->clock_ratio > 0;
    json_string(json, "start", start);
    json_number(json, "duration_s", summary->duration_s);
    json_integer(json, "samples", summary->samples);
    json_integer(json, "lost_samples", summary->by_status[SAMPLE_LOST]);
    json_integer(json, "suspect_samples", summary->by_status[SAMPLE_SUSPECT]);
    json_integer(json, "repaired_samples", summary->by_status[SAMPLE_REPAIRED]);
    json_integer(json, "gaps", summary->gaps);
    json_number(json, "longest_gap_s", summary->longest_gap_s);
    json_integer(json, "markers", summary->markers);
    json_number(json, "measured_rate_hz",
                is_measured ? info->clock_ratio * info->channels[stream_lead_channel(info)].rate_hz
                            : NAN);
}
