#include "format/common/packed.h"

#include <string.h>

#include "format/common/range.h"

#define BLOCK_SAMPLES 65536 /* of all channels together */
#define LARGEST_VALUE 1e30  /* no measurement is so large; such a float counts as lost */

#define LONGEST_BLOCK_S 60

struct packed_reader {
    struct reader reader;
    struct infile *file;
    struct packing packing;
    struct channel *stored; /* each channel's scale for the numbers in the file */
    struct samples *channels;
    uint8_t *bytes;
    size_t block_frames;
    GArray *markers;
    guint next_marker;
};

static double decode(const struct packing *packing, const uint8_t *bytes)
{
    uint64_t bits = 0, counts = 1;
    for (size_t i = 0; i < packing->size; i++, counts <<= 8)
        bits = bits << 8 | bytes[packing->is_big_endian ? i : packing->size - 1 - i];
    if (packing->kind != NUMBER_FLOAT) {
        int64_t sign = packing->kind == NUMBER_SIGNED ? (int64_t)(counts / 2) : 0;
        return (double)(((int64_t)bits ^ sign) - sign);
    }
    union {
        uint32_t bits;
        float value;
    } narrow = {(uint32_t)bits};
    union {
        uint64_t bits;
        double value;
    } wide = {bits};
    double value = packing->size == sizeof narrow ? narrow.value : wide.value;
    return fabs(value) < LARGEST_VALUE ? value : NAN;
}

static bool read_bytes(struct packed_reader *self, int64_t first, size_t count)
{
    const struct packing *packing = &self->packing;
    size_t channels = self->reader.info.channel_count, runs = packing->is_by_channel ? channels : 1;
    size_t width = packing->size * channels / runs;
    for (size_t i = 0; i < runs; i++) {
        int64_t at = packing->offset + ((int64_t)i * packing->frames + first) * (int64_t)width;
        if (!file_read_at(self->file->handle, at, self->bytes + i * count * width, count * width))
            return false;
    }
    return true;
}

/* The next block, as the numbers in the file. It is empty at the end. */
static bool read_numbers(struct packed_reader *self, GError **error)
{
    const struct packing *packing = &self->packing;
    size_t channels = self->reader.info.channel_count;
    samples_advance(self->channels, channels);
    int64_t first = self->channels->first;
    size_t count = (size_t)MIN((int64_t)self->block_frames, packing->frames - first);
    if (!read_bytes(self, first, count))
        return fail_errno(error, self->file->name, "read");
    size_t step = packing->size * (packing->is_by_channel ? 1 : channels);
    for (size_t i = 0; i < channels; i++) {
        const uint8_t *bytes =
            self->bytes + i * packing->size * (packing->is_by_channel ? count : 1);
        for (size_t k = 0; k < count; k++)
            self->channels[i].values[k] = decode(packing, bytes + k * step);
        self->channels[i].count = count;
    }
    return true;
}

static void emit_markers(struct packed_reader *self, double before_s)
{
    for (; self->next_marker < self->markers->len; self->next_marker++) {
        const struct event *marker = &g_array_index(self->markers, struct event, self->next_marker);
        if (marker->onset_s > before_s)
            break;
        event_list_add(self->reader.events, marker->kind, marker->onset_s, marker->duration_s,
                       marker->text);
    }
}

static enum source_result read_block(struct reader *reader, struct samples **channels,
                                     GError **error)
{
    struct packed_reader *self = (struct packed_reader *)reader;
    if (!read_numbers(self, error))
        return SOURCE_FAILED;
    for (size_t i = 0; i < reader->info.channel_count; i++) {
        struct samples *samples = &self->channels[i];
        for (size_t k = 0; k < samples->count; k++) {
            samples->values[k] = samples->values[k] * self->stored[i].gain + self->stored[i].offset;
            samples->status[k] = isnan(samples->values[k]) ? SAMPLE_LOST : SAMPLE_OK;
        }
    }
    double done = (double)self->channels->first + (double)self->channels->count;
    emit_markers(self, done / reader->info.channels->rate_hz);
    reader->progress.fraction = done / (double)self->packing.frames;
    *channels = self->channels;
    return self->channels->count > 0 ? SOURCE_BLOCK : SOURCE_END;
}

