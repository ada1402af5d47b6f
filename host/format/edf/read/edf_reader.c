#include "format/edf/read/edf_reader.h"

#include <inttypes.h>

#include "base/number.h"
#include "base/text.h"
#include "format/edf/header/edf_tal.h"
#include "format/edf/read/edf_events.h"

#define BLOCK_BYTES 32768 /* a block is about this many bytes of records, and one at least */
#define LEAST_JUMP  0.75  /* of a sample; less is taken for the rounding of a time stamp */

struct edf_reader {
    struct reader reader;
    struct edf_file edf;
    const struct edf_signal **signals; /* one for each channel */
    struct samples *channels;
    size_t lead;

    uint8_t *records;
    size_t block_records;
    int64_t next_record;
    int64_t sample_records; /* any after these only hold markers that were waiting at the stop */
    bool has_reported_jump;

    struct edf_events events;
    guint next_gap; /* those before it are over */
};

static size_t area_size(const struct edf_reader *self, const struct edf_signal *signal)
{
    return signal->samples * self->edf.header.sample_size;
}

static inline int32_t count_at(const uint8_t *bytes, size_t index, bool is_bdf)
{
    bytes += index * (is_bdf ? 3 : 2);
    return is_bdf ? bytes[0] + 256 * bytes[1] + 65536 * (int8_t)bytes[2]
                  : bytes[0] + 256 * (int8_t)bytes[1];
}

static void decode_samples(const struct edf_reader *self, size_t channel, const uint8_t *record)
{
    const struct edf_signal *signal = self->signals[channel];
    const bool is_log = signal->log.step > 0;
    const double gain = is_log ? 1 : signal->channel.gain, offset = signal->channel.offset;
    const int32_t spare = signal->fill_is_spare ? signal->fill : INT32_MIN;
    const bool is_bdf = self->edf.header.sample_size == 3;
    const uint8_t *bytes = record + signal->offset;
    struct samples *samples = &self->channels[channel];
    double *values = samples->values + samples->count;
    uint8_t *status = samples->status + samples->count;
    for (size_t i = 0; i < signal->samples; i++) {
        int32_t count = count_at(bytes, i, is_bdf);
        values[i] = count == spare ? NAN : count * gain + offset;
        status[i] = count == spare ? SAMPLE_LOST : SAMPLE_OK;
    }
    for (size_t i = 0; is_log && i < signal->samples; i++)
        values[i] = edf_log_value(signal->log, values[i]);
    samples->count += signal->samples;
}

/* In a gap of ours, what is not the fill was received but is suspect. */
static void apply_gap(const struct edf_reader *self, size_t channel, struct edf_span gap)
{
    const struct edf_signal *signal = self->signals[channel];
    struct samples *samples = &self->channels[channel];
    double rate_hz = signal->channel.rate_hz,
           half = 0.5 * rate_hz / self->signals[self->lead]->channel.rate_hz;
    int64_t from = (int64_t)ceil(gap.start_s * rate_hz - half) - samples->first;
    int64_t to = (int64_t)ceil(gap.end_s * rate_hz - half) - samples->first;
    for (int64_t i = MAX(from, 0); i < MIN(to, (int64_t)samples->count); i++) {
        bool was_received =
            signal->has_fill && samples->status[i] != SAMPLE_LOST &&
            (signal->fill_is_spare ||
             channel_count_of(&signal->channel, samples->values[i]) != signal->fill);
        samples->status[i] = was_received ? SAMPLE_SUSPECT : SAMPLE_LOST;
        samples->values[i] = was_received ? samples->values[i] : NAN;
    }
}

static double time_reached(const struct edf_reader *self)
{
    const struct samples *lead = &self->channels[self->lead];
    return (double)(lead->first + (int64_t)lead->count) /
           self->signals[self->lead]->channel.rate_hz;
}

