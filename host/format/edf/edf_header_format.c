/* Writing a header that the strictest reader accepts. */
#include "format/edf/edf_header.h"

#include <inttypes.h>
#include <string.h>

#include "base/local_time.h"
#include "base/number.h"
#include "base/text.h"

/* Two digits can name only these years, and EDFlib refuses any other. */
#define FIRST_YEAR 1985
#define LAST_YEAR  2084

G_GNUC_PRINTF(3, 4)
static void put(uint8_t *bytes, struct edf_field field, const char *format, ...)
{
    char text[81];
    va_list arguments;
    va_start(arguments, format);
    g_vsnprintf(text, field.width + 1, format, arguments);
    va_end(arguments);
    memset(bytes + field.at, ' ', field.width);
    for (size_t i = 0; text[i]; i++)
        bytes[field.at + i] = (uint8_t)text[i];
}

static void put_text(uint8_t *bytes, struct edf_field field, const char *text)
{
    g_autofree char *ascii = text_to_ascii(text);
    put(bytes, field, "%s", g_strstrip(ascii));
}

void edf_format_number(char text[EDF_NUMBER_WIDTH + 1], double value)
{
    text[0] = '\0';
    for (int decimals = EDF_NUMBER_WIDTH - 2; decimals >= 0 && !text[0]; decimals--) {
        struct number_text number = number_short(value, decimals);
        if (strlen(number.text) <= EDF_NUMBER_WIDTH && !strchr(number.text, 'e'))
            g_strlcpy(text, number.text, EDF_NUMBER_WIDTH + 1);
    }
}

double edf_as_written(double value)
{
    char text[EDF_NUMBER_WIDTH + 1];
    edf_format_number(text, value);
    return text[0] ? g_ascii_strtod(text, NULL) : NAN;
}

static void put_number(uint8_t *bytes, struct edf_field field, double value)
{
    char text[EDF_NUMBER_WIDTH + 1];
    edf_format_number(text, value);
    put(bytes, field, "%s", text);
}

static void put_start_and_notes(const struct edf_header *header, uint8_t *bytes)
{
    g_autoptr(GDateTime) start = local_time_to_date(header->start_us);
    int year = 0, month, day;
    if (start)
        g_date_time_get_ymd(start, &year, &month, &day);
    bool is_dated = year >= FIRST_YEAR && year <= LAST_YEAR;

    g_autoptr(GString) notes = g_string_new("radioeeg");
    if (is_dated && g_date_time_get_microsecond(start) >= 1000)
        g_string_append_printf(notes, ",ms=%d", g_date_time_get_microsecond(start) / 1000);
    if (header->measured_rate_hz > 0)
        g_string_append_printf(notes, ",rate=%s", number_general(header->measured_rate_hz).text);
    if (header->padding > 0)
        g_string_append_printf(notes, ",pad=%" PRId64, header->padding);
    if (header->ends_suspect)
        g_string_append(notes, ",end=suspect");

    if (!is_dated) {
        put(bytes, EDF_RECORDING, "Startdate X X X %s", notes->str);
        put(bytes, EDF_DATE, "01.01.85");
        put(bytes, EDF_TIME, "00.00.00");
        return;
    }
    put(bytes, EDF_RECORDING, "Startdate %02d-%.3s-%d X X %s", day, &EDF_MONTHS[3 * (month - 1)],
        year, notes->str);
    put(bytes, EDF_DATE, "%02d.%02d.%02d", day, month, year % 100);
    put(bytes, EDF_TIME, "%02d.%02d.%02d", g_date_time_get_hour(start),
        g_date_time_get_minute(start), g_date_time_get_second(start));
}

void edf_header_format_fixed(const struct edf_header *header, uint8_t *bytes)
{
    bool is_bdf = header->sample_size == 3;
    g_autofree char *subject = g_strdelimit(g_strstrip(text_to_ascii(header->subject)), " ", '_');
    put(bytes, EDF_VERSION, "%s", is_bdf ? "\377BIOSEMI" : "0");
    put(bytes, EDF_PATIENT, "X X X %s", *subject ? subject : "X");
    put_start_and_notes(header, bytes);
    put(bytes, EDF_HEADER_BYTES, "%zu", edf_header_size(header));
    put(bytes, EDF_VARIANT, "%s", is_bdf ? "BDF+C" : "EDF+C");
    put(bytes, EDF_RECORD_COUNT, "%" PRId64, header->record_count);
    put_number(bytes, EDF_RECORD_SECONDS, header->record_s);
    put(bytes, EDF_SIGNAL_COUNT, "%zu", header->signal_count);
}

static void put_label(const struct edf_signal *signal, uint8_t *bytes, struct edf_field field)
{
    put_text(bytes, field, signal->channel.label);
    /* A user's label must not turn a signal into annotations. */
    if (!signal->is_annotations && memcmp(bytes + field.at + 1, "DF Annotations", 14) == 0)
        bytes[field.at + 3] = '_';
}

void edf_header_format_signals(const struct edf_header *header, uint8_t *bytes)
{
    for (size_t i = 0; i < header->signal_count; i++) {
#define FIELD(field) edf_signal_field(header, i, field)
        const struct edf_signal *signal = &header->signals[i];
        const struct channel *channel = &signal->channel;
        put_label(signal, bytes, FIELD(EDF_LABEL));
        put_text(bytes, FIELD(EDF_TRANSDUCER), channel->transducer);
        put_text(bytes, FIELD(EDF_UNIT), channel->unit);
        put_number(bytes, FIELD(EDF_PHYSICAL_MIN),
                   channel->count_min * channel->gain + channel->offset);
        put_number(bytes, FIELD(EDF_PHYSICAL_MAX),
                   channel->count_max * channel->gain + channel->offset);
        put_number(bytes, FIELD(EDF_DIGITAL_MIN), channel->count_min);
        put_number(bytes, FIELD(EDF_DIGITAL_MAX), channel->count_max);
        put_text(bytes, FIELD(EDF_PREFILTER), channel->prefilter);
        put(bytes, FIELD(EDF_SAMPLES), "%zu", signal->samples);
        if (signal->has_fill)
            put(bytes, FIELD(EDF_SIGNAL_NOTE), "%s=%" PRId32,
                signal->fill_is_spare ? "lost" : "fill", signal->fill);
        else
            put_text(bytes, FIELD(EDF_SIGNAL_NOTE), "");
#undef FIELD
    }
}

void edf_header_lay_out(struct edf_header *header)
{
    header->record_size = 0;
    for (size_t i = 0; i < header->signal_count; i++) {
        header->signals[i].offset = header->record_size;
        header->record_size += header->signals[i].samples * header->sample_size;
    }
}
