/*
 * Watches a board take its samples. Time zero is the first sample that it sends, so the wait at
 * power-up counts towards nothing: not the length of a run, the signal or the figures. A board that
 * sends something with no sample taken starts the clock then.
 */
#ifndef SIM_METER_H
#define SIM_METER_H

#include "sim/mcu/mcu.h"

#define METER_MAX_CHANNELS 2

struct meter {
    struct mcu *mcu;
    int channel_count;
    uint64_t length_cycles; /* a sample this long after time zero ends the run */
    GString *log;           /* the converters' codes as CSV, or NULL */

    struct instant {
        uint64_t cycle, awake_cycles;
        double time_s;
        unsigned resets;
        uint16_t codes[METER_MAX_CHANNELS];
    } first, last;
    uint64_t samples; /* 0 until the first byte is sent */
    uint64_t shortest_period, longest_period;
    bool started, ended;
};

/* A board calls these: for every conversion, for every byte, and when its signal runs out. */
void meter_sample(struct meter *meter, const uint16_t *codes);
void meter_byte(struct meter *meter);
void meter_end(struct meter *meter);

/* Stays at 0 until the first byte. */
double meter_time_s(const struct meter *meter);

/* Over whole periods; NAN before the second sample. With no channels, over the whole run. */
double meter_awake_share(const struct meter *meter);

#endif
