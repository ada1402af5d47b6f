#include "format/edf/write/edf_plan.h"

#include <string.h>

#include "base/number.h"
#include "base/text.h"
#include "format/edf/header/edf_gaps.h"
#include "format/edf/header/edf_header_format.h"
#include "format/edf/write/edf_scale.h"

/* Bytes for annotations in a record. */
#define LEAST_AREA       64  /* a time stamp and a gap */
#define LEAST_LIVE_AREA  168 /* a time stamp, a merged gap without its bits, a piece of a marker */
#define LIVE_MARKER_AREA 200 /* more than that, for a dozen markers */
#define LIVE_AREA_SHARE  8   /* or this part of the samples' bytes, which costs little */

#define SHORT_RECORD_S   0.05   /* below this, annotation space would be most of the file */
#define LONGEST_RECORD_S 60     /* of the whole numbers of seconds that are tried */
#define MOST_TRIES       100000 /* ends the search where the rates share no length */
#define EXACTLY          1e-12  /* allows only for rounding in doubles */
#define NEARLY           1e-6   /* what the eight characters of a length can do for any rate */

static bool holds_whole_samples(const struct stream_info *info, double record_s, double tolerance)
{
    for (size_t i = 0; i < info->channel_count; i++) {
        double samples = info->channels[i].rate_hz * record_s;
        if (!(samples > 0.5 && fabs(samples - round(samples)) <= tolerance * samples))
            return false;
    }
    return true;
}

static double slowest_rate_hz(const struct stream_info *info)
{
    double slowest_hz = INFINITY;
    for (size_t i = 0; i < info->channel_count; i++)
        slowest_hz = fmin(slowest_hz, info->channels[i].rate_hz);
    return slowest_hz;
}

/* The length as written, or 0 if it or its rounding does not suit every channel. */
static double try_length(const struct stream_info *info, double record_s, double tolerance)
{
    if (!holds_whole_samples(info, record_s, 1e-9))
        return 0;
    double written_s = edf_as_written(record_s);
    return holds_whole_samples(info, written_s, tolerance) ? written_s : 0;
}

static double choose_by_rates(const struct stream_info *info)
{
    /* A file of odd records need not end on a whole second, and would have to be padded. */
    double own_s = edf_as_written(info->record_s);
    bool own_fits = holds_whole_samples(info, own_s, EXACTLY);
    bool own_is_odd = own_fits && own_s >= SHORT_RECORD_S && own_s != round(own_s);
    if (!own_is_odd && holds_whole_samples(info, 1, EXACTLY))
        return 1;
    if (own_fits)
        return own_s;
    for (int seconds = 2; seconds <= LONGEST_RECORD_S; seconds++) {
        if (holds_whole_samples(info, seconds, EXACTLY))
            return seconds;
    }
    /* Measured or corrected rates: the first length from a second up that they share. */
    double slowest_hz = slowest_rate_hz(info), record_s = 0;
    for (int more = 0; more < MOST_TRIES && record_s == 0; more++)
        record_s = try_length(info, (ceil(slowest_hz) + more) / slowest_hz, NEARLY);
    return record_s;
}

/* The longest record of at most `most_s`, or 0. A part of `whole_s` needs no more padding. */
static double shorten(const struct stream_info *info, double whole_s, double most_s)
{
    double slowest_hz = slowest_rate_hz(info), record_s = 0;
    int64_t whole = llround(whole_s * slowest_hz),
            most = MIN(whole, (int64_t)(most_s * slowest_hz));
    for (int64_t samples = most; samples > 0 && record_s == 0; samples--) {
        if (whole % samples == 0)
            record_s = try_length(info, (double)samples / slowest_hz, EXACTLY);
    }
    /* A rate that is a whole number stays one, whatever the size. */
    double lead_hz = info->channels[stream_lead_channel(info)].rate_hz;
    for (int64_t samples = most; samples > 0 && record_s == 0 && lead_hz != round(lead_hz);
         samples--)
        record_s = try_length(info, (double)samples / slowest_hz, NEARLY);
    return record_s;
}

/* In seconds, as the header will state it; 0 if the rates share none. Needs a channel. */
static double choose_record_length(const struct stream_info *info, size_t sample_size)
{
    double bytes_per_s = 0, record_s = choose_by_rates(info);
    for (size_t i = 0; i < info->channel_count; i++)
        bytes_per_s += info->channels[i].rate_hz * (double)sample_size;
    /* With room for the annotations to grow if that can be had, and else without. */
    static const int rooms[] = {EDF_MARKER_BYTES, EDF_FIRST_AREA_BYTES};
    for (size_t i = 0; i < G_N_ELEMENTS(rooms); i++) {
        double most_s = (EDF_ADVISED_RECORD_BYTES - rooms[i]) / bytes_per_s;
        double short_s = record_s <= most_s ? record_s : shorten(info, record_s, most_s);
        if (short_s > 0)
            return short_s;
    }
    return record_s;
}

