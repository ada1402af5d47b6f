/* The radio EEG on the simulated wearer, from the electrodes to the packets. It has no clock. */
#ifndef WEARER_SIMULATED_RADIO_H
#define WEARER_SIMULATED_RADIO_H

#include "common/packet.h"
#include "dsp/filter.h"
#include "wearer/wearer.h"

struct simulated_radio {
    struct wearer *wearer;
    double coupling_uv[PACKET_CHANNELS]; /* across each preamplifier's capacitor */
    struct filter bands[PACKET_CHANNELS];
    int64_t packets; /* so far; adding to it loses that many */
};

void simulated_radio_init(struct simulated_radio *radio, uint32_t seed);
void simulated_radio_clear(struct simulated_radio *radio);

/* Advances by one sample period. */
void simulated_radio_send(struct simulated_radio *radio, uint8_t packet[PACKET_SIZE]);

#endif
