/* From a headset's bytes to its reports, with the host's decoder. No registers. */
#ifndef ROVER_HEADSET_H
#define ROVER_HEADSET_H

#include "common/thinkgear_packet.h"

struct report {
    bool has_contact;
    bool has_ku;
    float ku;
};

/* All zero at the start. */
struct headset {
    uint8_t bytes[THINKGEAR_MAX_PACKET];
    uint8_t length;
    uint8_t poor_signal; /* the last that it told */
    uint8_t quiet_ticks;
};

/* After each byte, take reports until there is none. */
void headset_put(struct headset *headset, uint8_t byte);
bool headset_next_report(struct headset *headset, struct report *report);

void headset_tick(struct headset *headset);

#endif
