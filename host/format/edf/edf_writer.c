/*
 * A stream as EDF+C or BDF+C records. While a live link is silent, provisional records keep the
 * file up to date with the clock; the real ones later overwrite them. The first seconds are
 * provisional too, since every onset includes the start, which a live stream is still learning.
 */
#include "format/edf/edf_writer.h"

#include <string.h>

#include "base/gaps.h"
#include "base/text.h"
#include "format/edf/edf_lane.h"
#include "format/edf/edf_plan.h"
#include "format/edf/edf_store.h"
#include "format/edf/edf_tal.h"

#define OPEN_GAP_BYTES    56 /* kept for a gap whose length is still growing */
#define PROVISIONAL_LAG_S 0.4
#define SETTLING_S        10 /* of samples: the 2 s that teach the start may bring a backlog */
#define SETTLING_BYTES    (1 << 20)

struct edf_writer {
    struct writer writer;
    const struct stream_info *info;
    bool is_live;
    struct edf_store store;
    size_t lead;
    GArray *notices;

    struct edf_lane *lanes; /* each channel's samples that are in no record yet */
    GByteArray *status;     /* ...and the lead channel's statuses */
    GArray *markers;        /* struct event, by onset; those before next_marker are written */
    guint next_marker;
    int64_t records, provisional_end;
    size_t early_records; /* whole ones that are on disk while the start settles */
    double start_fraction_s;
    double time_scale; /* not quite 1 where the header can only come near the rate */
    GString *area;

    struct {
        bool is_open; /* it reaches the end of the last record */
        int64_t record, start;
        size_t offset;
    } gap;
};

static size_t samples_of(const struct edf_writer *self, size_t channel)
{
    return self->store.header.signals[channel].samples;
}

static double lead_seconds(const struct edf_writer *self, int64_t samples)
{
    return (double)samples * self->store.header.record_s / (double)samples_of(self, self->lead);
}

static double end_of(const struct edf_writer *self, int64_t record)
{
    return (double)(record + 1) * self->store.header.record_s;
}

static void put_marker(const struct edf_writer *self, GString *area, const struct event *marker)
{
    tal_put(area, self->start_fraction_s + marker->onset_s * self->time_scale,
            marker->duration_s * self->time_scale, marker->text);
}

/* Adds the waiting markers from `from` on that begin before `end_s` and fit. Returns the next. */
static guint put_markers(struct edf_writer *self, double end_s, guint from)
{
    /* Gaps cannot wait for another record, so half of the room is theirs. */
    size_t most = MIN(EDF_MARKER_BYTES - 2 * OPEN_GAP_BYTES, edf_store_area_room(&self->store) / 2);
    for (; from < self->markers->len && self->area->len < most; from++) {
        const struct event *marker = &g_array_index(self->markers, struct event, from);
        if (marker->onset_s >= end_s)
            break;
        put_marker(self, self->area, marker);
    }
    return from;
}

static void put_gap(struct edf_writer *self, GString *area, int64_t start, int64_t end)
{
    tal_put(area, self->start_fraction_s + lead_seconds(self, start),
            lead_seconds(self, end - start), GAP_TEXT);
}

static void pad_with_zeros(GString *text, size_t length)
{
    while (text->len < length)
        g_string_append_c(text, '\0');
}

/* A gap is one annotation however long, so the one already written is made longer. */
static bool lengthen_open_gap(struct edf_writer *self, int64_t end, GError **error)
{
    g_autoptr(GString) tal = g_string_new("");
    put_gap(self, tal, self->gap.start, end);
    pad_with_zeros(tal, OPEN_GAP_BYTES);
    return edf_store_patch(&self->store, self->gap.record, self->gap.offset, tal->str, tal->len,
                           error);
}

static bool put_gaps(struct edf_writer *self, const uint8_t *status, GError **error)
{
    size_t count = samples_of(self, self->lead), at = 0;
    int64_t first = self->records * (int64_t)count;
    bool was_open = self->gap.is_open;
    self->gap.is_open = false;
    for (size_t length; (length = next_bad_run(status, count, &at)) > 0; at += length) {
        int64_t start = first + (int64_t)at, end = start + (int64_t)length;
        self->gap.is_open = at + length == count;
        if (at == 0 && was_open) {
            if (!lengthen_open_gap(self, end, error))
                return false;
            continue;
        }
        self->gap.record = self->records;
        self->gap.start = start;
        self->gap.offset = self->area->len;
        put_gap(self, self->area, start, end);
        if (self->gap.is_open)
            pad_with_zeros(self->area, self->gap.offset + OPEN_GAP_BYTES);
    }
    return true;
}

