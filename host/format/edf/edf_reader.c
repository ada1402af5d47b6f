#include "format/edf/edf_reader.h"

#include <inttypes.h>
#include <string.h>

#include "base/number.h"
#include "base/text.h"
#include "format/edf/edf_tal.h"

#define BLOCK_BYTES 32768 /* a block is about this many bytes of records, and one at least */

struct span {
    double start_s, end_s;
};

struct edf_reader {
    struct reader reader;
    struct edf_file edf;
    const struct edf_signal **signals; /* one for each channel */
    struct samples *channels;
    size_t lead;

    uint8_t *records;
    size_t block_records;
    int64_t next_record;
    double first_onset_s;

    GArray *gaps; /* struct span; those before next_gap are over */
    guint next_gap;
    GArray *parsed;
    bool told_of_damage, told_of_jump;
};

static size_t area_size(const struct edf_reader *self, const struct edf_signal *signal)
{
    return signal->samples * self->edf.header.sample_size;
}

static void parse_annotations(struct edf_reader *self, const uint8_t *record)
{
    const struct edf_header *header = &self->edf.header;
    g_array_set_size(self->parsed, 0);
    for (size_t i = 0; i < header->signal_count; i++) {
        const struct edf_signal *signal = &header->signals[i];
        if (!signal->is_annotations ||
            tal_parse(record + signal->offset, area_size(self, signal), self->parsed) ||
            self->told_of_damage)
            continue;
        self->told_of_damage = true;
        event_list_notice(self->reader.events, 0, "%s: some annotations are damaged, and left out",
                          self->edf.file->name);
    }
}

/* Without the rounding error of a subtraction, which could put an onset before its sample. */
static double from_time_zero(const struct edf_reader *self, double onset_s)
{
    return self->first_onset_s == 0 ? onset_s : round((onset_s - self->first_onset_s) * 1e7) / 1e7;
}

static void take_annotations(struct edf_reader *self, const uint8_t *record, bool gaps, bool others)
{
    parse_annotations(self, record);
    for (guint i = 0; i < self->parsed->len; i++) {
        const struct event *event = &g_array_index(self->parsed, struct event, i);
        double onset_s = from_time_zero(self, event->onset_s);
        struct span span = {onset_s, onset_s + event->duration_s};
        bool is_gap = self->reader.info.channel_count > 0 && event->duration_s > 0 &&
                      g_str_equal(event->text, GAP_TEXT);
        if (is_gap && gaps)
            g_array_append_val(self->gaps, span);
        if (!is_gap && others)
            event_list_add(self->reader.events, EVENT_ANNOTATION, onset_s, event->duration_s,
                           event->text);
    }
}

static int compare_spans(const void *one, const void *other)
{
    double difference = ((const struct span *)one)->start_s - ((const struct span *)other)->start_s;
    return (difference > 0) - (difference < 0);
}

/* We mark a gap in the record where it starts. Other programs may do so anywhere. */
static bool find_all_gaps(struct edf_reader *self, GError **error)
{
    const struct edf_header *header = &self->edf.header;
    size_t from = self->edf.timekeeper->offset;
    for (int64_t record = 0; record < self->edf.records; record++) {
        if (!edf_file_read(&self->edf, edf_record_offset(header, record) + (int64_t)from,
                           self->records + from, header->record_size - from, error))
            return false;
        take_annotations(self, self->records, true, false);
    }
    g_array_sort(self->gaps, compare_spans);
    return true;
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
    for (size_t i = 0; i < signal->samples; i++, bytes += is_bdf ? 3 : 2) {
        int32_t count = is_bdf ? bytes[0] + 256 * bytes[1] + 65536 * (int8_t)bytes[2]
                               : bytes[0] + 256 * (int8_t)bytes[1];
        values[i] = count == spare ? NAN : count * gain + offset;
        status[i] = count == spare ? SAMPLE_LOST : SAMPLE_OK;
    }
    for (size_t i = 0; is_log && i < signal->samples; i++)
        values[i] = edf_log_value(signal->log, values[i]);
    samples->count += signal->samples;
}

