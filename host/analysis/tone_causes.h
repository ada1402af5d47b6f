/* Where a tone in the noise is likely to come from: the mains, or the radio's bursts. */
#ifndef ANALYSIS_TONE_CAUSES_H
#define ANALYSIS_TONE_CAUSES_H

#include "base/stream.h"
#include "dsp/spectral_lines.h"

/* On either link, a whole number of the radio's blocks is sent in this many samples. */
#define BURST_CYCLE 16

/* The mean of a signal at each place in that cycle. Starts as zeros. */
struct burst_cycle {
    double sums[BURST_CYCLE], counts[BURST_CYCLE];
    size_t next;
};

/* Takes every sample in turn, with NAN for a missing one. */
void burst_cycle_add(struct burst_cycle *cycle, double value);

/* Both bits are set where the two cannot be told apart. */
enum tone_cause {
    CAUSE_UNKNOWN = 0,
    CAUSE_MAINS = 1,
    CAUSE_RADIO = 2,
};

struct noise_tone {
    double hz, rms;
    bool is_in_step; /* with the sample clock, as the radio is and the mains seldom is */
    unsigned causes;
    double base_hz; /* the cause's own frequency, or NAN */
    int harmonic;   /* the multiple of that which gives the tone, perhaps by folding */
};

static inline double noise_tone_unfolded_hz(const struct noise_tone *tone)
{
    return tone->harmonic * tone->base_hz;
}

struct noise_tones {
    struct noise_tone list[MOST_SPECTRAL_LINES]; /* the strongest first */
    size_t count;
};

struct noise_tones noise_tones_from(const struct spectral_lines *lines,
                                    const struct channel *channel, const struct burst_cycle *cycle);

/* A bit for 50 Hz mains and one for 60 Hz, if its own frequency is among the tones. */
unsigned noise_tones_show_mains(const struct noise_tones *tones, const struct channel *channel);

/* `mains_shown` is what any channel of the device shows. */
void noise_tones_explain(struct noise_tones *tones, const struct channel *channel,
                         unsigned mains_shown);

const char *tone_causes_name(unsigned causes);

#endif
