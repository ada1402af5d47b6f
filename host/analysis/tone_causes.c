/*
 * The radio sends a burst for each 32 bytes: 37.5 a second on the plain link, and 50 on the
 * protected one. At 200 samples a second, the first eight harmonics of 37.5 Hz show at 37.5, 75,
 * 87.5, 50, 12.5, 25, 62.5 and 100 Hz. All higher ones, all of the protected link's and all of
 * blocks of 16 bytes fall on these too, or on zero.
 */
#include "analysis/tone_causes.h"

#include "analysis/adc_range.h"
#include "common/trailer.h"

#define BLOCK_BYTES       32 /* in one burst of the radio */
#define RADIO_HARMONICS   (BURST_CYCLE / 2)
#define RADIO_SLACK_HZ    0.06  /* for the measurement alone: one crystal times both */
#define MAINS_HARMONICS   7     /* the highest that is tried */
#define MAINS_SLACK       0.005 /* of the frequency, for the grid and the device's clock */
#define SYNCHRONOUS_SHARE 0.5   /* of a tone's power, locked to the sample clock */

static const double mains_hz[] = {50, 60};
static const double bursts_hz[] = {(double)PACKET_RATE_HZ * TRAILED_PACKET_SIZE / BLOCK_BYTES,
                                   (double)PACKET_RATE_HZ *PACKET_SIZE / BLOCK_BYTES};

void burst_cycle_add(struct burst_cycle *cycle, double value)
{
    if (!isnan(value)) {
        cycle->sums[cycle->next] += value;
        cycle->counts[cycle->next]++;
    }
    cycle->next = (cycle->next + 1) % BURST_CYCLE;
}

/* Of the harmonic nearest to `hz`. A tone that slips against the samples averages out. */
static double synchronous_power(const struct burst_cycle *cycle, double hz, double rate_hz)
{
    double turns = round(BURST_CYCLE * hz / rate_hz), c = 0, s = 0;
    for (int i = 0; i < BURST_CYCLE; i++) {
        double mean = cycle->sums[i] / fmax(1, cycle->counts[i]);
        c += mean * cos(2 * G_PI * turns * i / BURST_CYCLE) / BURST_CYCLE;
        s += mean * sin(2 * G_PI * turns * i / BURST_CYCLE) / BURST_CYCLE;
    }
    return (2 * turns == BURST_CYCLE ? 1 : 2) * (c * c + s * s);
}

struct noise_tones noise_tones_from(const struct spectral_lines *lines,
                                    const struct channel *channel, const struct burst_cycle *cycle)
{
    struct noise_tones tones = {.count = lines->count};
    for (size_t i = 0; i < lines->count; i++) {
        struct spectral_line line = lines->strongest[i];
        bool is_in_step =
            synchronous_power(cycle, line.hz, channel->rate_hz) >= SYNCHRONOUS_SHARE * line.power;
        tones.list[i] = (struct noise_tone){line.hz, sqrt(line.power), is_in_step, .base_hz = NAN};
    }
    return tones;
}

static bool aliases_to(double true_hz, double seen_hz, double rate_hz, double slack_hz)
{
    return fabs(fabs(remainder(true_hz, rate_hz)) - seen_hz) <= slack_hz;
}

/* Keeps the lowest harmonic that fits. */
static void add_cause(struct noise_tone *tone, enum tone_cause cause, double base_hz, int harmonic)
{
    if (tone->causes == CAUSE_UNKNOWN || harmonic < tone->harmonic) {
        tone->base_hz = base_hz;
        tone->harmonic = harmonic;
    }
    tone->causes |= cause;
}

unsigned noise_tones_show_mains(const struct noise_tones *tones, const struct channel *channel)
{
    unsigned shown = 0;
    for (size_t i = 0; i < tones->count; i++) {
        for (size_t m = 0; m < G_N_ELEMENTS(mains_hz); m++) {
            if (aliases_to(mains_hz[m], tones->list[i].hz, channel->rate_hz,
                           MAINS_SLACK * mains_hz[m]))
                shown |= 1U << m;
        }
    }
    return shown;
}

/* Folded harmonics fit too much, such as a generator at 20 Hz, to count without the mains itself.
 */
static void try_mains(struct noise_tone *tone, double rate_hz, unsigned mains_shown)
{
    for (size_t m = 0; m < G_N_ELEMENTS(mains_hz); m++) {
        for (int harmonic = 1; harmonic <= MAINS_HARMONICS; harmonic++) {
            double hz = harmonic * mains_hz[m];
            if ((hz <= rate_hz / 2 || mains_shown & 1U << m) &&
                aliases_to(hz, tone->hz, rate_hz, MAINS_SLACK * hz))
                add_cause(tone, CAUSE_MAINS, mains_hz[m], harmonic);
        }
    }
}

static void try_radio(struct noise_tone *tone)
{
    if (tone->causes == CAUSE_MAINS && !tone->is_in_step)
        return;
    for (size_t link = 0; link < G_N_ELEMENTS(bursts_hz); link++) {
        for (int harmonic = 1; harmonic <= RADIO_HARMONICS; harmonic++) {
            if (aliases_to(harmonic * bursts_hz[link], tone->hz, PACKET_RATE_HZ, RADIO_SLACK_HZ))
                add_cause(tone, CAUSE_RADIO, bursts_hz[link], harmonic);
        }
    }
}

void noise_tones_explain(struct noise_tones *tones, const struct channel *channel,
                         unsigned mains_shown)
{
    for (size_t i = 0; i < tones->count; i++) {
        try_mains(&tones->list[i], channel->rate_hz, mains_shown);
        if (channel_is_from_radio_board(channel))
            try_radio(&tones->list[i]);
    }
}

const char *tone_causes_name(unsigned causes)
{
    static const char *const names[] = {"unknown", "mains", "radio", "mains or radio"};
    return names[causes];
}