const struct channel *edf_find_wide_channel(const struct stream_info *info)
{
    for (size_t i = 0; i < info->channel_count; i++) {
        struct edf_signal signal = {0};
        if (edf_scale_fit(&signal, &info->channels[i], 2) &&
            !edf_scale_is_fine(&signal, &info->channels[i]))
            return &info->channels[i];
    }
    return NULL;
}

/* Labels that differ only in what a header drops get their channel's number at the end. */
static void plan_labels(struct edf_header *header, const struct stream_info *info, const char *path,
                        GArray *notices)
{
    g_autoptr(GHashTable) owners = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (size_t i = 0; i < info->channel_count; i++) {
        char *whole = info->channels[i].label, *label = header->signals[i].channel.label;
        g_autofree char *ascii = g_strstrip(text_to_ascii(whole));
        g_strlcpy(label, ascii, EDF_LABEL.width + 1);
        const char *owner = g_hash_table_lookup(owners, g_strchomp(label));
        bool clashes = owner && !g_str_equal(owner, whole);
        for (size_t number = i + 1; owner && !g_str_equal(owner, whole); number++) {
            g_autofree char *suffix = g_strdup_printf("~%zu", number);
            g_snprintf(label, (gulong)EDF_LABEL.width + 1, "%.*s%s",
                       (int)(EDF_LABEL.width - strlen(suffix)), ascii, suffix);
            owner = g_hash_table_lookup(owners, label);
        }
        g_hash_table_insert(owners, g_strdup(label), whole);
        if (clashes)
            event_list_tell_with(
                notices, EVENT_NOTICE, REMEDY(REMEDY_LABELS),
                "%s: \"%s\" is labelled \"%s\", as a label's 16 ASCII characters "
                "would not tell it from another; {the labels setting} gives other names",
                path, whole, label);
    }
}

/* As in: "Fp1" and 2 more channels */
static char *name_group(const struct edf_signal *one, size_t count)
{
    if (count == 1)
        return g_strdup_printf("\"%s\"", one->channel.label);
    return g_strdup_printf("\"%s\" and %zu more channel%s", one->channel.label, count - 1,
                           count > 2 ? "s" : "");
}

static void report_logarithms(const struct edf_header *header, const char *path, GArray *notices)
{
    const struct edf_signal *coarsest = header->signals;
    size_t count = 0;
    for (size_t i = 0; i < header->signal_count; i++) {
        count += header->signals[i].log.step > 0;
        if (header->signals[i].log.step > coarsest->log.step)
            coarsest = &header->signals[i];
    }
    if (count == 0)
        return;
    g_autofree char *group = name_group(coarsest, count);
    event_list_notice(notices, 0,
                      "%s: EDF's logarithmic transformation keeps %s to within %s%%; programs "
                      "that do not know it show the logarithm, and .csv holds plain values",
                      path, group,
                      number_short(ceil(expm1(coarsest->log.step / 2) * 1e5) / 1e3, 3).text);
}

/* One notice for each unit, with its largest step. */
static void report_rounding(const struct edf_header *header, const char *path, GArray *notices)
{
    g_autoptr(GHashTable) reported = g_hash_table_new(g_str_hash, g_str_equal);
    for (size_t i = 0; i < header->signal_count; i++) {
        struct edf_signal *coarsest = &header->signals[i];
        char *unit = coarsest->channel.unit;
        if (!coarsest->is_rounded || !g_hash_table_add(reported, unit))
            continue;
        size_t count = 0;
        for (size_t k = i; k < header->signal_count; k++) {
            struct edf_signal *signal = &header->signals[k];
            if (!signal->is_rounded || !g_str_equal(signal->channel.unit, unit))
                continue;
            count++;
            coarsest = signal->channel.gain > coarsest->channel.gain ? signal : coarsest;
        }
        char step[G_ASCII_DTOSTR_BUF_SIZE];
        g_autofree char *group = name_group(coarsest, count);
        event_list_notice(notices, 0, "%s: %zu bits round %s to steps of %s%s%s%s; %s keeps more",
                          path, 8 * header->sample_size, group, count > 1 ? "at most " : "",
                          g_ascii_formatd(step, sizeof step, "%.3g", coarsest->channel.gain),
                          *unit ? " " : "", unit, header->sample_size == 3 ? ".csv" : ".bdf");
    }
}