static void destroy(struct reader *reader)
{
    struct packed_reader *self = (struct packed_reader *)reader;
    infile_close(self->file);
    samples_free(self->channels, reader->info.channel_count);
    g_array_unref(self->markers);
    g_free(self->stored);
    g_free(self->bytes);
    reader_free(reader);
}

struct reader *packed_reader_new(struct infile *file)
{
    struct packed_reader *self = reader_new(sizeof *self, read_block, destroy);
    self->file = file;
    self->markers = event_list_new();
    return &self->reader;
}

bool packed_reader_add_marker(struct reader *reader, double onset_s, double duration_s,
                              const char *text)
{
    GArray *markers = ((struct packed_reader *)reader)->markers;
    event_list_add(markers, EVENT_ANNOTATION, onset_s, duration_s, text);
    return markers->len <= PACKED_MAX_MARKERS;
}

static void widen(struct values_seen *seen, const struct samples *samples)
{
    for (size_t k = 0; k < samples->count; k++) {
        double value = samples->values[k];
        if (isnan(value))
            continue;
        seen->least = MIN(seen->least, value);
        seen->most = MAX(seen->most, value);
        seen->decimals = seen->decimals || value != rint(value);
    }
}

static bool measure_ranges(struct packed_reader *self, GError **error)
{
    struct stream_info *info = &self->reader.info;
    g_autofree struct values_seen *seen = g_new(struct values_seen, info->channel_count);
    for (size_t i = 0; i < info->channel_count; i++)
        seen[i] = (struct values_seen){.least = INFINITY, .most = -INFINITY};
    do {
        if (!read_numbers(self, error))
            return false;
        for (size_t i = 0; i < info->channel_count; i++)
            widen(&seen[i], &self->channels[i]);
    } while (self->channels->count > 0);
    for (size_t i = 0; i < info->channel_count; i++) {
        if (!isfinite(seen[i].least))
            seen[i] = (struct values_seen){0};
        range_choose(&info->channels[i], RANGE_STORED_BINARY, &seen[i]);
        self->channels[i].first = 0;
    }
    return true;
}

static int by_onset(const void *one, const void *other)
{
    const struct event *a = one, *b = other;
    return (a->onset_s > b->onset_s) - (a->onset_s < b->onset_s);
}

static void order_markers(struct packed_reader *self, double duration_s)
{
    g_array_sort(self->markers, by_onset);
    guint late = 0;
    for (guint i = 0; i < self->markers->len; i++)
        late += g_array_index(self->markers, struct event, i).onset_s > duration_s;
    if (late > 0)
        event_list_notice(self->reader.events, 0, "%s: left out %u marker%s after its last sample",
                          self->file->name, late, late == 1 ? "" : "s");
}

bool packed_reader_start(struct reader *reader, const struct packing *packing, GError **error)
{
    struct packed_reader *self = (struct packed_reader *)reader;
    struct stream_info *info = &reader->info;
    double duration_s = (double)packing->frames / info->channels->rate_hz;
    if (packing->frames <= 0)
        return fail(error, "%s: holds no samples; record it again", self->file->name);
    if (duration_s > STREAM_MAX_SECONDS)
        return fail(error, "%s: longer than the limit of %d days; split it", self->file->name,
                    STREAM_MAX_DAYS);
    self->packing = *packing;
    self->stored = g_memdup2(info->channels, info->channel_count * sizeof *info->channels);
    self->block_frames = MIN(BLOCK_SAMPLES / info->channel_count,
                             (size_t)(LONGEST_BLOCK_S * info->channels->rate_hz) + 1);
    self->bytes = g_malloc(self->block_frames * info->channel_count * packing->size);
    self->channels = g_new0(struct samples, info->channel_count);
    for (size_t i = 0; i < info->channel_count; i++)
        samples_reserve(&self->channels[i], self->block_frames);
    order_markers(self, duration_s);
    if (packing->size >= sizeof(int32_t))
        return measure_ranges(self, error);

    for (size_t i = 0; i < info->channel_count; i++)
        range_set_bits(&info->channels[i], 8 * (int)packing->size, packing->kind == NUMBER_SIGNED);
    return true;
}
