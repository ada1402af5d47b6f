/* Windows of one channel: their quality, their gaps, and their powers in two sets of bands. */
#include "eyes/spectra.h"

#include <float.h>
#include <string.h>

#include "analysis/channel_kind.h"
#include "dsp/welch.h"

#define LEAST_GOOD_SHARE   0.8   /* of a window, for it to count as evidence */
#define LEAST_USABLE_SHARE 0.5   /* with less, the second reads as no data */
#define LEAST_POWER        1e-12 /* keeps the logarithm finite */
#define PEAK_REACH_HZ      1.0   /* each side of a candidate alpha peak */

static const double THINKGEAR_HZ[THINKGEAR_BAND_COUNT][2] = {
    {0.5, 2.75}, {3.5, 6.75}, {7.5, 9.25}, {10, 11.75},
    {13, 16.75}, {18, 29.75}, {31, 39.75}, {41, 49.75},
};

/*
 * A profile's bands. ThinkGear's leave holes where some people's alpha peak lies, and above 40 Hz
 * there is mains hum. Saved profiles depend on these edges.
 */
static const double PROFILE_EDGES_HZ[] = {0.5, 3.5, 7.5, 9.5, 11.5, 13.5, 18, 30, 40};

struct eyes_spectra {
    struct channel channel;
    struct welch *welch;
    size_t length;         /* of a window */
    struct samples recent; /* a window, then the step that is being filled */
    double *bridged, *sums;

    bool has_begun;
    int64_t step;                    /* the one being filled, counted from time zero */
    enum quality latest[EYES_STEPS]; /* of each step in the window */
    struct eyes_second second;
};

struct eyes_spectra *eyes_spectra_new(const struct channel *channel)
{
    struct eyes_spectra *spectra = g_new0(struct eyes_spectra, 1);
    spectra->channel = *channel;
    spectra->length = (size_t)lrint(channel->rate_hz);
    spectra->welch = welch_new(spectra->length, channel->rate_hz);
    spectra->bridged = g_new(double, spectra->length);
    spectra->sums = g_new(double, spectra->length + 1);
    samples_reserve(&spectra->recent, 2 * spectra->length);
    samples_append_lost(&spectra->recent, spectra->length);
    return spectra;
}

void eyes_spectra_free(struct eyes_spectra *spectra)
{
    if (!spectra)
        return;
    welch_free(spectra->welch);
    g_free(spectra->bridged);
    g_free(spectra->sums);
    g_free(spectra->recent.values);
    g_free(spectra->recent.status);
    g_free(spectra);
}

/* Draws straight lines across the gaps. Returns the share of good samples. */
static double bridge(const struct samples *window, double *to)
{
    size_t good = 0, filled = 0;
    for (size_t i = 0; i < window->count; i++) {
        if (!sample_is_good(window->status[i]))
            continue;
        double value = window->values[i], before = good++ ? to[filled - 1] : value;
        double slope = (value - before) / (double)(i + 1 - filled);
        for (; filled <= i; filled++)
            to[filled] = value - slope * (double)(i - filled);
    }
    for (; good > 0 && filled < window->count; filled++)
        to[filled] = to[filled - 1];
    return (double)good / (double)window->count;
}

static int count_steps(const struct eyes_spectra *spectra, enum quality quality)
{
    int count = 0;
    for (int i = 0; i < EYES_STEPS; i++)
        count += spectra->latest[i] == quality;
    return count;
}

static double log_power(const struct spectrum *spectrum, double low_hz, double high_hz,
                        double scale)
{
    double power = scale * scale * spectrum_power(spectrum, low_hz, high_hz);
    return log(CLAMP(power, LEAST_POWER, DBL_MAX));
}

