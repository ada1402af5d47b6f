#include "format/edf/header/edf_notes.h"

#include <inttypes.h>
#include <string.h>

#define CHECK_MODULUS 97   /* a prime of two digits */
#define LARGEST_NOTE  1e9  /* so that each fits 32 bits */
#define TIE_BREAK     0.01 /* in counts: zero often lies half way between two */

int32_t edf_count_nearest_zero(const struct channel *channel)
{
    double zero = CLAMP(-channel->offset / channel->gain, channel->count_min, channel->count_max);
    return (int32_t)floor(zero + 0.5 + TIE_BREAK);
}

static int32_t usual_fill(const struct channel *channel, bool is_spare)
{
    return is_spare ? channel->count_min : edf_count_nearest_zero(channel);
}

/* The scale that a reader will find. */
static struct channel as_written(struct channel channel)
{
    double low = edf_as_written(channel.count_min * channel.gain + channel.offset),
           high = edf_as_written(channel.count_max * channel.gain + channel.offset);
    channel.gain = (high - low) / ((double)channel.count_max - channel.count_min);
    channel.offset = low - channel.count_min * channel.gain;
    return channel;
}

static char *format_fill(const struct edf_signal *signal)
{
    struct channel written = as_written(signal->channel);
    char kind = signal->fill_is_spare ? 'l' : 'f';
    return signal->fill == usual_fill(&written, signal->fill_is_spare)
               ? g_strdup_printf("%c", kind)
               : g_strdup_printf("%c%" PRId32, kind, signal->fill);
}

void edf_notes_put_signals(GString *notes, const struct edf_header *header)
{
    g_auto(GStrv) fills = g_new0(char *, header->signal_count);
    for (size_t i = 0; i + 1 < header->signal_count; i++)
        fills[i] = format_fill(&header->signals[i]);
    for (size_t i = 0, run; fills[i]; i += run) {
        for (run = 1; fills[i + run] && g_str_equal(fills[i], fills[i + run]);)
            run++;
        bool is_last = !fills[i + run];
        if (i > 0 || !is_last || !g_str_equal(fills[i], "f"))
            g_string_append_printf(notes, ",%s", fills[i]);
        if (run > 1 && !is_last)
            g_string_append_printf(notes, "*%zu", run);
    }
}

static int noted_start_us(const struct edf_header *header)
{
    return header->stamps_hold_fraction ? 0 : edf_start_fraction_us(header);
}

void edf_notes_put_recording(GString *notes, const struct edf_header *header, int rate_digits)
{
    if (header->signal_count > 1)
        g_string_append_printf(notes, ",c%zu", header->record_size % CHECK_MODULUS);
    if (noted_start_us(header) > 0)
        g_string_append_printf(notes, ",t%d", noted_start_us(header));
    if (header->measured_rate_hz > 0) {
        char format[8], rate[G_ASCII_DTOSTR_BUF_SIZE];
        g_snprintf(format, sizeof format, "%%.%dg", rate_digits);
        g_string_append_printf(
            notes, ",r%s", g_ascii_formatd(rate, sizeof rate, format, header->measured_rate_hz));
    }
    if (header->padding > 0)
        g_string_append_printf(notes, ",p%" PRId64, header->padding);
    if (header->ends_suspect)
        g_string_append(notes, ",s");
}

bool edf_notes_are_needed(const struct edf_header *header)
{
    return noted_start_us(header) > 0 || header->measured_rate_hz > 0 || header->padding > 0 ||
           header->ends_suspect || header->needs_fills;
}

static double number_at(const char *text, double otherwise)
{
    char *end;
    double value = g_ascii_strtod(text, &end);
    return end > text && fabs(value) < LARGEST_NOTE ? value : otherwise;
}

static double number_after(const char *notes, const char *key, double otherwise)
{
    const char *at = strstr(notes, key);
    return at ? number_at(at + strlen(key), otherwise) : otherwise;
}

static void set_fill(struct edf_signal *signal, bool is_spare, int32_t fill)
{
    signal->has_fill = true;
    signal->fill = signal->channel.spare_count = fill;
    signal->fill_is_spare = is_spare;
    signal->channel.has_spare_count = is_spare && signal->log.step == 0;
}

static void take_as_ours(struct edf_header *header)
{
    header->is_ours = true;
    for (size_t i = 0; i < header->signal_count; i++) {
        struct edf_signal *signal = &header->signals[i];
        if (signal->gain_through_zero != 0) {
            signal->channel.gain = signal->gain_through_zero;
            signal->channel.offset = 0;
        }
    }
}

