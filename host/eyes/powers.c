/* Chooses where the powers come from, and joins them with what is known of the contact. */
#include "eyes/powers.h"

#include "analysis/contact.h"
#include "base/label.h"
#include "base/number.h"
#include "eyes/forehead_channel.h"

static const char *const BAND_LABELS[THINKGEAR_BAND_COUNT] = {
    "delta", "theta", "low_alpha", "high_alpha", "low_beta", "high_beta", "low_gamma", "mid_gamma",
};

struct eyes_powers {
    const struct stream_info *info;
    enum power_kind kind;
    size_t waveform, bands[THINKGEAR_BAND_COUNT], poor_signal; /* channel numbers */
    bool has_poor_signal;

    struct eyes_spectra *spectra; /* with a headset's powers, it only watches for faults */
    GQueue computed, reported;    /* of struct eyes_second */
    struct eyes_second report;    /* the headset's, for the second under way */
    struct contact contact;
    int64_t contact_known_s;
};

char *input_as_subject(const char *name)
{
    return name ? g_strconcat(name, ":", NULL) : g_strdup("the device");
}

static bool find(const struct stream_info *info, const char *label, size_t *index)
{
    for (size_t i = 0; i < info->channel_count; i++) {
        if (g_str_equal(info->channels[i].label, label)) {
            *index = i;
            return true;
        }
    }
    return false;
}

static bool find_bands(const struct stream_info *info, size_t bands[THINKGEAR_BAND_COUNT])
{
    for (int i = 0; i < THINKGEAR_BAND_COUNT; i++) {
        if (!find(info, BAND_LABELS[i], &bands[i]) || info->channels[bands[i]].rate_hz < 1 ||
            info->channels[bands[i]].rate_hz != info->channels[bands[0]].rate_hz)
            return false;
    }
    return true;
}

/* A CSV file has a headset's reports at the raw rate, where they look like waveforms. */
static bool is_report(const struct channel *channel)
{
    for (int i = 0; i < THINKGEAR_BAND_COUNT; i++) {
        if (g_str_equal(channel->label, BAND_LABELS[i]))
            return true;
    }
    return g_strv_contains((const char *[]){"poor_signal", "attention", "meditation", NULL},
                           channel->label);
}

/* The faults of an ECG, say, tell nothing about the powers that a headset reports. */
static bool may_be_eeg(const struct channel *channel)
{
    struct label label = label_parse(channel->label);
    return label_may_be_eeg(&label);
}

static bool choose(struct eyes_powers *powers, const char *name, const char *preferred,
                   GError **error)
{
    const struct stream_info *info = powers->info;
    bool wants_reports = preferred && !*preferred;
    bool has_waveform = (preferred && *preferred && find(info, preferred, &powers->waveform)) ||
                        forehead_channel(info, &powers->waveform);
    const struct channel *channel = &info->channels[powers->waveform];
    bool is_fast = has_waveform && round(channel->rate_hz) >= EYES_LEAST_RATE_HZ;
    bool is_waveform = is_fast && !is_report(channel);
    g_autofree char *subject = input_as_subject(name);

    if ((wants_reports || !is_waveform) && find_bands(info, powers->bands))
        powers->kind = POWERS_OF_HEADSET;
    else if (!has_waveform)
        return fail_with(error, REMEDY(REMEDY_LIST_CHANNELS),
                         "%s has neither an EEG signal nor a headset's eight band powers; "
                         "{its summary} lists its channels",
                         subject);
    else if (!is_fast)
        return fail(error, "%s%schannel \"%s\" has %s samples a second; the eyes need %d or more",
                    name ? name : "", name ? ": " : "", channel->label,
                    number_short(channel->rate_hz, 1).text, EYES_LEAST_RATE_HZ);
    else
        powers->kind =
            channel_microvolts_per_unit(channel) > 0 ? POWERS_OF_VOLTAGE : POWERS_OF_COUNTS;
    if (powers->kind != POWERS_OF_HEADSET || (is_waveform && may_be_eeg(channel)))
        powers->spectra = eyes_spectra_new(channel);
    return true;
}

struct eyes_powers *eyes_powers_new(const struct stream_info *info, const char *name,
                                    const char *preferred, GError **error)
{
    struct eyes_powers *powers = g_new0(struct eyes_powers, 1);
    powers->info = info;
    powers->has_poor_signal = find(info, "poor_signal", &powers->poor_signal);
    powers->report.fault = QUALITY_GOOD;
    contact_init(&powers->contact, info);
    if (!choose(powers, name, preferred, error))
        g_clear_pointer(&powers, eyes_powers_free);
    return powers;
}