static void apply_gaps(struct edf_reader *self)
{
    double end_s = time_reached(self);
    struct edf_span *gaps = (struct edf_span *)self->events.gaps->data;
    if (self->edf.header.is_ours)
        edf_events_sort_gaps(&self->events);
    for (guint i = self->next_gap; i < self->events.gaps->len && gaps[i].start_s < end_s; i++) {
        for (size_t channel = 0; channel < self->reader.info.channel_count; channel++)
            apply_gap(self, channel, gaps[i]);
        if (gaps[i].end_s <= end_s)
            gaps[i] = gaps[self->next_gap++];
    }
    if (self->edf.header.is_ours && self->next_gap > 0) {
        g_array_remove_range(self->events.gaps, 0, self->next_gap);
        self->next_gap = 0;
    }
}

/* Markers that came late or had to wait lie ahead, where a caller that stops would miss them. */
static bool take_waiting_markers(struct edf_reader *self, GError **error)
{
    while (self->edf.timekeeper && self->events.next_marked < self->edf.records &&
           (self->events.next_marked == self->next_record ||
            self->events.last_marker_s < time_reached(self) ||
            self->next_record == self->sample_records)) {
        if (!edf_events_read_markers_ahead(&self->events, error))
            return false;
    }
    return true;
}

static void trim_padding(struct edf_reader *self)
{
    const struct edf_header *header = &self->edf.header;
    size_t lead_samples = self->signals[self->lead]->samples;
    int64_t lead_padding =
        header->padding - (self->edf.records - self->sample_records) * (int64_t)lead_samples;
    if (header->record_count != self->edf.records || lead_padding >= (int64_t)lead_samples)
        return;
    for (size_t i = 0; i < self->reader.info.channel_count; i++) {
        struct samples *samples = &self->channels[i];
        size_t padding = (size_t)lead_padding * self->signals[i]->samples / lead_samples;
        /* Another program may have cut the file and kept our note. */
        for (; padding > 0 && samples->status[samples->count - 1] == SAMPLE_LOST; padding--)
            samples->count--;
        if (header->ends_suspect && samples->status[samples->count - 1] == SAMPLE_OK)
            samples->status[samples->count - 1] = SAMPLE_SUSPECT;
    }
}

/* How much later than the samples so far does this record start? */
static double jump_before(struct edf_reader *self, const uint8_t *record)
{
    const struct edf_signal *timekeeper = self->edf.timekeeper;
    double onset_s;
    if (!timekeeper || self->reader.info.channel_count == 0 ||
        !tal_parse_record_time(record + timekeeper->offset, area_size(self, timekeeper), &onset_s))
        return 0;
    double jump_s = onset_s - self->events.first_onset_s - time_reached(self);
    if (fabs(jump_s) * self->signals[self->lead]->channel.rate_hz < LEAST_JUMP)
        return 0;
    /* A slight overlap is a time stamp that was rounded, or taken from another clock. */
    bool has_gaps = self->edf.header.is_discontinuous;
    if (has_gaps && (jump_s > 0 || jump_s <= -self->edf.header.record_s / 2))
        return jump_s;
    if (!self->has_reported_jump && (has_gaps || fabs(jump_s) >= self->edf.header.record_s / 2)) {
        self->has_reported_jump = true;
        event_list_notice(
            self->reader.events, time_reached(self), "%s: %s by %s s", self->edf.file->name,
            has_gaps ? "its records are read end to end where their times overlap, first"
                     : "is marked continuous, and read so, but its records' times jump",
            number_short(has_gaps ? -jump_s : jump_s, 3).text);
    }
    return 0;
}

static bool fill_jump(struct edf_reader *self, double jump_s, GError **error)
{
    if (jump_s < 0 || jump_s > STREAM_MAX_GAP_HOURS * 3600.0)
        return fail(
            error,
            "%s: record %" PRId64 " starts %s s after the end of the one before, and the "
            "limits are 0 s and %d hours; split the file there with the program that made it",
            self->edf.file->name, self->next_record + 1, number_short(jump_s, 3).text,
            STREAM_MAX_GAP_HOURS);
    double until_s =
        time_reached(self) + fmin(jump_s, (double)self->block_records * self->edf.header.record_s);
    for (size_t i = 0; i < self->reader.info.channel_count; i++) {
        int64_t count =
            llround(until_s * self->signals[i]->channel.rate_hz) - self->channels[i].first;
        size_t room = self->block_records * self->signals[i]->samples + 2;
        samples_append_lost(&self->channels[i], (size_t)CLAMP(count, 0, (int64_t)room));
    }
    return true;
}