static void begin_area(struct edf_writer *self, int64_t record)
{
    g_string_truncate(self->area, 0);
    tal_put(self->area, self->start_fraction_s + (double)record * self->store.header.record_s, 0,
            "");
}

/* The record that lies `ahead` records into the queues, filled up where they run out. */
static bool put_record(struct edf_writer *self, int64_t record, int64_t ahead, GError **error)
{
    uint8_t *data = edf_store_put(&self->store, record, self->area, error);
    for (size_t i = 0; data && i < self->info->channel_count; i++)
        edf_lane_copy(&self->lanes[i], ahead, data);
    return data != NULL;
}

static void drop_front(GByteArray *array, size_t length)
{
    g_byte_array_remove_range(array, 0, (guint)MIN(length, array->len));
}

static bool commit_records(struct edf_writer *self, size_t count, GError **error)
{
    size_t lead_samples = samples_of(self, self->lead);
    for (size_t i = 0; i < count; i++, self->records++) {
        begin_area(self, self->records);
        self->next_marker = put_markers(self, end_of(self, self->records), self->next_marker);
        if (!put_gaps(self, self->status->data + i * lead_samples, error) ||
            !put_record(self, self->records, (int64_t)i, error))
            return false;
    }
    for (size_t i = 0; i < self->info->channel_count; i++)
        drop_front(self->lanes[i].queued,
                   count * samples_of(self, i) * self->store.header.sample_size);
    drop_front(self->status, count * lead_samples);
    if (self->next_marker > self->markers->len / 2) {
        g_array_remove_range(self->markers, 0, self->next_marker);
        self->next_marker = 0;
    }
    return true;
}

static bool ends_with_suspect(const struct edf_writer *self)
{
    return self->status->len > 0 && self->status->data[self->status->len - 1] == SAMPLE_SUSPECT;
}

static size_t count_whole_records(const struct edf_writer *self)
{
    /* A last sample that is suspect may be the stream's last, which is no gap. */
    size_t count = (self->status->len - ends_with_suspect(self)) / samples_of(self, self->lead);
    for (size_t i = 0; i < self->info->channel_count; i++)
        count = MIN(count, edf_lane_length(&self->lanes[i]) / samples_of(self, i));
    return count;
}

static void update_header(struct edf_writer *self)
{
    if (self->records > 0 && self->store.header.start_us == 0) /* too late for its fraction */
        self->store.header.start_us = self->info->start_us / G_USEC_PER_SEC * G_USEC_PER_SEC;
    if (self->info->channel_count > 0)
        self->store.header.measured_rate_hz =
            self->info->clock_ratio * self->info->channels[self->lead].rate_hz;
}

static bool save_if_live(struct edf_writer *self, GError **error)
{
    if (!self->is_live || self->store.batch->len == 0)
        return true;
    return edf_store_flush(&self->store, error) && outfile_keep(self->store.file, error);
}

static bool put_provisional_record(struct edf_writer *self, int64_t record, GError **error)
{
    size_t count = samples_of(self, self->lead), at = 0;
    int64_t ahead = record - self->records, first = record * (int64_t)count;
    g_autofree uint8_t *status = memset(g_malloc(count), SAMPLE_LOST, count);
    for (size_t i = 0; i < count && (size_t)ahead * count + i < self->status->len; i++)
        status[i] = self->status->data[(size_t)ahead * count + i];

    guint marker = self->next_marker;
    while (ahead > 0 && marker < self->markers->len &&
           g_array_index(self->markers, struct event, marker).onset_s < end_of(self, record - 1))
        marker++;
    begin_area(self, record);
    put_markers(self, end_of(self, record), marker);
    for (size_t length; (length = next_bad_run(status, count, &at)) > 0; at += length)
        put_gap(self, self->area, first + (int64_t)at, first + (int64_t)(at + length));
    return put_record(self, record, ahead, error);
}

static bool put_provisional_records(struct edf_writer *self, int64_t count, GError **error)
{
    for (int64_t record = 0; record < count; record++) {
        if (!put_provisional_record(self, record, error))
            return false;
    }
    self->provisional_end = MAX(self->provisional_end, count);
    return true;
}

/* The first committed record fixes the start. */
static bool follow_start(struct edf_writer *self, GError **error)
{
    if (self->records > 0 || self->store.header.start_us == self->info->start_us)
        return true;
    self->store.header.start_us = self->info->start_us;
    self->start_fraction_s = edf_start_fraction_s(&self->store.header);
    return put_provisional_records(self, self->provisional_end, error);
}

