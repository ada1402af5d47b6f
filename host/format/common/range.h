/*
 * A channel's range and step. A file needs them before its first sample, but text, floats and LSL
 * state neither, so they are chosen here from the values seen.
 */
#ifndef FORMAT_COMMON_RANGE_H
#define FORMAT_COMMON_RANGE_H

#include "base/stream.h"
#include "wire/wire.h"

/* A known range is fitted closely. One that is still open must leave room to grow. */
enum range_rule {
    RANGE_STORED_TEXT,   /* steps of the last decimal, with some headroom */
    RANGE_PIPED_TEXT,    /* the same steps, and as many more as 32 bits allow */
    RANGE_STORED_BINARY, /* the channel's gain for whole numbers, else the finest power of ten */
    RANGE_LIVE_COUNTS,   /* 16 or 24 bits of an ADC */
    RANGE_LIVE_TEXT,     /* as counts if they may be, else steps of the last decimal */
    RANGE_LIVE_FLOATS,   /* 24 bits; a voltage, by the channel's unit, has a fixed step */
};

struct values_seen {
    double least, most; /* both 0 if there was none */
    int decimals;       /* of text; binary numbers give 1 if any has a fraction */

    /* For live text and counts. */
    double stated_peak;   /* by the user, or 0 */
    bool prefers_16_bits; /* if they fit; otherwise only an on-chip ADC's values get 16 */
};

/* Sets the gain and the counts, and the offset where the values lie far from 0. */
void range_choose(struct channel *channel, enum range_rule rule, const struct values_seen *seen);

/* All the counts of an integer of up to 24 bits. */
void range_set_bits(struct channel *channel, int bits, bool is_signed);

/* A known device's unit, filters and counts. */
void range_set_device(struct channel *channel, const struct device_channel *device);

double range_peak(const struct values_seen *seen);
bool range_fits_24_bits(double peak);

/* Do they vary, yet stay too small to have been measured on a person? */
bool range_is_below_noise(const struct values_seen *seen, double microvolts_per_unit);

#endif