static enum source_result read_block(struct reader *reader, struct samples **channels,
                                     GError **error)
{
    struct edf_reader *self = (struct edf_reader *)reader;
    const struct edf_header *header = &self->edf.header;
    size_t count =
        (size_t)MIN((int64_t)self->block_records, self->sample_records - self->next_record);
    if (count == 0)
        return SOURCE_END;
    *channels = self->channels;
    samples_advance(self->channels, reader->info.channel_count);
    if (!edf_file_read(&self->edf, edf_record_offset(header, self->next_record), self->records,
                       count * header->record_size, error))
        return SOURCE_FAILED;

    for (size_t i = 0; i < count; i++, self->next_record++) {
        const uint8_t *record = self->records + i * header->record_size;
        double jump_s = jump_before(self, record);
        if (jump_s != 0 && i == 0)
            return fill_jump(self, jump_s, error) ? SOURCE_BLOCK : SOURCE_FAILED;
        if (jump_s != 0)
            break;
        for (size_t channel = 0; channel < reader->info.channel_count; channel++)
            decode_samples(self, channel, record);
        edf_events_take_record(&self->events, self->next_record, record);
    }
    if (reader->info.channel_count > 0) {
        apply_gaps(self);
        if (!take_waiting_markers(self, error))
            return SOURCE_FAILED;
        if (self->next_record == self->sample_records)
            trim_padding(self);
    }
    reader->progress.fraction = (double)self->next_record / (double)self->sample_records;
    return SOURCE_BLOCK;
}

static void destroy(struct reader *reader)
{
    struct edf_reader *self = (struct edf_reader *)reader;
    edf_file_close(&self->edf);
    samples_free(self->channels, reader->info.channel_count);
    g_free(self->signals);
    g_free(self->records);
    edf_events_clear(&self->events);
    reader_free(reader);
}

static void describe_stream(struct edf_reader *self)
{
    const struct edf_header *header = &self->edf.header;
    struct stream_info *info = &self->reader.info;
    info->channels = g_new(struct channel, header->signal_count);
    self->signals = g_new(const struct edf_signal *, header->signal_count);
    self->channels = g_new0(struct samples, header->signal_count);
    self->block_records = MAX(1, BLOCK_BYTES / header->record_size);
    self->records = g_malloc(self->block_records * header->record_size);
    for (size_t i = 0; i < header->signal_count; i++) {
        const struct edf_signal *signal = &header->signals[i];
        if (signal->channel.rate_hz == 0)
            continue;
        samples_reserve(&self->channels[info->channel_count],
                        self->block_records * signal->samples + 2);
        self->signals[info->channel_count] = signal;
        info->channels[info->channel_count++] = signal->channel;
    }
    self->lead = stream_lead_channel(info);
    info->record_s = header->record_s;
    self->events.record = self->records;
    if (info->channel_count > 0) {
        self->events.lead_rate_hz = info->channels[self->lead].rate_hz;
        info->clock_ratio = header->measured_rate_hz / info->channels[self->lead].rate_hz;
    }
    text_copy(info->subject, sizeof info->subject, header->subject);
    info->identity = header->identity;
    info->is_bdf = header->sample_size == 3;
    info->is_continuous_edf_plus = header->is_plus && !header->is_discontinuous;
    g_snprintf(info->kind, sizeof info->kind, "%s%s", info->is_bdf ? "BDF" : "EDF",
               !header->is_plus           ? ""
               : header->is_discontinuous ? "+D"
                                          : "+C");
}

/* One of our own from before version 3, and not our copy of another program's. */
static bool is_old_recording(const struct edf_header *header)
{
    const struct identity *identity = &header->identity;
    return header->has_old_notes &&
           (g_str_equal(identity->equipment, EDF_OUR_NAME) ||
            !(*identity->study || *identity->technician || *identity->equipment));
}