static void add_frame(struct eyes_spectra *spectra, struct spectrum spectrum)
{
    if (lids_remove_jump(spectra->bridged, spectra->length, spectra->sums)) {
        welch_reset(spectra->welch);
        welch_add_segment(spectra->welch, spectra->bridged);
        spectrum = welch_result(spectra->welch);
    }
    double scale = channel_result_scale(&spectra->channel);
    struct eyes_frame *frame = &spectra->second.frames[spectra->second.frame_count++];
    for (int i = 0; i < EYES_BAND_COUNT; i++)
        frame->logs[i] = log_power(&spectrum, PROFILE_EDGES_HZ[i], PROFILE_EDGES_HZ[i + 1], scale);
    for (int i = 0; i < EYES_PEAK_COUNT; i++) {
        double hz = EYES_LOWEST_PEAK_HZ + i;
        frame->peaks[i] = log_power(&spectrum, hz - PEAK_REACH_HZ, hz + PEAK_REACH_HZ, scale);
    }
    frame->lids = lids_measure(spectra->bridged, spectra->length, spectra->sums);
    for (int direction = 0; direction < LIDS_DIRECTIONS; direction++) {
        frame->lids.bump[direction] *= scale;
        frame->lids.step[direction] *= scale;
    }
}

static void add_indices(struct eyes_second *second, const struct spectrum *spectrum)
{
    float shares[THINKGEAR_BAND_COUNT];
    double all = spectrum_power(spectrum, 0, INFINITY); /* brings any unit into a float's range */
    for (int i = 0; i < THINKGEAR_BAND_COUNT; i++)
        shares[i] = (float)(spectrum_power(spectrum, THINKGEAR_HZ[i][0], THINKGEAR_HZ[i][1]) / all);
    second->has_indices = thinkgear_indices_of(shares, &second->indices);
}

/* A strong blink may rail an amplifier for a step or two, and that is no fault. */
static void measure(struct eyes_spectra *spectra, bool ends_second)
{
    double good_share = bridge(&spectra->recent, spectra->bridged);
    int flat = count_steps(spectra, QUALITY_FLAT), railed = count_steps(spectra, QUALITY_RAILED);
    welch_reset(spectra->welch);
    bool is_usable = good_share >= LEAST_USABLE_SHARE && flat + railed <= EYES_STEPS / 2 &&
                     welch_add_segment(spectra->welch, spectra->bridged);
    spectra->second.fault = QUALITY_GOOD;
    if (!is_usable) {
        spectra->second.fault = flat + railed <= EYES_STEPS / 2 ? QUALITY_NO_DATA
                                : flat > railed                 ? QUALITY_FLAT
                                                                : QUALITY_RAILED;
        return;
    }

    struct spectrum spectrum = welch_result(spectra->welch);
    if (ends_second) {
        add_indices(&spectra->second, &spectrum);
        spectra->second.has_hum =
            quality_judge(&spectra->channel, &spectra->recent).quality == QUALITY_MAINS;
    }
    if (good_share >= LEAST_GOOD_SHARE && flat == 0)
        add_frame(spectra, spectrum);
}

static void end_step(struct eyes_spectra *spectra, GQueue *seconds)
{
    struct samples *recent = &spectra->recent;
    size_t length = spectra->length, added = recent->count - length;
    struct samples step = {0, added, recent->values + length, recent->status + length};
    spectra->latest[spectra->step % EYES_STEPS] = quality_judge(&spectra->channel, &step).quality;
    memmove(recent->values, recent->values + added, length * sizeof *recent->values);
    memmove(recent->status, recent->status + added, length);
    recent->count = length;

    bool ends_second = ++spectra->step % EYES_STEPS == 0;
    measure(spectra, ends_second);
    if (ends_second) {
        spectra->second.number = spectra->step / EYES_STEPS - 1;
        g_queue_push_tail(seconds, g_memdup2(&spectra->second, sizeof spectra->second));
        spectra->second = (struct eyes_second){0};
    }
}

static int64_t step_of(const struct eyes_spectra *spectra, int64_t sample)
{
    const double rounding = 1e-6;
    return (int64_t)((double)sample * EYES_STEPS / spectra->channel.rate_hz + rounding);
}

void eyes_spectra_add(struct eyes_spectra *spectra, const struct samples *samples, GQueue *seconds)
{
    struct samples *recent = &spectra->recent;
    for (size_t i = 0; i < samples->count; i++) {
        int64_t sample = samples->first + (int64_t)i;
        if (!spectra->has_begun)
            spectra->step = step_of(spectra, sample);
        spectra->has_begun = true;
        recent->values[recent->count] = samples->values[i];
        recent->status[recent->count++] = samples->status[i];
        if (step_of(spectra, sample + 1) != step_of(spectra, sample) ||
            recent->count == 2 * spectra->length)
            end_step(spectra, seconds);
    }
}
