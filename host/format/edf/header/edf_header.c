#include "format/edf/header/edf_header.h"

#include <stdlib.h>
#include <string.h>

#include "base/encoding.h"
#include "base/lines.h"
#include "base/local_time.h"
#include "base/number.h"
#include "base/text.h"

#define SMALLEST_GAIN       1e-30 /* limits that give less give no scale */
#define LONGEST_NUMBER_LINE 24    /* bytes searched for the line ending of a column of numbers */
#define ZERO_OFFSET_COUNTS  0.01  /* a smaller offset is taken for the rounding of a limit */

struct edf_text edf_get_text(const uint8_t *bytes, struct edf_field field)
{
    char raw[81] = "";
    bool has_begun = false;
    /* After a C string's terminator comes whatever was in its writer's memory. */
    for (size_t i = 0; i < field.width && (bytes[field.at + i] || !has_begun); i++) {
        raw[i] = (char)(bytes[field.at + i] < ' ' ? ' ' : bytes[field.at + i]);
        has_begun |= raw[i] != ' ';
    }
    g_strstrip(raw);

    g_autofree char *text = encoding_to_utf8(raw, FALLBACK_LATIN1);
    struct edf_text result = {""};
    g_strlcpy(result.text, text, sizeof result.text);
    return result;
}

static bool get_number(const uint8_t *bytes, struct edf_field field, double *value)
{
    struct edf_text number = edf_get_text(bytes, field);
    return number_parse(g_strdelimit(number.text, ",", '.'), value);
}

static bool get_integer(const uint8_t *bytes, struct edf_field field, double least, double most,
                        int64_t *value)
{
    double number;
    if (!get_number(bytes, field, &number) || number != floor(number) || number < least ||
        number > most)
        return false;
    *value = (int64_t)number;
    return true;
}

bool edf_is_padding(const uint8_t *bytes, size_t length)
{
    while (length > 0 && bytes[length - 1] <= ' ')
        length--;
    return length == 0;
}

static bool has_version(const uint8_t *bytes, size_t length)
{
    /* Unlike a column of numbers that starts with a padded zero, a header has no line ending. */
    return length >= EDF_VERSION.width &&
           (memcmp(bytes, BDF_VERSION, EDF_VERSION.width) == 0 ||
            (bytes[0] == '0' && bytes[1] != '\n' &&
             edf_is_padding(bytes + 1, EDF_VERSION.width - 1) &&
             !line_has_ending(bytes, MIN(length, LONGEST_NUMBER_LINE))));
}

/* Some of Emotiv's programs write a date for the version. The size of the header must add up. */
static bool has_structure(const uint8_t *bytes, size_t length)
{
    int64_t signals, size;
    double record_s;
    return length >= EDF_BLOCK_SIZE && !line_has_ending(bytes, EDF_BLOCK_SIZE) &&
           get_integer(bytes, EDF_SIGNAL_COUNT, 1, STREAM_MAX_CHANNELS, &signals) &&
           get_integer(bytes, EDF_HEADER_BYTES, 0, 1e8, &size) &&
           size == EDF_BLOCK_SIZE * (signals + 1) &&
           get_number(bytes, EDF_RECORD_SECONDS, &record_s);
}

bool edf_has_signature(const uint8_t *bytes, size_t length)
{
    return has_version(bytes, length) || has_structure(bytes, length);
}

static bool fail_field(const uint8_t *bytes, struct edf_field field, const char *name,
                       const char *what, GError **error)
{
    return fail(error,
                "%s: the header's %s, \"%s\" at byte %zu, is impossible; the file is "
                "damaged, so get a new copy or export it again",
                name, what, edf_get_text(bytes, field).text, field.at);
}

size_t edf_header_size_of(const uint8_t *fixed, const char *name, GError **error)
{
    int64_t signals;
    if (!get_integer(fixed, EDF_SIGNAL_COUNT, 1, STREAM_MAX_CHANNELS, &signals))
        return fail_field(fixed, EDF_SIGNAL_COUNT, name,
                          "number of signals (at most " G_STRINGIFY(STREAM_MAX_CHANNELS) ")",
                          error);
    return EDF_BLOCK_SIZE * ((size_t)signals + 1);
}

static bool get_three_numbers(const uint8_t *bytes, struct edf_field field, int numbers[3])
{
    struct edf_text text = edf_get_text(bytes, field);
    char *at = text.text;
    for (int i = 0; i < 3; i++) {
        at += strcspn(at, "0123456789");
        if (!*at)
            return i == 2 && (numbers[2] = -1); /* from 2085 the year is "yy" */
        numbers[i] = (int)strtol(at, &at, 10);
    }
    return true;
}