static bool put_whole_records(struct edf_writer *self, GError **error)
{
    size_t count = count_whole_records(self);
    if (self->records > 0)
        return commit_records(self, count, error);
    if (count == self->early_records)
        return true;
    self->early_records = count;
    if (!follow_start(self, error))
        return false;
    if ((double)count * self->store.header.record_s >= SETTLING_S ||
        count * edf_store_data_size(&self->store) >= SETTLING_BYTES)
        return commit_records(self, count, error);
    return !self->is_live || put_provisional_records(self, (int64_t)count, error);
}

/* Where in the lead channel's queue is the time of sample `at` of this channel's queue? */
static size_t lead_index(const struct edf_writer *self, size_t channel, size_t at)
{
    return (size_t)((uint64_t)at * samples_of(self, self->lead) / samples_of(self, channel));
}

static bool lies_in_gap(const struct edf_writer *self, size_t channel, size_t at)
{
    size_t index = lead_index(self, channel, at);
    return index < self->status->len && !sample_is_good(self->status->data[index]);
}

static bool write_block(struct writer *writer, const struct block *block, GError **error)
{
    struct edf_writer *self = (struct edf_writer *)writer;
    for (size_t i = 0; i < block->event_count; i++) {
        if (block->events[i].kind == EVENT_ANNOTATION)
            event_list_insert_by_onset(self->markers, self->next_marker, &block->events[i]);
    }
    update_header(self);
    if (self->info->channel_count == 0)
        return true;
    const struct samples *lead = &block->channels[self->lead];
    if (lead->count > 0)
        g_byte_array_append(self->status, lead->status, (guint)lead->count);
    for (size_t i = 0; i < self->info->channel_count; i++) {
        const struct samples *samples = &block->channels[i];
        struct edf_lane *lane = &self->lanes[i];
        for (size_t k = 0; !lane->signal->fill_is_spare && k < samples->count; k++)
            lane->unmarked += samples->status[k] == SAMPLE_LOST &&
                              !lies_in_gap(self, i, edf_lane_length(lane) + k);
        if (!edf_lane_add(lane, samples, outfile_path(self->store.file), error))
            return false;
    }
    return put_whole_records(self, error) && save_if_live(self, error);
}

static bool keep_up(struct writer *writer, double now_s, GError **error)
{
    struct edf_writer *self = (struct edf_writer *)writer;
    int64_t due = (int64_t)floor((now_s - PROVISIONAL_LAG_S) / self->store.header.record_s);
    self->provisional_end = MAX(self->provisional_end, self->records);
    if (self->provisional_end < due && !follow_start(self, error))
        return false;
    for (; self->provisional_end < due; self->provisional_end++) {
        if (!put_provisional_record(self, self->provisional_end, error))
            return false;
    }
    return save_if_live(self, error);
}

/* How many samples the lead channel lacks to the end of the last record that any has begun. */
static size_t count_padding(const struct edf_writer *self)
{
    size_t records = 0;
    for (size_t i = 0; i < self->info->channel_count; i++)
        records = MAX(records, (edf_lane_length(&self->lanes[i]) + samples_of(self, i) - 1) /
                                   samples_of(self, i));
    return records * samples_of(self, self->lead) - self->status->len;
}

static void finish_lanes(struct edf_writer *self)
{
    const char *path = outfile_path(self->store.file);
    bool passes_limits = false;
    for (size_t i = 0; i < self->info->channel_count; i++) {
        struct edf_lane *lane = &self->lanes[i];
        for (size_t k = edf_lane_length(lane); lead_index(self, i, k) < self->status->len; k++)
            lane->unmarked += !lies_in_gap(self, i, k);
        edf_lane_finish(lane, path, self->notices);
        passes_limits |= lane->passes_limits;
    }
    if (passes_limits)
        event_list_notice(self->notices, 0,
                          "%s: some values lie outside the range that the input declares; they are "
                          "kept, but programs built on EDFlib clip them",
                          path);
}

static bool commit_last_records(struct edf_writer *self, GError **error)
{
    size_t lead_samples = samples_of(self, self->lead), queued = self->status->len;
    size_t padding = count_padding(self);
    if (self->records == 0 && queued + padding == 0)
        return fail(error, "%s: there are no samples to write", outfile_path(self->store.file));
    finish_lanes(self);
    bool ends_suspect =
        padding == 0 && ends_with_suspect(self) &&
        (queued > 1 ? sample_is_good(self->status->data[queued - 2]) : !self->gap.is_open);
    if (ends_suspect)
        self->status->data[queued - 1] = SAMPLE_OK;
    g_byte_array_set_size(self->status, (guint)(queued + padding));
    memset(self->status->data + queued, SAMPLE_LOST, padding);
    if (!commit_records(self, self->status->len / lead_samples, error) ||
        !edf_store_flush(&self->store, error))
        return false;
    self->store.header.padding = (int64_t)padding;
    self->store.header.ends_suspect = ends_suspect;
    return true;
}

