#include "format/brainvision_text.h"

#include <string.h>

#include "base/encoding.h"
#include "base/number.h"
#include "base/text.h"
#include "format/common/marker_text.h"

#define FIRST_LINE_SIZE 256 /* holds the title line even in UTF-32 */

#define MAX_ENTRIES    (4 * STREAM_MAX_CHANNELS) /* with the next, bounds a header's memory */
#define MAX_ENTRY_SIZE 4096
#define LARGEST_SIZE   1e14 /* exact in a double, and far above any real file */
#define LARGEST_SCALE  1e15 /* a resolution beyond this, or its inverse, is damage */
#define EXPORT_AGAIN   "export it again as binary data in the time domain"
#define RATE_ROUNDING  1e-5 /* an interval has about six digits: 1953.12 stands for 512 Hz */

/* Writers differ in the spaces, and put words such as "Core" or "V-Amp" in between. */
enum brainvision_part brainvision_part_of(const uint8_t *bytes, size_t length)
{
    char letters[FIRST_LINE_SIZE + 1] = "";
    for (size_t i = 0, count = 0; i < MIN(length, FIRST_LINE_SIZE); i++) {
        if (count > 0 && (bytes[i] == '\n' || bytes[i] == '\r'))
            break;
        if (g_ascii_isalpha(bytes[i]))
            letters[count++] = g_ascii_tolower((char)bytes[i]);
    }
    if (!g_str_has_prefix(letters, "brainvision"))
        return BRAINVISION_NONE;
    if (strstr(letters, "headerfile"))
        return BRAINVISION_HEADER;
    return strstr(letters, "markerfile") ? BRAINVISION_MARKERS : BRAINVISION_NONE;
}

static bool take_line(const char *decoded, char **section, brainvision_entry_fn *take, void *data,
                      GError **error)
{
    g_autofree char *line = g_strstrip(text_to_one_line(decoded));
    char *equals = strchr(line, '=');
    if (*line == '[') {
        g_free(*section);
        *section = g_ascii_strdown(line + 1, (gssize)strcspn(line + 1, "]"));
    }
    if (*line == '[' || *line == ';' || !equals)
        return true;
    g_autofree char *key = g_strchomp(g_ascii_strdown(line, equals - line));
    return take(data, *section, key, g_strchug(equals + 1), error);
}

/*
 * Codepage= is not consulted: "ANSI" names no particular code page, and files that were edited
 * often keep a line that is no longer true. Valid UTF-8 is hardly ever anything else.
 */
bool brainvision_read_entries(struct infile *file, brainvision_entry_fn *take, void *data,
                              GArray *notices, GError **error)
{
    g_autofree char *section = g_strdup("");
    GError *problem = NULL;
    bool ok = infile_begin_text(file, error), told_of_code_page = false;
    for (const char *line;
         ok && !g_str_equal(section, "comment") && (line = infile_line(file, &problem));) {
        g_autofree char *decoded =
            notices && g_str_equal(section, "marker infos") && *line != ';'
                ? marker_text_decode(line, file->name, &told_of_code_page, notices)
                : encoding_to_utf8(line, FALLBACK_WINDOWS);
        ok = take_line(decoded, &section, take, data, error);
    }
    return ok && !pass_on(problem, error);
}

char **brainvision_split(const char *value, size_t wanted)
{
    g_auto(GStrv) parts = g_strsplit(value, ",", (int)wanted + 1);
    char **fields = g_new0(char *, wanted + 1);
    for (size_t i = 0, count = g_strv_length(parts); i < wanted; i++) {
        g_auto(GStrv) pieces = g_strsplit(i < count ? parts[i] : "", "\\1", -1);
        fields[i] = g_strstrip(g_strjoinv(",", pieces));
    }
    return fields;
}

struct entries {
    struct infile *file;
    GHashTable *values; /* by key; the sections that matter share none */
};

