/*
 * Recorders fill in a WAV file's lengths when they stop, so after a crash these are zero or stale,
 * and past 4 GB they wrap. The length of the samples is therefore checked against the file itself.
 */
#include "format/wav_reader.h"

#include <string.h>

#include "base/local_time.h"
#include "base/number.h"
#include "base/text.h"
#include "format/common/marker_text.h"
#include "format/common/packed.h"
#include "format/common/sidecar.h"

#define RIFF_HEADER_SIZE  12
#define CHUNK_HEADER_SIZE 8
#define MAX_CHUNKS        1000 /* before the samples */
#define SIZE_WRAP         ((int64_t)1 << 32)

/* The "fmt " chunk. */
enum {
    AT_CODING = 0,
    AT_CHANNELS = 2,
    AT_RATE = 4,
    AT_FRAME_SIZE = 12,
    AT_BITS = 14,
    PLAIN_FORMAT_SIZE = 16,
    AT_SUBCODING = 24,
    FORMAT_SIZE = 26
};
enum {
    CODING_PCM = 1,
    CODING_FLOAT = 3,
    CODING_EXTENSIBLE = 0xFFFE
};

struct chunk {
    char name[5];
    int64_t start, size; /* of its content */
};

bool wav_has_signature(const uint8_t *bytes, size_t length)
{
    return length >= RIFF_HEADER_SIZE && memcmp(bytes + 8, "WAVE", 4) == 0 &&
           (memcmp(bytes, "RIFF", 4) == 0 || memcmp(bytes, "RF64", 4) == 0);
}

static int64_t read_number(struct infile *file, int64_t offset, size_t size)
{
    uint64_t bytes = 0;
    return file_read_at(file->handle, offset, &bytes, size)
               ? (int64_t)MIN(GUINT64_FROM_LE(bytes), (uint64_t)INT64_MAX / 2)
               : 0;
}

static bool read_chunk(struct infile *file, int64_t offset, struct chunk *chunk)
{
    *chunk = (struct chunk){.start = offset + CHUNK_HEADER_SIZE,
                            .size = read_number(file, offset + 4, 4)};
    return chunk->start <= file->size && file_read_at(file->handle, offset, chunk->name, 4);
}

static int64_t end_of(const struct chunk *chunk)
{
    return chunk->start + chunk->size + chunk->size % 2;
}

static bool find_chunk(struct infile *file, const char *name, struct chunk *chunk)
{
    int64_t offset = RIFF_HEADER_SIZE;
    for (int i = 0; i < MAX_CHUNKS && read_chunk(file, offset, chunk); i++) {
        if (g_str_equal(chunk->name, name))
            return true;
        offset = end_of(chunk);
    }
    return false;
}

/* Does the file end there, or go on with another chunk or a music player's tag? */
static bool is_boundary(struct infile *file, int64_t offset)
{
    struct chunk next;
    if (!read_chunk(file, offset, &next))
        return offset <= file->size + 1;
    bool has_name = true;
    for (size_t i = 0; i < 4; i++)
        has_name = has_name &&
                   (g_ascii_isalnum(next.name[i]) || next.name[i] == ' ' || next.name[i] == '_');
    return (has_name && next.start + next.size <= file->size) || g_str_equal(next.name, "LIST") ||
           g_str_has_prefix(next.name, "ID3") || g_str_has_prefix(next.name, "TAG");
}

static int64_t find_data_size(struct infile *file, struct chunk data, GArray *notices)
{
    struct chunk sizes;
    if (data.size == UINT32_MAX && find_chunk(file, "ds64", &sizes))
        data.size = read_number(file, sizes.start + 8, 8);
    for (; data.start + data.size <= file->size; data.size += SIZE_WRAP) {
        if (is_boundary(file, end_of(&data)) || is_boundary(file, data.start + data.size))
            return data.size;
    }
    event_list_notice(notices, 0,
                      "%s: its length is not the one in its header, as after a crash; reading "
                      "the samples that are there",
                      file->name);
    return file->size - data.start;
}