static int64_t parse_start(const uint8_t *bytes, const char *long_date)
{
    int date[3] = {0}, time[3];
    bool has_date = get_three_numbers(bytes, EDF_DATE, date) && date[2] >= 0;
    has_date |= edf_parse_long_date(long_date, date);
    if (!has_date || !get_three_numbers(bytes, EDF_TIME, time))
        return 0;
    /* Some write all four digits, and some the years since 1900. */
    int year = date[2] + (date[2] < 85 ? 2000 : date[2] < 1000 ? 1900 : 0);
    bool is_placeholder =
        year == EDF_FIRST_YEAR && date[0] == 1 && date[1] == 1 && !time[0] && !time[1] && !time[2];
    return is_placeholder
               ? 0
               : local_time_from_parts(year, date[1], date[0], time[0], time[1], time[2]);
}

static void parse_identity(struct edf_header *header, const uint8_t *bytes)
{
    struct edf_text recording = edf_get_text(bytes, EDF_RECORDING);
    edf_parse_patient(edf_get_text(bytes, EDF_PATIENT).text, header->is_plus, header->subject,
                      &header->identity);
    edf_parse_recording(recording.text, &header->identity);
    g_auto(GStrv) what = g_strsplit(recording.text, " ", 5);
    bool has_subfields = g_strv_length(what) >= 2 && g_str_equal(what[0], "Startdate");
    header->start_us = parse_start(bytes, has_subfields ? what[1] : "");
}

/* As programs write the limits of a signal that is flat or empty. */
static bool is_unstated(const char *number)
{
    number += *number == '-' || *number == '+';
    return !*number || !g_ascii_strcasecmp(number, "nan") || !g_ascii_strcasecmp(number, "inf");
}

/* Microvolts in Shift JIS, in DOS and in Cyrillic Windows, as they look when taken for Latin-1. */
static const char *respell_unit(const char *unit)
{
    static const char *const microvolts[] = {"\302\203ÊV", "æV", "ìêÂ", NULL};
    return g_strv_contains(microvolts, unit) ? "uV" : unit;
}

static bool parse_scale(const struct edf_header *header, size_t index, const uint8_t *bytes,
                        const char *name, GError **error)
{
    const struct edf_field fields[] = {EDF_PHYSICAL_MIN, EDF_PHYSICAL_MAX, EDF_DIGITAL_MIN,
                                       EDF_DIGITAL_MAX};
    double limits[4];
    for (size_t i = 0; i < G_N_ELEMENTS(fields); i++) {
        struct edf_field field = edf_signal_field(header, index, fields[i]);
        if (is_unstated(edf_get_text(bytes, field).text))
            limits[i] = NAN;
        else if (!get_number(bytes, field, &limits[i]) || fabs(limits[i]) > EDF_LARGEST_NUMBER)
            return fail_field(bytes, field, name, "signal range", error);
    }

    struct channel *channel = &header->signals[index].channel;
    double largest = edf_largest_count(header->sample_size);
    channel->gain = limits[3] != limits[2] ? (limits[1] - limits[0]) / (limits[3] - limits[2]) : 0;
    channel->offset = limits[0] - limits[2] * channel->gain;
    if (!(fabs(channel->gain) > SMALLEST_GAIN && fabs(channel->gain) < EDF_LARGEST_NUMBER)) {
        /* Equal or missing limits give no scale: the counts are all there is. */
        channel->gain = 1;
        channel->offset = 0;
        channel->unit[0] = '\0';
        channel->count_min = (int32_t)-largest - 1;
        channel->count_max = (int32_t)largest;
        header->signals[index].has_no_scale = true;
        return true;
    }
    channel->count_min = (int32_t)CLAMP(fmin(limits[2], limits[3]), -largest - 1, largest - 1);
    channel->count_max =
        (int32_t)CLAMP(fmax(limits[2], limits[3]), channel->count_min + 1, largest);
    /* In our own files this undoes the rounding of the upper limit to eight characters. */
    if (limits[2] < 0 && limits[3] <= -limits[2] &&
        fabs(channel->offset / channel->gain) < ZERO_OFFSET_COUNTS)
        header->signals[index].gain_through_zero = limits[0] / limits[2];
    return true;
}