static bool keep_entry(void *data, const char *section, const char *key, const char *value,
                       GError **error)
{
    static const char *const sections[] = {"common infos", "binary infos", "channel infos", NULL};
    struct entries *entries = data;
    if (!g_strv_contains(sections, section))
        return true;
    g_hash_table_insert(entries->values, g_strdup(key), g_strdup(value));
    return (g_hash_table_size(entries->values) <= MAX_ENTRIES &&
            strlen(key) + strlen(value) <= MAX_ENTRY_SIZE) ||
           infile_fail(entries->file, error,
                       "the entries are too many or too long; is this the right file?");
}

static const char *text_of(const struct entries *entries, const char *key, const char *usual)
{
    g_autofree char *lower = g_ascii_strdown(key, -1);
    const char *value = g_hash_table_lookup(entries->values, lower);
    return value && *value ? value : usual;
}

static bool entry_equals(const struct entries *entries, const char *key, const char *usual,
                         const char *word)
{
    return g_ascii_strcasecmp(text_of(entries, key, usual), word) == 0;
}

static bool fail_on_entry(const struct entries *entries, const char *key, const char *remedy,
                          GError **error)
{
    const char *value = text_of(entries, key, NULL);
    if (!value)
        return fail(error, "%s: has no %s; the header may be cut short, so copy it again",
                    entries->file->name, key);
    char shown[60];
    text_copy(shown, sizeof shown, value);
    return fail(error, "%s: cannot read %s=%s; %s", entries->file->name, key, shown, remedy);
}

static bool take_size(const struct entries *entries, const char *key, int64_t *size, GError **error)
{
    double number;
    if (!number_parse(text_of(entries, key, "0"), &number) || number < 0 || number > LARGEST_SIZE ||
        number != rint(number))
        return fail_on_entry(entries, key, "it should be a whole number", error);
    *size = (int64_t)number;
    return true;
}

static bool take_number_kind(const struct entries *entries, struct packing *packing, GError **error)
{
    static const struct {
        const char *name;
        enum number_kind kind;
        size_t size;
    } formats[] = {{"INT_16", NUMBER_SIGNED, 2},
                   {"UINT_16", NUMBER_UNSIGNED, 2},
                   {"INT_32", NUMBER_SIGNED, 4},
                   {"IEEE_FLOAT_32", NUMBER_FLOAT, 4},
                   {"IEEE_FLOAT_64", NUMBER_FLOAT, 8}};
    for (size_t i = 0; i < G_N_ELEMENTS(formats); i++) {
        if (entry_equals(entries, "BinaryFormat", "", formats[i].name)) {
            packing->kind = formats[i].kind;
            packing->size = formats[i].size;
            return true;
        }
    }
    return fail_on_entry(entries, "BinaryFormat", "export it again as INT_16 or IEEE_FLOAT_32",
                         error);
}

static bool take_packing(const struct entries *entries, struct brainvision_header *header,
                         GError **error)
{
    static const char *const required[][3] = {{"DataFormat", "", "BINARY"},
                                              {"DataType", "TIMEDOMAIN", "TIMEDOMAIN"},
                                              {"SegmentHeaderSize", "0", "0"},
                                              {"ChannelOffset", "0", "0"}};
    for (size_t i = 0; i < G_N_ELEMENTS(required); i++) {
        if (!entry_equals(entries, required[i][0], required[i][1], required[i][2]))
            return fail_on_entry(entries, required[i][0], EXPORT_AGAIN, error);
    }
    struct packing *packing = &header->packing;
    packing->is_big_endian = entry_equals(entries, "UseBigEndianOrder", "", "YES");
    packing->is_by_channel = entry_equals(entries, "DataOrientation", "", "VECTORIZED");
    if (!packing->is_by_channel &&
        !entry_equals(entries, "DataOrientation", "MULTIPLEXED", "MULTIPLEXED"))
        return fail_on_entry(entries, "DataOrientation", "it should be MULTIPLEXED or VECTORIZED",
                             error);
    return take_number_kind(entries, packing, error) &&
           take_size(entries, "DataPoints", &packing->frames, error) &&
           take_size(entries, "DataOffset", &packing->offset, error) &&
           take_size(entries, "TrailerSize", &header->trailer_size, error);
}

