/* What the framers of the radio's two links share. */
#ifndef WIRE_RADIO_PACKET_H
#define WIRE_RADIO_PACKET_H

#include "common/trailer.h"
#include "wire/wire.h"

#define PERIOD      (PACKET_COUNTER_MAX - PACKET_COUNTER_MIN + 1)
#define HEADER_SIZE 2
#define LOOKAHEAD   64 /* bytes seen before deciding anything near a fault */

struct plain_state {
    int counter;      /* of the last frame; 0 before the first */
    bool has_skipped; /* bytes were skipped since then */
    int strict_packets;
};

#define PROTECTED_SLOTS 256 /* a turn of the counter, and the parity's reach either way */

struct protected_state {
    struct protected_slot {
        enum {
            SLOT_EMPTY,
            SLOT_UNCONFIRMED,
            SLOT_VALID
        } holds;
        uint8_t packet[PACKET_SIZE], parity;
        int64_t arrival_us;
    } slots[PROTECTED_SLOTS];
    uint32_t next_out, next_in; /* numbers of packets; a slot's index is the remainder */
    int counter;                /* of the newest; 0 before the first */
    size_t bytes_since;         /* the start of the newest */
    bool has_ended;             /* the plain link has taken over */
};

struct wire_answer plain_decode(struct plain_state *state, const struct wire_window *window,
                                struct frame *frame);
struct wire_answer protected_decode(struct protected_state *state, const struct wire_window *window,
                                    struct frame *frame);

/* Does the window surely begin with packets of that link? */
bool plain_stream_starts(const struct wire_window *window);
bool protected_stream_starts(const struct wire_window *window);

static inline int next_counter(int counter)
{
    return counter == PACKET_COUNTER_MAX ? PACKET_COUNTER_MIN : counter + 1;
}

/* From 1 to PERIOD. */
static inline int step_between(int from, int to)
{
    return (to - from + PERIOD - 1) % PERIOD + 1;
}

static inline bool header_at(const struct wire_window *window, size_t at, int counter)
{
    return at + HEADER_SIZE <= window->length && window->bytes[at] == PACKET_SYNC &&
           window->bytes[at + PACKET_AT_COUNTER] == counter;
}

/* The counter of what is shaped like a whole packet, or 0. */
static inline int packet_at(const struct wire_window *window, size_t at)
{
    if (at + PACKET_SIZE > window->length)
        return 0;
    const uint8_t *bytes = window->bytes + at;
    bool shaped = bytes[PACKET_AT_SYNC] == PACKET_SYNC &&
                  bytes[PACKET_AT_COUNTER] <= PACKET_COUNTER_MAX &&
                  bytes[PACKET_AT_CH1_HIGH] <= PACKET_HIGH_MAX &&
                  bytes[PACKET_AT_CH2_HIGH] <= PACKET_HIGH_MAX;
    return shaped ? bytes[PACKET_AT_COUNTER] : 0;
}

static inline float restore_sample(const uint8_t *high)
{
    int32_t word = (high[0] << 8 | high[1]) << 1;
    return (float)(word - (word & 0x8000) * 2);
}

/* Field by field: clearing the whole frame would take a fifth of a conversion's time. */
static inline void fill_frame(struct frame *frame, const uint8_t *packet, int64_t arrival_us,
                              enum sample_status status)
{
    frame->arrival_us = arrival_us;
    frame->counts[0] = restore_sample(packet + PACKET_AT_CH1_HIGH);
    frame->counts[1] = restore_sample(packet + PACKET_AT_CH2_HIGH);
    frame->present = (1 << PACKET_CHANNELS) - 1;
    frame->counter = (int16_t)(packet[PACKET_AT_COUNTER] - PACKET_COUNTER_MIN);
    frame->status = (uint8_t)status;
    frame->is_protected = false;
}

#endif
