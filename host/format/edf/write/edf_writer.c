/*
 * A stream as EDF+C or BDF+C records. A live file is only appended to, apart from its header's
 * first block, so each record's annotations must fit the room that was planned. Any other file has
 * no name until it is whole, and gets as much room as it needs.
 */
#include "format/edf/write/edf_writer.h"

#include <inttypes.h>
#include <string.h>

#include "base/gaps.h"
#include "base/text.h"
#include "format/edf/header/edf_gaps.h"
#include "format/edf/header/edf_header_format.h"
#include "format/edf/header/edf_tal.h"
#include "format/edf/write/edf_markers.h"
#include "format/edf/write/edf_plan.h"
#include "format/edf/write/edf_queue.h"
#include "format/edf/write/edf_store.h"

#define OPEN_GAP_BYTES 56 /* kept for a gap whose length is still growing */
#define NOTES_BYTES    80 /* kept in the first record, for notes that are known only at the end */
#define MOST_WAITING   10000 /* markers; past this a larger file is better than more memory */

/* A live gap is held back until its end is known, so that it is one annotation. */
#define HELD_VALUES_S 0.3       /* but not with more than this of values after its first record */
#define HELD_BYTES    (4 << 20) /* nor for more than about an hour of the radio */

#define LIVE_WAITING_MB 16 /* of markers; only a sender gone wild gets so far ahead */

#define RETURN_S 0.6 /* a link still counts as out this long after its samples are back */

struct edf_writer {
    struct writer writer;
    const struct stream_info *info;
    struct edf_store store;
    size_t lead;
    struct edf_timing timing;
    GArray *notices;

    struct edf_queue *queues; /* each channel's samples that are in no record yet */
    GByteArray *status;       /* ...and the lead channel's statuses */
    double last_value_s;      /* the end of the last sample that is not lost, in any channel */
    struct edf_markers markers;
    int64_t refused_markers;
    int64_t records;
    bool is_ending;       /* so that a marker cannot wait for the record of its time */
    GString *area, *gaps; /* of the record being made */

    struct edf_gap gap; /* the last one that reaches the end of a record */
    int64_t gap_record;
    size_t gap_offset;
};

static size_t samples_of(const struct edf_writer *self, size_t channel)
{
    return self->store.header.signals[channel].samples;
}

static double end_of(const struct edf_writer *self, int64_t record)
{
    return (double)(record + 1) * self->store.header.record_s;
}

static int64_t first_sample(const struct edf_writer *self)
{
    return self->records * (int64_t)self->timing.record_samples;
}

static void begin_area(struct edf_writer *self)
{
    g_string_truncate(self->area, 0);
    g_string_truncate(self->gaps, 0);
    tal_put(self->area, self->timing.zero_s + (double)self->records * self->timing.record_s, 0, "");
}

/* Of the statuses, `known` have come, from this record's first on. */
static void annotate_live(struct edf_writer *self, const uint8_t *status, size_t known)
{
    g_autofree char *notes = self->records ? NULL : edf_header_overflow_notes(&self->store.header);
    if (notes)
        tal_put(self->area, self->timing.zero_s, 0, notes);

    int64_t first = first_sample(self);
    size_t count = self->timing.record_samples, size = edf_store_area_size(&self->store);
    size_t from = (size_t)CLAMP(self->gap.end - first, 0, (int64_t)count), to = count;
    if (from < count && !sample_is_good(status[count - 1])) {
        while (to < known && !sample_is_good(status[to]))
            to++;
        self->gap.end = first + (int64_t)to;
    }
    struct edf_statuses uncovered = {first + (int64_t)from, status + from, to - from};
    g_autoptr(GString) merged = g_string_new("");
    edf_gaps_put_each(self->gaps, self->timing, uncovered);
    edf_gaps_put_merged(merged, self->timing, uncovered);

    edf_markers_put(&self->markers, self->area,
                    self->is_ending ? INFINITY : end_of(self, self->records),
                    size - MIN(self->gaps->len, merged->len), EDF_OVERFLOW_IS_CUT);
    const GString *gaps = self->area->len + self->gaps->len <= size ? self->gaps : merged;
    g_string_append_len(self->area, gaps->str, (gssize)gaps->len);
}

