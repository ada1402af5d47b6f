/* NeuroSky's ThinkGear grammar: packets, and the rows in them. Plain C, fit for an AVR too. */
#ifndef COMMON_THINKGEAR_PACKET_H
#define COMMON_THINKGEAR_PACKET_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define THINKGEAR_BAUD        57600
#define THINKGEAR_HEADER_SIZE 3 /* two syncs and the payload's length */
#define THINKGEAR_MAX_PAYLOAD 169
#define THINKGEAR_MAX_PACKET  (THINKGEAR_HEADER_SIZE + THINKGEAR_MAX_PAYLOAD + 1)
#define THINKGEAR_BANDS       8
#define THINKGEAR_NO_CONTACT  200 /* as a poor signal value */

enum thinkgear_code {
    THINKGEAR_BATTERY = 0x01,
    THINKGEAR_POOR_SIGNAL = 0x02,
    THINKGEAR_HEART_RATE = 0x03,
    THINKGEAR_ATTENTION = 0x04,
    THINKGEAR_MEDITATION = 0x05,
    THINKGEAR_RAW_8_BIT = 0x06,
    THINKGEAR_MARKER = 0x07,
    THINKGEAR_BLINK = 0x16,
    THINKGEAR_RAW = 0x80,
    THINKGEAR_FLOAT_POWERS = 0x81,
    THINKGEAR_POWERS = 0x83, /* three bytes a band */
    THINKGEAR_RR_INTERVAL = 0x86,
};

enum thinkgear_finding {
    THINKGEAR_NEED_MORE,
    THINKGEAR_NO_PACKET, /* drop one byte, and look again */
    THINKGEAR_PACKET,
};

/* Do the bytes begin with a packet whose checksum is right? */
enum thinkgear_finding thinkgear_find(const uint8_t *bytes, size_t length);

static inline uint8_t thinkgear_packet_size(const uint8_t *packet)
{
    return (uint8_t)(THINKGEAR_HEADER_SIZE + packet[THINKGEAR_HEADER_SIZE - 1] + 1);
}

struct thinkgear_row {
    uint8_t code, length;
    const uint8_t *value;
};

/* The next row with no extended code. *at starts at 0. A row that overruns the payload ends it. */
bool thinkgear_next_row(const uint8_t *packet, uint8_t *at, struct thinkgear_row *row);

/* Big-endian, from one to four bytes. */
uint32_t thinkgear_unsigned(const uint8_t *bytes, uint8_t length);

#endif