static bool read_format(struct infile *file, struct stream_info *info, struct packing *packing,
                        GError **error)
{
    struct chunk format;
    if (!find_chunk(file, "fmt ", &format) || format.size < PLAIN_FORMAT_SIZE)
        return fail(error, "%s: its WAV header is damaged or cut short; copy it again", file->name);
    int64_t coding = read_number(file, format.start + AT_CODING, 2);
    if (coding == CODING_EXTENSIBLE && format.size >= FORMAT_SIZE)
        coding = read_number(file, format.start + AT_SUBCODING, 2);
    size_t channels = (size_t)read_number(file, format.start + AT_CHANNELS, 2);
    double rate_hz = (double)read_number(file, format.start + AT_RATE, 4);
    if (channels == 0 || channels > STREAM_MAX_CHANNELS || rate_hz == 0 ||
        rate_hz > STREAM_MAX_RATE_HZ)
        return fail(error,
                    "%s: states %zu channels at %.0f Hz, and the limits are %d and %.0f Hz; "
                    "export less of it from Audacity",
                    file->name, channels, rate_hz, STREAM_MAX_CHANNELS, STREAM_MAX_RATE_HZ);

    /* Some programs forget the channels in the size of a frame; others pad 24 bits to 32. */
    size_t size = MAX((size_t)read_number(file, format.start + AT_FRAME_SIZE, 2) / channels,
                      ((size_t)read_number(file, format.start + AT_BITS, 2) + 7) / 8);
    if (coding == CODING_FLOAT ? size != 4 && size != 8
                               : coding != CODING_PCM || size < 1 || size > 4)
        return fail(error,
                    "%s: its samples are compressed or of an unusual size; open it in Audacity "
                    "and export it as 16-bit PCM",
                    file->name);
    packing->size = size;
    packing->kind = coding == CODING_FLOAT ? NUMBER_FLOAT
                    : size == 1            ? NUMBER_UNSIGNED
                                           : NUMBER_SIGNED;
    info->channel_count = channels;
    info->channels = g_new(struct channel, channels);
    for (size_t i = 0; i < channels; i++) {
        info->channels[i] =
            (struct channel){.rate_hz = rate_hz, .gain = 1, .offset = size == 1 ? INT8_MIN : 0};
        g_snprintf(info->channels[i].label, sizeof info->channels[i].label, "ch%zu", i + 1);
    }
    return true;
}

static bool find_samples(struct infile *file, struct reader *reader, struct packing *packing,
                         GError **error)
{
    struct chunk data;
    if (!find_chunk(file, "data", &data))
        return fail(error, "%s: is cut short before its samples; copy it again", file->name);
    packing->offset = data.start;
    int64_t frame_size = (int64_t)(packing->size * reader->info.channel_count);
    g_assert(frame_size > 0);
    packing->frames = find_data_size(file, data, reader->events) / frame_size;
    return true;
}

/* BYB_Recording_2024-03-05_22.15.30.wav */
static int64_t start_in_name(const char *path)
{
    g_autofree char *name = g_path_get_basename(path);
    const char *prefix = "BYB_Recording_", *date = strstr(name, prefix);
    g_autofree char *iso =
        date ? g_strndup(date + strlen(prefix), strlen("2024-03-05_22.15.30")) : NULL;
    return iso ? local_time_from_iso(g_strdelimit(g_strdelimit(iso, "_", 'T'), ".", ':')) : 0;
}

/* "NAME,<tab>SECONDS". Names that start with _ are the spikes that the program sorted. */
static bool take_event(struct reader *reader, char *line, size_t *left_out)
{
    if (*g_strstrip(g_strdelimit(line, "\"", ' ')) == '#' || line[strspn(line, ",; \t")] == '\0')
        return true;
    size_t length = strcspn(line, ",;\t");
    g_autofree char *name = g_strstrip(g_strndup(line, length));
    char *time = line + length + strspn(line + length, ",; \t");
    char *mark = time + strspn(time, "0123456789");
    if (*mark == ',' && g_ascii_isdigit(mark[1]))
        *mark = '.';
    time[strcspn(time, ",;\t")] = '\0';
    double onset_s;
    if (*name != '_' && number_parse(time, &onset_s) && onset_s >= 0) {
        g_autofree char *text = text_to_one_line(name);
        return packed_reader_add_marker(reader, onset_s, 0, text);
    }
    ++*left_out;
    return true;
}

static bool read_event_lines(struct reader *reader, struct infile *file, GError **error)
{
    GError *problem = NULL;
    size_t left_out = 0;
    bool told_of_code_page = false;
    for (char *line; (line = infile_line(file, &problem));) {
        g_autofree char *text =
            marker_text_decode(line, file->name, &told_of_code_page, reader->events);
        if (!take_event(reader, text, &left_out))
            return infile_fail(file, error, "over %d markers; split the recording",
                               PACKED_MAX_MARKERS);
    }
    if (left_out > 0)
        event_list_notice(
            reader->events, 0,
            "%s: left out %zu line%s of sorted spikes, or with no name and time in seconds",
            file->name, left_out, left_out == 1 ? "" : "s");
    return !pass_on(problem, error);
}

static bool read_events(struct reader *reader, const char *wav_path, GError **error)
{
    g_autofree char *path = sidecar_with_ending(wav_path, "-events.txt");
    if (!path)
        return true;
    struct infile *file = infile_open(path, error);
    bool ok = file && infile_begin_text(file, error) && read_event_lines(reader, file, error);
    infile_close(file);
    return ok;
}

struct reader *wav_reader_open(struct infile *file, GError **error)
{
    struct reader *reader = packed_reader_new(file);
    struct packing packing = {0};
    g_strlcpy(reader->info.kind, "WAV", sizeof reader->info.kind);
    reader->info.start_us = start_in_name(file->name);
    if ((file->size >= 0 || infile_spool(file, error)) &&
        read_format(file, &reader->info, &packing, error) &&
        find_samples(file, reader, &packing, error) && read_events(reader, file->name, error) &&
        packed_reader_start(reader, &packing, error))
        return reader;
    reader->destroy(reader);
    return NULL;
}
