#include "format/edf/header/edf_header_format.h"

#include <inttypes.h>
#include <string.h>

#include "base/local_time.h"
#include "base/text.h"
#include "format/edf/header/edf_notes.h"

#define LEAST_RATE_DIGITS 5 /* enough to tell of a wrong rate */
#define MOST_PADDING      9999999

G_GNUC_PRINTF(3, 4)
static void put(uint8_t *bytes, struct edf_field field, const char *format, ...)
{
    char text[81];
    va_list arguments;
    va_start(arguments, format);
    g_vsnprintf(text, (gulong)field.width + 1, format, arguments);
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

static void put_number(uint8_t *bytes, struct edf_field field, double value)
{
    char text[EDF_NUMBER_WIDTH + 1];
    edf_format_number(text, value);
    put(bytes, field, "%s", text);
}

static void put_start(const struct edf_header *header, uint8_t *bytes)
{
    g_autoptr(GDateTime) start = edf_start_date(header);
    g_autofree char *date = start ? g_date_time_format(start, "%d.%m.%y") : NULL;
    g_autofree char *time = start ? g_date_time_format(start, "%H.%M.%S") : NULL;
    put(bytes, EDF_DATE, "%s", date ? date : "01.01.85");
    put(bytes, EDF_TIME, "%s", time ? time : "00.00.00");
}

/* False if something had to be shortened. */
static bool join_recording(const struct edf_header *header, const struct identity *identity,
                           char field[EDF_IDENTITY_SIZE])
{
    g_autoptr(GDateTime) start = edf_start_date(header);
    int year = EDF_FIRST_YEAR, month = 1, day = 1; /* how EDF+ says that the day is withheld */
    char date[16] = "";
    if (start)
        g_date_time_get_ymd(start, &year, &month, &day);
    if (year > EDF_FIRST_YEAR || month > 1 || day > 1)
        g_snprintf(date, sizeof date, "%02d-%.3s-%d", day, &EDF_MONTHS[3 * (month - 1)], year);
    return edf_format_recording(field, date, identity);
}

static char *format_notes(const struct edf_header *header, int rate_digits)
{
    GString *notes = g_string_new(EDF_NOTES_NAME);
    edf_notes_put_recording(notes, header, rate_digits);
    if (!header->has_fills_in_annotation)
        edf_notes_put_signals(notes, header);
    return g_string_free(notes, FALSE);
}

/* Does it all fit, with the notes for the equipment? */
static bool join_with_notes(const struct edf_header *header, struct identity identity,
                            int rate_digits, char field[EDF_IDENTITY_SIZE])
{
    g_autofree char *notes = format_notes(header, rate_digits);
    g_strlcpy(identity.equipment, notes, sizeof identity.equipment);
    return join_recording(header, &identity, field);
}

/* A live file's notes have no other place, so the rate's last digits and then the rest give way. */
static bool format_live_recording(const struct edf_header *header, char field[EDF_IDENTITY_SIZE])
{
    for (int digits = EDF_RATE_DIGITS; digits >= LEAST_RATE_DIGITS; digits--) {
        if (join_with_notes(header, header->identity, digits, field))
            return !*header->identity.equipment;
    }
    join_with_notes(header, (struct identity){0}, LEAST_RATE_DIGITS, field);
    return false;
}

/* A recording field that tells of something else is changed only if there is a need. */
static bool has_notes(const struct edf_header *header)
{
    return !identity_describes_recording(&header->identity) || edf_notes_are_needed(header);
}

static bool join_if_notes_fit(const struct edf_header *header, char field[EDF_IDENTITY_SIZE])
{
    return !*header->identity.equipment &&
           join_with_notes(header, header->identity, EDF_RATE_DIGITS, field);
}

static bool format_recording(const struct edf_header *header, char field[EDF_IDENTITY_SIZE])
{
    if (header->is_live)
        return format_live_recording(header, field);
    return (has_notes(header) && join_if_notes_fit(header, field)) ||
           join_recording(header, &header->identity, field);
}

char *edf_header_overflow_notes(const struct edf_header *header)
{
    char field[EDF_IDENTITY_SIZE];
    if (header->has_fills_in_annotation) {
        GString *notes = g_string_new(EDF_NOTES_NAME);
        edf_notes_put_signals(notes, header);
        return g_string_free(notes, FALSE);
    }
    return header->is_live || !has_notes(header) || join_if_notes_fit(header, field)
               ? NULL
               : format_notes(header, EDF_RATE_DIGITS);
}

bool edf_header_holds_fills(const struct edf_header *header)
{
    struct edf_header longest = *header;
    longest.start_us = local_time_from_parts(EDF_LAST_YEAR, 1, 1, 0, 0, 0) - 1;
    longest.measured_rate_hz = G_PI;
    longest.padding = MOST_PADDING;
    longest.ends_suspect = true;
    char field[EDF_IDENTITY_SIZE];
    return !header->has_fills_in_annotation &&
           join_with_notes(&longest, (struct identity){0}, LEAST_RATE_DIGITS, field);
}

bool edf_header_holds_identity(const struct edf_header *header)
{
    char field[EDF_IDENTITY_SIZE];
    return edf_format_patient(field, header->subject, &header->identity) &&
           format_recording(header, field);
}

void edf_header_format_fixed(const struct edf_header *header, uint8_t *bytes)
{
    bool is_bdf = header->sample_size == 3;
    char patient[EDF_IDENTITY_SIZE], recording[EDF_IDENTITY_SIZE];
    edf_format_patient(patient, header->subject, &header->identity);
    format_recording(header, recording);
    put(bytes, EDF_VERSION, "%s", is_bdf ? BDF_VERSION : "0");
    put(bytes, EDF_PATIENT, "%s", patient);
    put(bytes, EDF_RECORDING, "%s", recording);
    put_start(header, bytes);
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
        put_text(bytes, FIELD(EDF_RESERVED), "");
#undef FIELD
    }
}
