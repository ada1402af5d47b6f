#include "format/edf/read/edf_events.h"

#include <string.h>

#include "format/edf/header/edf_gaps.h"
#include "format/edf/header/edf_notes.h"
#include "format/edf/header/edf_tal.h"

static void parse_annotations(struct edf_events *self, const uint8_t *record)
{
    const struct edf_header *header = &self->edf->header;
    g_array_set_size(self->parsed, 0);
    for (size_t i = 0; i < header->signal_count; i++) {
        const struct edf_signal *signal = &header->signals[i];
        if (!signal->is_annotations ||
            tal_parse(record + signal->offset, signal->samples * header->sample_size,
                      self->parsed) ||
            self->has_reported_damage)
            continue;
        self->has_reported_damage = true;
        event_list_notice(self->reader->events, 0, "%s: some annotations are damaged, and left out",
                          self->edf->file->name);
    }
}

/* Without the rounding error of a subtraction, which could put an onset before its sample. */
static double from_time_zero(const struct edf_events *self, double onset_s)
{
    return self->first_onset_s == 0 ? onset_s : round((onset_s - self->first_onset_s) * 1e7) / 1e7;
}

static struct edf_span span_of(const struct edf_events *self, const struct event *event)
{
    double onset_s = from_time_zero(self, event->onset_s);
    return (struct edf_span){onset_s, onset_s + event->duration_s};
}

static bool is_gap(const struct edf_events *self, const struct event *event)
{
    return self->lead_rate_hz > 0 && event->duration_s > 0 && g_str_equal(event->text, GAP_TEXT);
}

/* What follows the prefix in a note of that kind, or NULL. */
static const char *note_in(const struct edf_events *self, const struct event *event,
                           const char *prefix)
{
    bool is_note =
        !self->edf->header.has_old_notes && strncmp(event->text, prefix, strlen(prefix)) == 0;
    return is_note ? event->text + strlen(prefix) : NULL;
}

static void split_gap(struct edf_events *self, struct edf_span merged, const char *bits)
{
    double rate_hz = self->lead_rate_hz;
    g_autoptr(GArray) runs = g_array_new(FALSE, FALSE, sizeof(struct edf_gap));
    edf_gaps_split(
        (struct edf_gap){llround(merged.start_s * rate_hz), llround(merged.end_s * rate_hz)}, bits,
        runs);
    for (guint i = 0; i < runs->len; i++) {
        struct edf_gap run = g_array_index(runs, struct edf_gap, i);
        struct edf_span span = {(double)run.start / rate_hz, (double)run.end / rate_hz};
        g_array_append_val(self->gaps, span);
    }
}

/* From the record last parsed. */
static void take_gaps(struct edf_events *self)
{
    for (guint i = 0; i < self->parsed->len; i++) {
        const struct event *event = &g_array_index(self->parsed, struct event, i);
        if (!is_gap(self, event))
            continue;
        struct edf_span span = span_of(self, event);
        const char *bits = self->edf->header.is_ours && i + 1 < self->parsed->len
                               ? note_in(self, event + 1, EDF_NOTE_GOOD)
                               : NULL;
        if (bits)
            split_gap(self, span, bits);
        else
            g_array_append_val(self->gaps, span);
    }
}

static void flush_pieces(struct edf_events *self)
{
    if (self->pieces->len > 0)
        event_list_add(self->reader->events, EVENT_ANNOTATION, self->pieces_onset_s,
                       self->pieces_duration_s, self->pieces->str);
    g_string_truncate(self->pieces, 0);
}

/* From the record last parsed, which is next_marked. */
static void take_markers(struct edf_events *self)
{
    self->last_marker_s = INFINITY;
    for (guint i = 0; i < self->parsed->len; i++) {
        const struct event *event = &g_array_index(self->parsed, struct event, i);
        const char *more = note_in(self, event, EDF_NOTE_MORE);
        const char *piece = more ? more : note_in(self, event, EDF_NOTE_TEXT);
        if (is_gap(self, event) || (!piece && note_in(self, event, EDF_NOTE)))
            continue;
        self->last_marker_s = from_time_zero(self, event->onset_s);
        if (!piece || self->last_marker_s != self->pieces_onset_s)
            flush_pieces(self);
        self->pieces_onset_s = self->last_marker_s;
        self->pieces_duration_s = event->duration_s;
        g_string_append(self->pieces, piece ? piece : event->text);
        if (!more)
            flush_pieces(self);
    }
    if (++self->next_marked == self->edf->records)
        flush_pieces(self);
}

/* Reads and parses a record's annotations alone. */
static bool read_annotations(struct edf_events *self, int64_t record, GError **error)
{
    const struct edf_header *header = &self->edf->header;
    size_t from = self->edf->timekeeper->offset;
    if (!edf_file_read(self->edf, edf_record_offset(header, record) + (int64_t)from,
                       self->record + from, header->record_size - from, error))
        return false;
    parse_annotations(self, self->record);
    return true;
}

static int compare_spans(const void *one, const void *other)
{
    double difference =
        ((const struct edf_span *)one)->start_s - ((const struct edf_span *)other)->start_s;
    return (difference > 0) - (difference < 0);
}

void edf_events_sort_gaps(struct edf_events *self)
{
    g_array_sort(self->gaps, compare_spans);
}

bool edf_events_find_all_gaps(struct edf_events *self, GError **error)
{
    for (int64_t record = 0; record < self->edf->records; record++) {
        if (!read_annotations(self, record, error))
            return false;
        take_gaps(self);
    }
    edf_events_sort_gaps(self);
    return true;
}

void edf_events_take_record(struct edf_events *self, int64_t index, const uint8_t *record)
{
    parse_annotations(self, record);
    if (self->edf->header.is_ours)
        take_gaps(self);
    if (index == self->next_marked)
        take_markers(self);
}

bool edf_events_read_markers_ahead(struct edf_events *self, GError **error)
{
    if (!read_annotations(self, self->next_marked, error))
        return false;
    take_markers(self);
    return true;
}

void edf_events_init(struct edf_events *self, const struct edf_file *edf, struct reader *reader)
{
    *self = (struct edf_events){.edf = edf,
                                .reader = reader,
                                .gaps = g_array_new(FALSE, FALSE, sizeof(struct edf_span)),
                                .parsed = event_list_new(),
                                .pieces = g_string_new("")};
}

void edf_events_clear(struct edf_events *self)
{
    g_array_unref(self->gaps);
    g_array_unref(self->parsed);
    g_string_free(self->pieces, TRUE);
}