/* In a gap of ours, what is not the fill was received but is suspect. */
static void apply_gap(const struct edf_reader *self, size_t channel, struct span gap)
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
    struct span *gaps = (struct span *)self->gaps->data;
    if (self->edf.header.is_ours)
        g_array_sort(self->gaps, compare_spans);
    for (guint i = self->next_gap; i < self->gaps->len && gaps[i].start_s < end_s; i++) {
        for (size_t channel = 0; channel < self->reader.info.channel_count; channel++)
            apply_gap(self, channel, gaps[i]);
        if (gaps[i].end_s <= end_s)
            gaps[i] = gaps[self->next_gap++];
    }
    if (self->edf.header.is_ours && self->next_gap > 0) {
        g_array_remove_range(self->gaps, 0, self->next_gap);
        self->next_gap = 0;
    }
}

static void trim_padding(struct edf_reader *self)
{
    const struct edf_header *header = &self->edf.header;
    size_t lead_samples = self->signals[self->lead]->samples;
    if (header->record_count != self->edf.records || header->padding >= (int64_t)lead_samples)
        return;
    for (size_t i = 0; i < self->reader.info.channel_count; i++) {
        struct samples *samples = &self->channels[i];
        size_t padding = (size_t)header->padding * self->signals[i]->samples / lead_samples;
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
    double jump_s = onset_s - self->first_onset_s - time_reached(self);
    if (fabs(jump_s) * self->signals[self->lead]->channel.rate_hz < 0.75)
        return 0;
    /* A slight overlap is a time stamp that was rounded, or taken from another clock. */
    bool has_gaps = self->edf.header.is_discontinuous;
    if (has_gaps && (jump_s > 0 || jump_s <= -self->edf.header.record_s / 2))
        return jump_s;
    if (!self->told_of_jump && (has_gaps || fabs(jump_s) >= self->edf.header.record_s / 2)) {
        self->told_of_jump = true;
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
    size_t count = (size_t)MIN((int64_t)self->block_records, self->edf.records - self->next_record);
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
        take_annotations(self, record, header->is_ours, true);
    }
    if (reader->info.channel_count > 0)
        apply_gaps(self);
    if (reader->info.channel_count > 0 && self->next_record == self->edf.records)
        trim_padding(self);
    reader->progress.fraction = (double)self->next_record / (double)self->edf.records;
    return SOURCE_BLOCK;
}

static void destroy(struct reader *reader)
{
    struct edf_reader *self = (struct edf_reader *)reader;
    edf_file_close(&self->edf);
    samples_free(self->channels, reader->info.channel_count);
    g_free(self->signals);
    g_free(self->records);
    g_array_unref(self->gaps);
    g_array_unref(self->parsed);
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
    if (info->channel_count > 0)
        info->clock_ratio = header->measured_rate_hz / info->channels[self->lead].rate_hz;
    text_copy(info->subject, sizeof info->subject, header->subject);
    info->identity = header->identity;
    g_snprintf(info->kind, sizeof info->kind, "%s%s", header->sample_size == 3 ? "BDF" : "EDF",
               !header->is_plus           ? ""
               : header->is_discontinuous ? "+D"
                                          : "+C");
}

/* Time zero is the first sample, which may lie a fraction of a second after the header's time. */
static bool find_start(struct edf_reader *self, GError **error)
{
    const struct edf_header *header = &self->edf.header;
    const struct edf_signal *timekeeper = self->edf.timekeeper;
    if (!edf_file_read(&self->edf, edf_record_offset(header, 0), self->records, header->record_size,
                       error))
        return false;
    if (!timekeeper || !tal_parse_record_time(self->records + timekeeper->offset,
                                              area_size(self, timekeeper), &self->first_onset_s))
        self->first_onset_s = 0;
    if (header->start_us)
        self->reader.info.start_us = header->start_us + llround(self->first_onset_s * 1e6);
    return true;
}

static void tell_of_signals(struct edf_reader *self)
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
    tell_of_signals(self);
    g_autofree char *damage = edf_file_describe_damage(edf);
    if (damage)
        event_list_notice(self->reader.events, 0,
                          "%s: %s; those are read, and \"radioeeg repair\" "
                          "mends the file for other programs",
                          edf->file->name, damage);
    return find_start(self, error) &&
           (!edf->timekeeper || edf->header.is_ours || !has_samples || find_all_gaps(self, error));
}

struct reader *edf_reader_open(struct infile *file, GError **error)
{
    struct edf_reader *self = reader_new(sizeof *self, read_block, destroy);
    self->gaps = g_array_new(FALSE, FALSE, sizeof(struct span));
    self->parsed = event_list_new();
    if (edf_file_open(&self->edf, file, error) && prepare(self, error))
        return &self->reader;
    destroy(&self->reader);
    return NULL;
}