static void free_string(void *string)
{
    g_string_free(string, TRUE);
}

static bool spread_waiting_markers(struct edf_writer *self, GError **error)
{
    GQueue waiting = G_QUEUE_INIT;
    for (guint i = self->next_marker; i < self->markers->len; i++) {
        const struct event *marker = &g_array_index(self->markers, struct event, i);
        g_queue_push_tail(&waiting, g_string_new(""));
        put_marker(self, g_queue_peek_tail(&waiting), marker);
    }
    bool ok = edf_store_spread(&self->store, &waiting, error);
    g_queue_clear_full(&waiting, free_string);
    return ok;
}

/* With no signals, records have no length, and there are as many as the markers need. */
static bool put_markers_alone(struct edf_writer *self, GError **error)
{
    do {
        begin_area(self, self->records);
        self->next_marker = put_markers(self, INFINITY, self->next_marker);
        if (!put_record(self, self->records++, 0, error))
            return false;
    } while (self->next_marker < self->markers->len);
    return true;
}

static bool finish(struct writer *writer, GError **error)
{
    struct edf_writer *self = (struct edf_writer *)writer;
    update_header(self);
    bool ok = follow_start(self, error) &&
              (self->info->channel_count > 0 ? commit_last_records(self, error)
                                             : put_markers_alone(self, error));
    if (!ok || !edf_store_cut(&self->store, self->records, error) ||
        !spread_waiting_markers(self, error))
        return false;
    if (self->store.header.record_size > EDF_ADVISED_RECORD_BYTES)
        event_list_notice(self->notices, 0,
                          "%s: its rates and annotations need records of %zu bytes; EDF advises at "
                          "most %d, and a few programs insist",
                          outfile_path(self->store.file), self->store.header.record_size,
                          EDF_ADVISED_RECORD_BYTES);
    return outfile_finish(self->store.file, error);
}

static void destroy(struct writer *writer)
{
    struct edf_writer *self = (struct edf_writer *)writer;
    edf_store_clear(&self->store);
    for (size_t i = 0; i < self->info->channel_count; i++)
        g_clear_pointer(&self->lanes[i].queued, g_byte_array_unref);
    g_free(self->lanes);
    g_byte_array_unref(self->status);
    g_array_unref(self->markers);
    g_array_unref(self->notices);
    g_string_free(self->area, TRUE);
    g_free(self);
}

static bool open_file(struct edf_writer *self, const char *path,
                      const struct writer_options *options, GError **error)
{
    size_t sample_size = path_has_ending(path, ".bdf") ? 3 : 2;
    return edf_plan(&self->store.header, self->info, sample_size, path, self->notices, error) &&
           (self->store.file = outfile_open(path, options->force, error)) &&
           (outfile_is_regular(self->store.file) ||
            fail(error, "%s: cannot write EDF to a pipe or device; name an ordinary file", path));
}

struct writer *edf_writer_open(const char *path, const struct stream_info *info,
                               const struct writer_options *options, GError **error)
{
    struct edf_writer *self = g_new0(struct edf_writer, 1);
    self->writer = (struct writer){write_block, keep_up, finish, destroy};
    self->info = info;
    self->is_live = options->is_live;
    self->lead = stream_lead_channel(info);
    self->lanes = g_new0(struct edf_lane, info->channel_count);
    self->status = g_byte_array_sized_new(1024);
    self->markers = event_list_new();
    self->notices = options->report ? g_array_ref(options->report->notices) : event_list_new();
    self->area = g_string_new("");
    self->store.batch = g_byte_array_new();

    if (!open_file(self, path, options, error)) {
        destroy(&self->writer);
        return NULL;
    }
    for (size_t i = 0; i < info->channel_count; i++)
        self->lanes[i] = (struct edf_lane){.signal = &self->store.header.signals[i],
                                           .sample_size = self->store.header.sample_size,
                                           .queued = g_byte_array_sized_new(1024)};
    self->start_fraction_s = edf_start_fraction_s(&self->store.header);
    self->time_scale =
        info->channel_count > 0 ? info->channels[self->lead].rate_hz * lead_seconds(self, 1) : 1;
    return &self->writer;
}