/* Markers wait rather than make the records larger than some programs take. */
static void put_stored_markers(struct edf_writer *self, double before_s)
{
    const struct edf_header *header = &self->store.header;
    size_t size = edf_store_area_size(&self->store);
    size_t most =
        edf_markers_wait(&self->markers, before_s, MOST_WAITING)
            ? 2 * size
            : edf_grow_area(header, size - header->sample_size, MAX(size, EDF_MARKER_BYTES));
    size_t kept = self->gaps->len + (self->records == 0 ? NOTES_BYTES : 0);
    edf_markers_put(&self->markers, self->area, before_s, most - MIN(most, kept),
                    EDF_OVERFLOW_GOES_IN);
}

static void put_open_gap(struct edf_writer *self, GString *area)
{
    size_t end = area->len + OPEN_GAP_BYTES;
    edf_gap_put(area, self->timing, self->gap);
    while (area->len < end)
        g_string_append_c(area, '\0');
}

/* A gap is one annotation however long, so one that goes on is made longer where it stands. */
static bool annotate_stored(struct edf_writer *self, const uint8_t *status, GError **error)
{
    int64_t first = first_sample(self);
    size_t count = self->timing.record_samples, from = 0, to = count;
    while (first > 0 && self->gap.end == first && from < count && !sample_is_good(status[from]))
        from++;
    if (from > 0) {
        g_autoptr(GString) longer = g_string_new("");
        self->gap.end += (int64_t)from;
        put_open_gap(self, longer);
        if (!edf_store_patch(&self->store, self->gap_record, self->gap_offset, longer->str,
                             longer->len, error))
            return false;
    }
    while (to > from && !sample_is_good(status[to - 1]))
        to--;
    edf_gaps_put_each(self->gaps, self->timing,
                      (struct edf_statuses){first + (int64_t)from, status + from, to - from});
    if (to < count) {
        self->gap = (struct edf_gap){first + (int64_t)to, first + (int64_t)count};
        put_open_gap(self, self->gaps);
    }
    put_stored_markers(self, end_of(self, self->records));
    g_string_append_len(self->area, self->gaps->str, (gssize)self->gaps->len);
    if (to < count) {
        self->gap_record = self->records;
        self->gap_offset = self->area->len - OPEN_GAP_BYTES;
    }
    return true;
}

static void drop_front(GByteArray *array, size_t length)
{
    g_byte_array_remove_range(array, 0, (guint)MIN(length, array->len));
}

static bool commit_records(struct edf_writer *self, size_t count, GError **error)
{
    size_t lead_samples = self->timing.record_samples;
    for (size_t i = 0; i < count; i++, self->records++) {
        const uint8_t *status = self->status->data + i * lead_samples;
        begin_area(self);
        if (self->store.header.is_live)
            annotate_live(self, status, self->status->len - i * lead_samples);
        else if (!annotate_stored(self, status, error))
            return false;
        uint8_t *record = edf_store_add(&self->store, self->area, error);
        if (!record)
            return false;
        for (size_t k = 0; k < self->info->channel_count; k++)
            edf_queue_copy(&self->queues[k], (int64_t)i, record);
    }
    for (size_t i = 0; i < self->info->channel_count; i++)
        drop_front(self->queues[i].bytes,
                   count * samples_of(self, i) * self->store.header.sample_size);
    drop_front(self->status, count * lead_samples);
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
        count = MIN(count, edf_queue_length(&self->queues[i]) / samples_of(self, i));
    return count;
}

/* Of `count` whole records of a live file, those that need not wait for the end of a gap. */
static size_t count_ready_records(const struct edf_writer *self, size_t count)
{
    size_t lead_samples = self->timing.record_samples;
    if (count == 0 || count * self->store.header.record_size >= HELD_BYTES ||
        edf_markers_wait(&self->markers, end_of(self, self->records + (int64_t)count - 1), 0))
        return count;
    size_t start = count * lead_samples, end = start;
    while (start > 0 && !sample_is_good(self->status->data[start - 1]))
        start--;
    while (end < self->status->len && !sample_is_good(self->status->data[end]))
        end++;
    size_t before = start / lead_samples;
    bool holds_values =
        self->last_value_s > end_of(self, self->records + (int64_t)before) + HELD_VALUES_S;
    return end < self->status->len || holds_values ? count : before;
}

static void update_header(struct edf_writer *self)
{
    if (!self->store.header.stamps_hold_fraction)
        self->store.header.start_us = self->info->start_us;
    if (self->info->channel_count > 0)
        self->store.header.measured_rate_hz =
            self->info->clock_ratio * self->info->channels[self->lead].rate_hz;
}