void edf_set_annotation_size(struct edf_header *header, size_t bytes)
{
    header->signals[header->signal_count - 1].samples =
        (bytes + header->sample_size - 1) / header->sample_size;
    edf_header_lay_out(header);
}

static size_t most_samples(const struct edf_header *header)
{
    size_t most = 0;
    for (size_t i = 0; i + 1 < header->signal_count; i++)
        most = MAX(most, header->signals[i].samples);
    return most;
}

size_t edf_grow_area(const struct edf_header *header, size_t size, size_t wanted)
{
    /* Wonambi takes the signal with the most samples for the rate, even if it is this one. */
    size_t below_signals = (MAX(most_samples(header), 1) - 1) * header->sample_size;
    size_t advised =
        (EDF_ADVISED_RECORD_BYTES - MIN(edf_data_size(header), EDF_ADVISED_RECORD_BYTES)) /
        header->sample_size * header->sample_size;
    wanted = size < below_signals ? MIN(wanted, below_signals) : wanted;
    return size < advised ? MIN(wanted, advised) : wanted;
}

/* A live file's never grows, so it must do for the densest gaps. */
static void plan_area(struct edf_header *header)
{
    edf_header_lay_out(header);
    size_t least = LEAST_AREA, wanted = EDF_FIRST_AREA_BYTES;
    if (header->is_live) {
        header->has_fills_in_annotation = !edf_header_holds_fills(header);
        g_autofree char *notes = edf_header_overflow_notes(header);
        least = LEAST_LIVE_AREA + edf_gaps_bits_size(most_samples(header)) +
                (notes ? strlen(notes) + sizeof "+0\x14\x14" : 0);
        wanted = MAX(least + LIVE_MARKER_AREA, edf_data_size(header) / LIVE_AREA_SHARE);
    }
    edf_set_annotation_size(header, edf_grow_area(header, least - 1, wanted));
}

bool edf_plan(struct edf_header *header, const struct stream_info *info, size_t sample_size,
              bool is_live, const char *path, GArray *notices, GError **error)
{
    *header =
        (struct edf_header){.sample_size = sample_size, .signal_count = info->channel_count + 1};
    header->signals = g_new0(struct edf_signal, header->signal_count);
    text_copy(header->subject, sizeof header->subject, info->subject);
    header->identity = info->identity;
    header->start_us = info->start_us;
    header->stamps_hold_fraction = info->stamps_hold_fraction;
    header->is_live = header->needs_fills = is_live;
    header->record_s = info->channel_count > 0 ? choose_record_length(info, sample_size) : 0;
    if (info->channel_count > 0 && header->record_s == 0)
        return fail_with(error, REMEDY(REMEDY_CHANNEL_SUBSET),
                         "%s: the channels' rates share no record length; choose channels of one "
                         "rate with {the choice of channels}",
                         path);
    for (size_t i = 0; i < info->channel_count; i++) {
        const struct channel *channel = &info->channels[i];
        if (!edf_scale_fit(&header->signals[i], channel, sample_size))
            return fail_with(error, REMEDY(REMEDY_CHANNEL_SUBSET),
                             "%s: the values of \"%s\" are too large for an EDF header; leave "
                             "it out with {the choice of channels}, or write .csv instead",
                             path, channel->label);
        header->signals[i].samples = (size_t)llround(channel->rate_hz * header->record_s);
    }

    struct edf_signal *annotations = &header->signals[info->channel_count];
    int32_t largest = edf_largest_count(sample_size);
    annotations->is_annotations = true;
    annotations->channel =
        (struct channel){.gain = 1, .count_min = -largest - 1, .count_max = largest};
    g_snprintf(annotations->channel.label, sizeof annotations->channel.label, "%cDF Annotations",
               sample_size == 3 ? 'B' : 'E');
    plan_area(header);
    if (header->signal_count > STREAM_MAX_CHANNELS || header->record_size > EDF_MAX_RECORD_BYTES)
        return fail_with(error, REMEDY(REMEDY_CHANNEL_SUBSET),
                         "%s: would pass the limit of %d signals or of %d bytes a record; choose "
                         "fewer with {the choice of channels}",
                         path, STREAM_MAX_CHANNELS, EDF_MAX_RECORD_BYTES);
    if (!edf_header_holds_identity(header))
        event_list_notice(notices, 0,
                          "%s: the patient's or the recording's details are shortened to fit the "
                          "80 characters that each may have",
                          path);
    plan_labels(header, info, path, notices);
    report_logarithms(header, path, notices);
    report_rounding(header, path, notices);
    return true;
}