void eyes_powers_free(struct eyes_powers *powers)
{
    if (!powers)
        return;
    eyes_spectra_free(powers->spectra);
    g_queue_clear_full(&powers->computed, g_free);
    g_queue_clear_full(&powers->reported, g_free);
    contact_clear(&powers->contact);
    g_free(powers);
}

enum power_kind eyes_powers_kind(const struct eyes_powers *powers)
{
    return powers->kind;
}

const char *eyes_powers_channel(const struct eyes_powers *powers)
{
    return powers->kind == POWERS_OF_HEADSET ? NULL
                                             : powers->info->channels[powers->waveform].label;
}

const char *power_kind_describe(enum power_kind kind)
{
    static const char *const texts[] = {"a signal in volts", "a signal of unknown scale",
                                        "a headset's own band powers"};
    return texts[kind];
}

/* A lost report changes nothing; one with no power at all is a fault. */
static void read_report(struct eyes_powers *powers, const struct block *block, size_t at)
{
    struct eyes_second second = {0};
    float values[THINKGEAR_BAND_COUNT];
    for (int i = 0; i < THINKGEAR_BAND_COUNT; i++) {
        const struct samples *band = &block->channels[powers->bands[i]];
        if (!sample_is_good(band->status[at]))
            return;
        values[i] = (float)band->values[at];
        double half_count = fabs(powers->info->channels[powers->bands[i]].gain) / 2;
        second.frames[0].logs[i] = log(band->values[at] > 0 ? band->values[at] : half_count);
    }
    second.has_indices = thinkgear_indices_of(values, &second.indices);
    second.fault = second.has_indices ? QUALITY_GOOD : QUALITY_FLAT;
    second.frame_count = second.has_indices;
    powers->report = second;
}

static int64_t second_of(const struct eyes_powers *powers, size_t channel, int64_t sample)
{
    return (int64_t)floor((double)sample / powers->info->channels[channel].rate_hz);
}

/* A CSV file has the reports at the raw rate, in one row of each second. */
static void add_reports(struct eyes_powers *powers, const struct block *block)
{
    size_t delta = powers->bands[0];
    for (size_t i = 0; i < block->channels[delta].count; i++) {
        int64_t sample = block->channels[delta].first + (int64_t)i;
        read_report(powers, block, i);
        powers->report.number = second_of(powers, delta, sample);
        if (second_of(powers, delta, sample + 1) == powers->report.number)
            continue;
        g_queue_push_tail(&powers->reported, g_memdup2(&powers->report, sizeof powers->report));
        powers->report = (struct eyes_second){.fault = QUALITY_GOOD};
    }
}

void eyes_powers_add(struct eyes_powers *powers, const struct block *block)
{
    contact_add(&powers->contact, block);
    if (powers->has_poor_signal) {
        const struct samples *reports = &block->channels[powers->poor_signal];
        powers->contact_known_s =
            second_of(powers, powers->poor_signal, reports->first + (int64_t)reports->count);
    }
    if (powers->spectra)
        eyes_spectra_add(powers->spectra, &block->channels[powers->waveform], &powers->computed);
    if (powers->kind == POWERS_OF_HEADSET)
        add_reports(powers, block);
}

static const struct eyes_second *first_from(GQueue *seconds, int64_t number)
{
    const struct eyes_second *first;
    while ((first = g_queue_peek_head(seconds)) && first->number < number)
        g_free(g_queue_pop_head(seconds));
    return first;
}

/* A second waits for every channel that bears on it, so that the cut into blocks cannot matter. */
bool eyes_powers_take(struct eyes_powers *powers, struct eyes_second *second)
{
    GQueue *seconds = powers->kind == POWERS_OF_HEADSET ? &powers->reported : &powers->computed;
    const struct eyes_second *next = g_queue_peek_head(seconds);
    if (!next || (powers->has_poor_signal && next->number >= powers->contact_known_s))
        return false;
    const struct eyes_second *raw =
        powers->spectra ? first_from(&powers->computed, next->number) : next;
    if (!raw)
        return false;

    *second = *next;
    enum quality fault = raw->fault != QUALITY_GOOD ? raw->fault : next->fault;
    if (contact_is_off(&powers->contact, (double)next->number))
        fault = QUALITY_NO_CONTACT;
    if (fault != QUALITY_GOOD)
        *second = (struct eyes_second){.number = next->number, .fault = fault};
    g_free(g_queue_pop_head(seconds));
    return true;
}
