/* A plain wire to the PC, through a USB serial converter. It hands over a line at a time. */
#ifndef SIM_PARTS_CABLE_H
#define SIM_PARTS_CABLE_H

#include "sim/parts/radio_pair.h"

#define CABLE_PACKET_SIZE 64 /* a full-speed USB bulk packet */

struct cable {
    link_listener *receiver;
    void *context;
    struct link_counts counts;
    uint8_t packet[CABLE_PACKET_SIZE];
    size_t fill;
};

/* A byte whose stop bit ends at now_s. */
static inline void cable_put(struct cable *cable, double now_s, uint8_t byte)
{
    cable->counts.bytes_sent++;
    cable->packet[cable->fill++] = byte;
    if (byte != '\n' && cable->fill < CABLE_PACKET_SIZE)
        return;
    cable->counts.bytes_delivered += cable->fill;
    cable->receiver(cable->context, now_s, cable->packet, cable->fill);
    cable->fill = 0;
}

#endif