/* Time zero is the first sample, which may lie a fraction of a second after the header's time. */
static bool find_start(struct edf_reader *self, GError **error)
{
    const struct edf_header *header = &self->edf.header;
    const struct edf_signal *timekeeper = self->edf.timekeeper;
    if (!edf_file_read(&self->edf, edf_record_offset(header, 0), self->records, header->record_size,
                       error))
        return false;
    if (!timekeeper ||
        !tal_parse_record_time(self->records + timekeeper->offset, area_size(self, timekeeper),
                               &self->events.first_onset_s))
        self->events.first_onset_s = 0;
    if (header->start_us)
        self->reader.info.start_us = header->start_us + llround(self->events.first_onset_s * 1e6);
    self->reader.info.stamps_hold_fraction =
        self->events.first_onset_s != 0 && !is_old_recording(header);
    return true;
}

/* A file that was cut short keeps its note, so each record must prove to be padding. */
static bool find_last_samples(struct edf_reader *self, GError **error)
{
    const struct edf_header *header = &self->edf.header;
    const struct edf_signal *lead = self->signals[self->lead];
    int64_t least = MAX(1, self->edf.records - header->padding / (int64_t)lead->samples);
    for (; self->sample_records > least; self->sample_records--) {
        if (!edf_file_read(&self->edf, edf_record_offset(header, self->sample_records - 1),
                           self->records, header->record_size, error))
            return false;
        for (size_t i = 0; i < lead->samples; i++) {
            if (count_at(self->records + lead->offset, i, header->sample_size == 3) != lead->fill)
                return true;
        }
    }
    return true;
}

static void report_signal_faults(struct edf_reader *self)
{
    const char *name = self->edf.file->name;
    g_autoptr(GString) labels = g_string_new("");
    for (size_t i = 0; i < self->reader.info.channel_count; i++) {
        if (self->signals[i]->has_no_scale)
            g_string_append_printf(labels, "%s\"%s\"", labels->len ? ", " : "",
                                   self->signals[i]->channel.label);
    }
    if (labels->len > 0)
        event_list_notice(self->reader.events, 0,
                          "%s: the header's limits give no scale for %s; the values are counts of "
                          "an unknown unit",
                          name, labels->str);
    if (self->edf.header.has_timeless_signals)
        event_list_notice(self->reader.events, 0,
                          "%s: its records have no length, so its signals have no rate; only the "
                          "annotations are read",
                          name);
}

static bool prepare(struct edf_reader *self, GError **error)
{
    const struct edf_file *edf = &self->edf;
    describe_stream(self);
    bool has_samples = self->reader.info.channel_count > 0;
    if (has_samples && (double)edf->records * edf->header.record_s > STREAM_MAX_SECONDS)
        return fail(error,
                    "%s: its header makes it longer than the limit of %d days; if the file is "
                    "damaged, export it again",
                    edf->file->name, STREAM_MAX_DAYS);
    report_signal_faults(self);
    g_autofree char *damage = edf_file_describe_damage(edf);
    if (damage)
        event_list_tell_with(
            self->reader.events, EVENT_NOTICE, REMEDY(REMEDY_REPAIR),
            "%s: %s; those are read, and {a repair mends the file} for other programs",
            edf->file->name, damage);
    self->sample_records = edf->records;
    return find_start(self, error) && (!has_samples || find_last_samples(self, error)) &&
           (!edf->timekeeper || edf->header.is_ours || !has_samples ||
            edf_events_find_all_gaps(&self->events, error));
}

struct reader *edf_reader_open(struct infile *file, GError **error)
{
    struct edf_reader *self = reader_new(sizeof *self, read_block, destroy);
    edf_events_init(&self->events, &self->edf, &self->reader);
    if (edf_file_open(&self->edf, file, error) && prepare(self, error))
        return &self->reader;
    destroy(&self->reader);
    return NULL;
}