static bool parse_signal(struct edf_header *header, size_t index, const uint8_t *bytes,
                         const char *name, GError **error)
{
#define SIGNAL_TEXT(field) edf_get_text(bytes, edf_signal_field(header, index, field)).text
    struct edf_signal *signal = &header->signals[index];
    struct channel *channel = &signal->channel;
    text_copy(channel->label, sizeof channel->label, SIGNAL_TEXT(EDF_LABEL));
    text_copy(channel->transducer, sizeof channel->transducer, SIGNAL_TEXT(EDF_TRANSDUCER));
    text_copy(channel->prefilter, sizeof channel->prefilter, SIGNAL_TEXT(EDF_PREFILTER));
    channel_set_unit(channel, respell_unit(SIGNAL_TEXT(EDF_UNIT)));
#undef SIGNAL_TEXT
    signal->is_annotations = g_str_equal(channel->label, "EDF Annotations") ||
                             g_str_equal(channel->label, "BDF Annotations");

    int64_t samples;
    struct edf_field field = edf_signal_field(header, index, EDF_SAMPLES);
    if (!get_integer(bytes, field, 0, EDF_MAX_RECORD_BYTES, &samples))
        return fail_field(bytes, field, name, "number of samples in a record", error);
    signal->samples = (size_t)samples;
    if (signal->is_annotations || samples == 0)
        return true;

    /* EDF+ lets records of no length hold single samples, which have no rate. */
    if (header->record_s == 0 && header->is_plus && samples == 1)
        return header->has_timeless_signals = true;
    if (header->record_s == 0)
        return fail_field(bytes, EDF_RECORD_SECONDS, name, "length of a record", error);

    channel->rate_hz = (double)samples / header->record_s;
    if (channel->rate_hz > STREAM_MAX_RATE_HZ)
        return fail(error,
                    "%s: the header gives \"%s\" %zu samples in %s s, over the limit of %.0f Hz; "
                    "if the file is damaged, export it again",
                    name, channel->label, signal->samples, number_general(header->record_s).text,
                    STREAM_MAX_RATE_HZ);
    return edf_log_recognise(&signal->log, channel) ||
           parse_scale(header, index, bytes, name, error);
}

bool edf_header_parse(struct edf_header *header, const uint8_t *bytes, const char *name,
                      GError **error)
{
    struct edf_text variant = edf_get_text(bytes, EDF_VARIANT);
    bool is_bdf =
        bytes[0] == 0xFF ||
        (!has_version(bytes, EDF_BLOCK_SIZE) &&
         (g_str_has_prefix(variant.text, "BDF") || g_str_has_prefix(variant.text, "24BIT")));
    *header = (struct edf_header){.sample_size = is_bdf ? 3 : 2};
    header->is_plus =
        g_str_has_prefix(variant.text, "EDF+") || g_str_has_prefix(variant.text, "BDF+");
    header->is_discontinuous = header->is_plus && variant.text[4] == 'D';
    if (!get_integer(bytes, EDF_RECORD_COUNT, -1, EDF_MAX_RECORDS, &header->record_count))
        header->record_count = -1;
    if (!get_integer(bytes, EDF_HEADER_BYTES, 0, 1e8, &header->header_bytes))
        header->header_bytes = -1;
    if (!get_number(bytes, EDF_RECORD_SECONDS, &header->record_s) || header->record_s < 0 ||
        header->record_s > STREAM_MAX_SECONDS)
        return fail_field(bytes, EDF_RECORD_SECONDS, name, "length of a record", error);

    size_t size = edf_header_size_of(bytes, name, error);
    if (size == 0)
        return false;
    header->signal_count = size / EDF_BLOCK_SIZE - 1;
    parse_identity(header, bytes);
    header->signals = g_new0(struct edf_signal, header->signal_count);
    double record_size = 0;
    for (size_t i = 0; i < header->signal_count; i++) {
        if (!parse_signal(header, i, bytes, name, error))
            return false;
        record_size += (double)(header->signals[i].samples * header->sample_size);
    }
    if (record_size == 0 || record_size > EDF_MAX_RECORD_BYTES)
        return fail(error,
                    "%s: the header claims records of %.0f bytes, and the limits are 1 and %d; "
                    "if the file is damaged, export it again",
                    name, record_size, EDF_MAX_RECORD_BYTES);
    edf_header_lay_out(header);
    return true;
}

GDateTime *edf_start_date(const struct edf_header *header)
{
    GDateTime *start = local_time_to_date(header->start_us);
    int year = start ? g_date_time_get_year(start) : 0;
    if (year < EDF_FIRST_YEAR || year > EDF_LAST_YEAR)
        g_clear_pointer(&start, g_date_time_unref);
    return start;
}

int edf_start_fraction_us(const struct edf_header *header)
{
    g_autoptr(GDateTime) start = edf_start_date(header);
    return start ? g_date_time_get_microsecond(start) : 0;
}

void edf_header_lay_out(struct edf_header *header)
{
    header->record_size = 0;
    for (size_t i = 0; i < header->signal_count; i++) {
        header->signals[i].offset = header->record_size;
        header->record_size += header->signals[i].samples * header->sample_size;
    }
}
