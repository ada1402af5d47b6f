#include "format/brainvision_reader.h"

#include <string.h>

#include "base/local_time.h"
#include "base/number.h"
#include "base/text.h"
#include "format/brainvision_text.h"
#include "format/common/sidecar.h"
#include "format/unsupported_formats.h"

#define DATE_LENGTH 20 /* YYYYMMDDhhmmss and microseconds */

struct marker_job {
    struct reader *reader;
    struct infile *file;
    size_t later_segments, unread;
};

bool brainvision_recognises(const char *path, const uint8_t *start, size_t length)
{
    if (brainvision_part_of(start, length) != BRAINVISION_NONE)
        return true;
    bool may_be_samples = path_has_ending(path, ".eeg") || path_has_ending(path, ".seg") ||
                          (path_has_ending(path, ".dat") && memchr(start, 0, length));
    g_autofree char *header = may_be_samples ? sidecar_with_ending(path, ".vhdr") : NULL;
    return header != NULL;
}

static bool have_same_name(const char *path, const char *other)
{
    g_autofree char *name = g_path_get_basename(path), *other_name = g_path_get_basename(other);
    return g_ascii_strcasecmp(name, other_name) == 0;
}

/* People rename the three files and forget the names inside, so the header's own name is tried too.
 */
static char *find_part(const char *header_path, const char *named, const char *usual_ending,
                       GArray *notices)
{
    char *path = named ? sidecar_named(header_path, named) : NULL;
    if (path)
        return path;
    static const char *const endings[] = {".dat", ".seg"};
    const char *ending = usual_ending;
    for (size_t i = 0; named && i < G_N_ELEMENTS(endings); i++)
        ending = path_has_ending(named, endings[i]) ? endings[i] : ending;
    path = sidecar_with_ending(header_path, ending);
    /* $b is the format's own way to say "my name". */
    if (path && named && !g_str_has_prefix(named, "$b") && !have_same_name(path, named))
        event_list_notice(notices, 0, "%s: names %s, which is not in its folder; reading %s",
                          header_path, named, path);
    return path;
}

static int64_t parse_date(const char *digits)
{
    if (strlen(digits) != DATE_LENGTH)
        return 0;
    g_autofree char *iso = g_strdup_printf("%.8sT%.6s.%s", digits, digits + 8, digits + 14);
    return local_time_from_iso(iso);
}

/* TYPE,DESCRIPTION,POSITION,SIZE,CHANNEL,DATE. Positions count from 1. The text is MNE's. */
static bool take_marker(void *data, const char *section, const char *key, const char *value,
                        GError **error)
{
    struct marker_job *job = data;
    if (!g_str_equal(section, "marker infos") || !g_str_has_prefix(key, "mk"))
        return true;
    g_auto(GStrv) fields = brainvision_split(value, 6);
    struct stream_info *info = &job->reader->info;
    double position, size, rate_hz = info->channels->rate_hz;
    if (!number_parse(fields[2], &position) || position < 0) {
        job->unread++;
        return true;
    }
    if (g_ascii_strcasecmp(fields[0], "New Segment") == 0) {
        if (position <= 1) {
            info->start_us = info->start_us ? info->start_us : parse_date(fields[5]);
            return true;
        }
        job->later_segments++;
    }
    bool is_long =
        number_parse(fields[3], &size) && size > 1 && size / rate_hz < STREAM_MAX_SECONDS;
    g_autofree char *text = g_strconcat(fields[0], "/", fields[1], NULL);
    return packed_reader_add_marker(job->reader, fmax(position - 1, 0) / rate_hz,
                                    is_long ? size / rate_hz : 0, text) ||
           infile_fail(job->file, error, "over %d markers; split the recording",
                       PACKED_MAX_MARKERS);
}

static bool read_markers(struct reader *reader, const char *header_path, const char *named,
                         GError **error)
{
    g_autofree char *path = find_part(header_path, named, ".vmrk", reader->events);
    if (!path) {
        if (named)
            event_list_notice(
                reader->events, 0,
                "%s: %s is not in its folder, so there are no markers and no start time",
                header_path, named);
        return true;
    }
    struct marker_job job = {.reader = reader, .file = infile_open(path, error)};
    bool ok =
        job.file && brainvision_read_entries(job.file, take_marker, &job, reader->events, error);
    infile_close(job.file);
    if (job.unread > 0)
        event_list_notice(reader->events, 0, "%s: left out %zu marker%s with no position", path,
                          job.unread, job.unread == 1 ? "" : "s");
    if (job.later_segments > 0)
        event_list_notice(reader->events, 0,
                          "%s: has %zu segments, which are joined without their pauses; \"New "
                          "Segment/\" marks each joint",
                          header_path, job.later_segments + 1);
    return ok;
}