static bool save_if_live(struct edf_writer *self, GError **error)
{
    if (!self->store.header.is_live || self->store.batch->len == 0)
        return true;
    return edf_store_flush(&self->store, error) && outfile_keep(self->store.file, error);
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

static bool has_bad(const uint8_t *status, size_t count)
{
    return next_bad_run(status, count, &(size_t){0}) > 0;
}

static bool add_samples(struct edf_writer *self, size_t channel, struct samples samples,
                        GError **error)
{
    struct edf_queue *queue = &self->queues[channel];
    size_t queued = edf_queue_length(queue), valued = samples.count;
    bool *needs_fills = &self->store.header.needs_fills;
    bool may_need_fills = !*needs_fills && (has_bad(samples.status, samples.count) ||
                                            has_bad(self->status->data, self->status->len));
    for (size_t i = 0; may_need_fills && i < samples.count; i++)
        *needs_fills |=
            (samples.status[i] == SAMPLE_LOST) != lies_in_gap(self, channel, queued + i);
    for (size_t i = 0; !queue->signal->fill_is_spare && i < samples.count; i++)
        queue->unmarked +=
            samples.status[i] == SAMPLE_LOST && !lies_in_gap(self, channel, queued + i);
    while (valued > 0 && samples.status[valued - 1] == SAMPLE_LOST)
        valued--;
    double records =
        (double)self->records + (double)(queued + valued) / (double)samples_of(self, channel);
    if (valued > 0)
        self->last_value_s = fmax(self->last_value_s, records * self->timing.record_s);
    return edf_queue_add(queue, &samples, outfile_path(self->store.file), error);
}

static bool write_block(struct writer *writer, const struct block *block, GError **error)
{
    struct edf_writer *self = (struct edf_writer *)writer;
    for (size_t i = 0; i < block->event_count; i++) {
        if (block->events[i].kind != EVENT_ANNOTATION)
            continue;
        if (self->store.header.is_live && self->markers.waiting_bytes > LIVE_WAITING_MB << 20)
            self->refused_markers++;
        else
            edf_markers_add(&self->markers, &block->events[i]);
    }
    update_header(self);
    if (self->info->channel_count == 0)
        return true;
    const struct samples *lead = &block->channels[self->lead];
    size_t to_skip = self->queues[self->lead].to_skip;
    if (lead->count > to_skip)
        g_byte_array_append(self->status, lead->status + to_skip, (guint)(lead->count - to_skip));
    for (size_t i = 0; i < self->info->channel_count; i++) {
        if (!add_samples(self, i, edf_queue_skip_late(&self->queues[i], block->channels[i]), error))
            return false;
    }
    size_t count = count_whole_records(self);
    return commit_records(self,
                          self->store.header.is_live ? count_ready_records(self, count) : count,
                          error) &&
           save_if_live(self, error);
}

static void fill_statuses(struct edf_writer *self, size_t length)
{
    size_t queued = self->status->len;
    if (length <= queued)
        return;
    g_byte_array_set_size(self->status, (guint)length);
    memset(self->status->data + queued, SAMPLE_LOST, length - queued);
}

/* How many records reach the first waiting marker's, or as many as may be held. */
static size_t count_records_to_marker(const struct edf_writer *self)
{
    size_t count = 1;
    while (count * self->store.header.record_size < HELD_BYTES &&
           !edf_markers_wait(&self->markers, end_of(self, self->records + (int64_t)count - 1), 0))
        count++;
    return count;
}

/*
 * What is appended cannot be taken back, so an outage is written only when it is over: its samples
 * may just be late. But a marker must not wait for that, and needs the records up to its own.
 */
static bool keep_up(struct writer *writer, double now_s, GError **error)
{
    struct edf_writer *self = (struct edf_writer *)writer;
    int64_t past = (int64_t)floor((now_s - RETURN_S) / self->timing.record_s);
    if (self->info->keeps_backlog)
        return true;
    while (self->records < past && edf_markers_wait(&self->markers, end_of(self, past - 1), 0)) {
        size_t count = count_records_to_marker(self);
        fill_statuses(self, count * self->timing.record_samples);
        for (size_t i = 0; i < self->info->channel_count; i++)
            edf_queue_pad(&self->queues[i], count * samples_of(self, i));
        if (!commit_records(self, count, error))
            return false;
    }
    return save_if_live(self, error);
}

/* How many samples the lead channel lacks to the end of the last record that any has begun. */
static size_t count_padding(const struct edf_writer *self)
{
    size_t records = 0;
    for (size_t i = 0; i < self->info->channel_count; i++)
        records = MAX(records, (edf_queue_length(&self->queues[i]) + samples_of(self, i) - 1) /
                                   samples_of(self, i));
    return records * samples_of(self, self->lead) - self->status->len;
}

static void finish_queues(struct edf_writer *self)
{
    const char *path = outfile_path(self->store.file);
    bool passes_limits = false;
    for (size_t i = 0; i < self->info->channel_count; i++) {
        struct edf_queue *queue = &self->queues[i];
        for (size_t k = edf_queue_length(queue); lead_index(self, i, k) < self->status->len; k++)
            queue->unmarked += !lies_in_gap(self, i, k);
        edf_queue_finish(queue, &self->store.header, path, self->notices);
        self->store.header.needs_fills |= queue->unmarked > 0;
        passes_limits |= queue->passes_limits;
    }
    if (passes_limits)
        event_list_notice(self->notices, 0,
                          "%s: some values lie outside the range that the input declares; they are "
                          "kept, but programs built on EDFlib clip them",
                          path);
}

/* A live file's earlier records are closed, so markers that still wait get records of padding. */
static bool pad_for_markers(struct edf_writer *self, size_t *padding, GError **error)
{
    for (; edf_markers_wait(&self->markers, INFINITY, 0); *padding += self->timing.record_samples) {
        fill_statuses(self, self->timing.record_samples);
        if (!commit_records(self, 1, error))
            return false;
    }
    return true;
}

static bool commit_last_records(struct edf_writer *self, GError **error)
{
    size_t queued = self->status->len, padding = count_padding(self);
    if (self->records == 0 && queued + padding == 0)
        return fail(error, "%s: there are no samples to write", outfile_path(self->store.file));
    finish_queues(self);
    bool follows_gap = queued > 1 ? !sample_is_good(self->status->data[queued - 2])
                                  : self->records > 0 && self->gap.end == first_sample(self);
    bool ends_suspect = padding == 0 && ends_with_suspect(self) && !follows_gap;
    if (ends_suspect)
        self->status->data[queued - 1] = SAMPLE_OK;
    fill_statuses(self, queued + padding);
    self->is_ending = true;
    if (!commit_records(self, self->status->len / self->timing.record_samples, error) ||
        (self->store.header.is_live && !pad_for_markers(self, &padding, error)))
        return false;
    self->store.header.padding = (int64_t)(padding + self->queues[self->lead].to_skip);
    self->store.header.ends_suspect = ends_suspect;
    return true;
}

/* Into what room the records have left; the first one's is for the notes. */
static bool spread_markers_once(struct edf_writer *self, GError **error)
{
    size_t size = edf_store_area_size(&self->store);
    for (int64_t record = self->records > 1; record < self->records; record++) {
        if (!edf_store_read_area(&self->store, record, self->area, error))
            return false;
        edf_markers_put(&self->markers, self->area, INFINITY, size, EDF_OVERFLOW_WAITS);
        if (!edf_store_patch(&self->store, record, 0, self->area->str, self->area->len, error))
            return false;
        if (!edf_markers_wait(&self->markers, INFINITY, 0))
            break;
    }
    return true;
}

static bool spread_waiting_markers(struct edf_writer *self, GError **error)
{
    for (bool is_first = true; edf_markers_wait(&self->markers, INFINITY, 0); is_first = false) {
        size_t size = edf_store_area_size(&self->store);
        size_t wanted = is_first ? size : edf_grow_area(&self->store.header, size, size + size / 2);
        if (!edf_store_widen(&self->store, wanted, error) || !spread_markers_once(self, error))
            return false;
    }
    return true;
}

/* The notes depend on the size of a record, so they are made again if that has to grow. */
static bool add_notes(struct edf_writer *self, GError **error)
{
    for (;;) {
        g_autofree char *notes = edf_header_overflow_notes(&self->store.header);
        if (!notes)
            return true;
        if (!edf_store_read_area(&self->store, 0, self->area, error))
            return false;
        tal_put(self->area, self->timing.zero_s, 0, notes);
        if (self->area->len <= edf_store_area_size(&self->store))
            return edf_store_patch(&self->store, 0, 0, self->area->str, self->area->len, error);
        if (!edf_store_widen(&self->store, self->area->len, error))
            return false;
    }
}

/* With no signals, records have no length, and there are as many as the markers need. */
static bool put_markers_alone(struct edf_writer *self, GError **error)
{
    do {
        begin_area(self);
        put_stored_markers(self, INFINITY);
        if (!edf_store_add(&self->store, self->area, error))
            return false;
        self->records++;
    } while (edf_markers_wait(&self->markers, INFINITY, 0));
    return true;
}

static void report_limits(struct edf_writer *self)
{
    const char *path = outfile_path(self->store.file);
    int64_t too_late = self->info->channel_count > 0 ? self->queues[self->lead].too_late : 0;
    if (too_late > 0)
        event_list_tell(self->notices, EVENT_WARNING,
                        "%s: %" PRId64 " samples came after an outage and are marked as lost, "
                        "as a marker in it had to be saved first; a capture or a .csv keeps "
                        "such samples",
                        path, too_late);
    if (self->refused_markers > 0)
        event_list_tell(self->notices, EVENT_WARNING,
                        "%s: %" PRId64 " markers are left out, as %d MB of them were already "
                        "waiting for room; send fewer, or record to .csv too",
                        path, self->refused_markers, LIVE_WAITING_MB);
    if (self->store.header.record_size > EDF_ADVISED_RECORD_BYTES)
        event_list_notice(self->notices, 0,
                          "%s: its rates and annotations need records of %zu bytes; EDF advises at "
                          "most %d, and a few programs insist",
                          path, self->store.header.record_size, EDF_ADVISED_RECORD_BYTES);
}

static bool finish(struct writer *writer, GError **error)
{
    struct edf_writer *self = (struct edf_writer *)writer;
    update_header(self);
    bool ok = self->info->channel_count > 0 ? commit_last_records(self, error)
                                            : put_markers_alone(self, error);
    if (ok && !self->store.header.is_live)
        ok = spread_waiting_markers(self, error) && add_notes(self, error);
    if (!ok || !edf_store_flush(&self->store, error))
        return false;
    report_limits(self);
    return outfile_finish(self->store.file, error);
}

static void destroy(struct writer *writer)
{
    struct edf_writer *self = (struct edf_writer *)writer;
    edf_store_clear(&self->store);
    for (size_t i = 0; i < self->info->channel_count; i++)
        g_clear_pointer(&self->queues[i].bytes, g_byte_array_unref);
    g_free(self->queues);
    g_byte_array_unref(self->status);
    g_array_unref(self->markers.events);
    g_array_unref(self->notices);
    g_string_free(self->area, TRUE);
    g_string_free(self->gaps, TRUE);
    g_free(self);
}

static bool open_file(struct edf_writer *self, const char *path, size_t sample_size,
                      const struct writer_options *options, GError **error)
{
    return edf_plan(&self->store.header, self->info, sample_size, options->is_live, path,
                    self->notices, error) &&
           (self->store.file = outfile_open(path, options->force, error)) &&
           (outfile_is_regular(self->store.file) ||
            fail(error, "%s: cannot write EDF to a pipe or device; name an ordinary file", path));
}

struct writer *edf_writer_open_sized(const char *path, size_t sample_size,
                                     const struct stream_info *info,
                                     const struct writer_options *options, GError **error)
{
    struct edf_writer *self = g_new0(struct edf_writer, 1);
    self->writer = (struct writer){write_block, keep_up, finish, destroy};
    self->info = info;
    self->lead = stream_lead_channel(info);
    self->queues = g_new0(struct edf_queue, info->channel_count);
    self->status = g_byte_array_sized_new(1024);
    self->markers.events = event_list_new();
    self->notices = options->report ? g_array_ref(options->report->notices) : event_list_new();
    self->area = g_string_new("");
    self->gaps = g_string_new("");
    self->store.batch = g_byte_array_new();

    if (!open_file(self, path, sample_size, options, error)) {
        destroy(&self->writer);
        return NULL;
    }
    outfile_watch(self->store.file, options->watch);
    for (size_t i = 0; i < info->channel_count; i++)
        self->queues[i] = (struct edf_queue){.signal = &self->store.header.signals[i],
                                             .sample_size = self->store.header.sample_size,
                                             .bytes = g_byte_array_sized_new(1024)};
    const struct edf_header *header = &self->store.header;
    self->timing =
        (struct edf_timing){header->stamps_hold_fraction ? edf_start_fraction_us(header) / 1e6 : 0,
                            header->record_s, samples_of(self, self->lead)};
    self->markers.zero_s = self->timing.zero_s;
    self->markers.time_scale = info->channel_count > 0
                                   ? info->channels[self->lead].rate_hz *
                                         (header->record_s / (double)self->timing.record_samples)
                                   : 1;
    return &self->writer;
}

struct writer *edf_writer_open(const char *path, const struct stream_info *info,
                               const struct writer_options *options, GError **error)
{
    return edf_writer_open_sized(path, path_has_ending(path, ".bdf") ? 3 : 2, info, options, error);
}