static void read_old_fills(struct edf_header *header, const uint8_t *bytes)
{
    for (size_t i = 0; i < header->signal_count; i++) {
        struct edf_text note = edf_get_text(bytes, edf_signal_field(header, i, EDF_RESERVED));
        double lost = number_after(note.text, "lost=", NAN);
        double fill = number_after(note.text, "fill=", lost);
        if (!isnan(fill))
            set_fill(&header->signals[i], !isnan(lost), (int32_t)fill);
        header->uses_reserved_fields |= *note.text != '\0';
    }
}

/* Versions 0.1 and 0.2. */
static void read_old_notes(struct edf_header *header, const uint8_t *bytes, const char *notes)
{
    take_as_ours(header);
    header->has_old_notes = true;
    header->measured_rate_hz = fmax(0, number_after(notes, "rate=", 0));
    header->padding = (int64_t)fmax(0, number_after(notes, "pad=", 0));
    header->ends_suspect = strstr(notes, "end=suspect") != NULL;
    if (header->start_us)
        header->start_us += (int64_t)(fmod(number_after(notes, "ms=", 0), 1000) * 1000);
    read_old_fills(header, bytes);
}

/* A note holds for all of the signals from its first on, until the next note takes over. */
static size_t read_fill(struct edf_header *header, size_t first, const char *note)
{
    bool is_spare = *note == 'l';
    for (size_t i = first; i < header->signal_count; i++) {
        struct edf_signal *signal = &header->signals[i];
        if (signal->channel.rate_hz > 0)
            set_fill(signal, is_spare,
                     (int32_t)number_at(note + 1, usual_fill(&signal->channel, is_spare)));
    }
    return MIN(first + (size_t)fmax(1, number_after(note, "*", 1)), header->signal_count);
}

static void read_notes(struct edf_header *header, const char *notes)
{
    double start_us = number_after(notes, ",t", 0);
    if (header->start_us && start_us > 0 && start_us < G_USEC_PER_SEC)
        header->start_us += (int64_t)start_us;
    /* A program that drops a signal or makes new counts may still keep the text of our notes. */
    if (number_after(notes, ",c", -1) != (double)(header->record_size % CHECK_MODULUS))
        return;
    take_as_ours(header);
    header->measured_rate_hz = fmax(0, number_after(notes, ",r", 0));
    header->padding = (int64_t)fmax(0, number_after(notes, ",p", 0));
    header->ends_suspect = strstr(notes, ",s") != NULL;
    read_fill(header, 0, "f");
    g_auto(GStrv) each = g_strsplit(notes, ",", -1);
    for (size_t i = 0, signal = 0; each[i]; i++) {
        if (*each[i] == 'l' || *each[i] == 'f')
            signal = read_fill(header, signal, each[i]);
    }
}

void edf_notes_read(struct edf_header *header, const uint8_t *bytes, const GArray *annotations)
{
    struct edf_text recording = edf_get_text(bytes, EDF_RECORDING);
    g_auto(GStrv) subfields = g_strsplit(recording.text, " ", 5);
    bool has_equipment = g_strv_length(subfields) == 5 && g_str_equal(subfields[0], "Startdate");
    const char *equipment = has_equipment ? subfields[4] : "";

    g_autoptr(GString) notes = g_string_new("");
    if (g_str_has_prefix(equipment, EDF_NOTES_NAME))
        g_string_append_len(notes, equipment, (gssize)strcspn(equipment, " "));
    for (guint i = 0; i < annotations->len; i++) {
        const char *text = g_array_index(annotations, struct event, i).text;
        if (g_str_has_prefix(text, EDF_NOTE) && !strchr(text, ':'))
            g_string_append(notes, text + strlen(EDF_NOTES_NAME));
    }

    struct edf_text first = edf_get_text(bytes, edf_signal_field(header, 0, EDF_RESERVED));
    struct edf_text last =
        edf_get_text(bytes, edf_signal_field(header, header->signal_count - 1, EDF_RESERVED));
    g_autofree char *reserved = g_strjoin(",", last.text, first.text, NULL);
    if (g_str_has_prefix(reserved, EDF_OUR_NAME))
        read_old_notes(header, bytes, reserved);
    else if (notes->len > 0)
        read_notes(header, notes->str);
    else if (g_str_has_prefix(equipment, EDF_OUR_NAME) &&
             !g_ascii_isdigit(equipment[strlen(EDF_OUR_NAME)]))
        read_old_notes(header, bytes, equipment);
}