/* Stored channel by channel, each starts where the length says, so a wrong length mixes them up. */
static bool count_frames(struct brainvision_header *header, struct reader *reader,
                         const struct infile *data, GError **error)
{
    struct packing *packing = &header->packing;
    int64_t size = MAX(0, data->size - packing->offset - header->trailer_size);
    int64_t frame_size = (int64_t)(packing->size * reader->info.channel_count);
    int64_t stated = packing->frames, present = size / frame_size;
    bool fits = stated > 0 ? stated == present : size % frame_size == 0;
    packing->frames = present;
    if (!fits && packing->is_by_channel)
        return fail(error,
                    "%s: its length does not fit its header, so its channels cannot be told "
                    "apart; copy it again",
                    data->name);
    if (!fits && present > 0)
        event_list_notice(reader->events, 0,
                          "%s: its length does not fit its header, as after a crash; reading the "
                          "samples that are there",
                          data->name);
    return true;
}

static struct infile *open_data(const char *header_path, const char *named, const char *asked,
                                GArray *notices, GError **error)
{
    g_autofree char *path = find_part(header_path, named, ".eeg", notices);
    if (!path) {
        fail(error, "%s: its samples, %s, are not in its folder; keep the three files together",
             header_path, named ? named : "a .eeg file");
        return NULL;
    }
    if (asked && !have_same_name(asked, path)) {
        fail(error, "%s: the header %s is for %s; correct its DataFile line", asked, header_path,
             path);
        return NULL;
    }
    struct infile *file = infile_open(path, error);
    size_t length;
    const uint8_t *start = file ? infile_peek(file, 256, &length, error) : NULL;
    /* A data set that was cloned without its large files has pointers in their place. */
    const struct unsupported_format *other =
        start ? unsupported_format_find("", start, length) : NULL;
    if (!start ||
        (other && infile_is_text(start, length) && !unsupported_format_refuse(other, path, error)))
        g_clear_pointer(&file, infile_close);
    return file;
}

/* `asked` is the file of samples if the user named that. */
static struct reader *open_header(struct infile *file, const char *asked, GError **error)
{
    struct brainvision_header header;
    struct stream_info info = {.kind = "BrainVision"};
    g_autoptr(GArray) notices = event_list_new();
    struct infile *data = NULL;
    struct reader *reader = NULL;
    if (brainvision_header_read(&header, &info, file, error) &&
        (data = open_data(file->name, header.data_file, asked, notices, error))) {
        reader = packed_reader_new(data);
        reader->info = info;
        g_array_unref(reader->events);
        reader->events = g_steal_pointer(&notices);
    } else {
        g_free(info.channels);
    }
    if (reader && !(count_frames(&header, reader, data, error) &&
                    read_markers(reader, file->name, header.marker_file, error) &&
                    packed_reader_start(reader, &header.packing, error))) {
        reader->destroy(reader);
        reader = NULL;
    }
    brainvision_header_clear(&header);
    return reader;
}

static struct reader *open_any_part(struct infile *file, GError **error)
{
    size_t length;
    const uint8_t *start = infile_peek(file, 1, &length, error);
    if (!start)
        return NULL;
    enum brainvision_part part = brainvision_part_of(start, length);
    if (file->size < 0 || path_has_ending(file->name, ".ahdr")) {
        fail(error,
             file->size < 0
                 ? "%s: BrainVision's three files cannot come through a pipe; name the .vhdr file"
                 : "%s: an .ahdr recording is not read; export it as .vhdr or EDF",
             file->name);
        return NULL;
    }
    if (part == BRAINVISION_HEADER)
        return open_header(file, NULL, error);
    g_autofree char *path = sidecar_with_ending(file->name, ".vhdr");
    if (!path) {
        fail(error, "%s: holds BrainVision markers only; name the recording's .vhdr file",
             file->name);
        return NULL;
    }
    struct infile *header = infile_open(path, error);
    struct reader *reader =
        header ? open_header(header, part == BRAINVISION_NONE ? file->name : NULL, error) : NULL;
    infile_close(header);
    return reader;
}

struct reader *brainvision_reader_open(struct infile *file, GError **error)
{
    struct reader *reader = open_any_part(file, error);
    infile_close(file);
    return reader;
}