/* NAME,REFERENCE,RESOLUTION,UNIT. With no unit it is microvolts. */
static bool take_channel(const struct entries *entries, size_t index, struct channel *channel,
                         GError **error)
{
    g_autofree char *key = g_strdup_printf("Ch%zu", index + 1);
    const char *entry = text_of(entries, key, NULL);
    g_auto(GStrv) fields = brainvision_split(entry ? entry : "", 4);
    if (!entry || !number_parse(*fields[2] ? fields[2] : "1", &channel->gain) ||
        fabs(channel->gain) > LARGEST_SCALE || fabs(channel->gain) < 1 / LARGEST_SCALE ||
        g_ascii_isdigit(*fields[3]) > (strchr(fields[3], '/') != NULL))
        return fail_on_entry(entries, key, "it should be like Fp1,,0.1,uV, with a decimal point",
                             error);
    text_copy(channel->label, sizeof channel->label, *fields[0] ? fields[0] : key);
    /* UTF-8 that was once taken for Latin-1 and saved again has Â before its µ. */
    const char *unit = fields[3] + (g_str_has_prefix(fields[3], "Â") ? strlen("Â") : 0);
    channel_set_unit(channel, !*unit ? "uV" : g_str_equal(unit, "n/a") ? "" : unit);
    return true;
}

static bool take_channels(const struct entries *entries, struct stream_info *info, GError **error)
{
    g_autofree char *interval = g_strdup(text_of(entries, "SamplingInterval", ""));
    double interval_us;
    if (!number_parse(g_strdelimit(interval, ",", '.'), &interval_us) ||
        interval_us < G_USEC_PER_SEC / STREAM_MAX_RATE_HZ || interval_us > 1000.0 * G_USEC_PER_SEC)
        return fail_on_entry(entries, "SamplingInterval",
                             "it should be from 10 to 1000000000 microseconds", error);
    double rate_hz = G_USEC_PER_SEC / interval_us;
    if (fabs(rate_hz - rint(rate_hz)) < RATE_ROUNDING * rate_hz)
        rate_hz = rint(rate_hz);

    int64_t count = 0;
    if (!take_size(entries, "NumberOfChannels", &count, error))
        return false;
    if (count == 0 || count > STREAM_MAX_CHANNELS)
        return fail_on_entry(entries, "NumberOfChannels",
                             "it should be from 1 to " G_STRINGIFY(STREAM_MAX_CHANNELS), error);
    info->channel_count = (size_t)count;
    info->channels = g_new0(struct channel, info->channel_count);
    for (size_t i = 0; i < info->channel_count; i++) {
        info->channels[i].rate_hz = rate_hz;
        if (!take_channel(entries, i, &info->channels[i], error))
            return false;
    }
    return true;
}

bool brainvision_header_read(struct brainvision_header *header, struct stream_info *info,
                             struct infile *file, GError **error)
{
    g_autoptr(GHashTable) values = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    struct entries entries = {file, values};
    *header = (struct brainvision_header){0};
    if (!brainvision_read_entries(file, keep_entry, &entries, NULL, error))
        return false;
    header->data_file = g_strdup(text_of(&entries, "DataFile", NULL));
    header->marker_file = g_strdup(text_of(&entries, "MarkerFile", NULL));
    return take_packing(&entries, header, error) && take_channels(&entries, info, error);
}

void brainvision_header_clear(struct brainvision_header *header)
{
    g_clear_pointer(&header->data_file, g_free);
    g_clear_pointer(&header->marker_file, g_free);
}
