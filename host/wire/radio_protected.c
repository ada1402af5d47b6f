/*
 * The radio's protected link. Packets queue in slots by their counter. One that is missing or in
 * doubt holds the queue up until the parity that covers it has come, and is then rebuilt.
 */
#include <string.h>

#include "wire/radio_packet.h"

#define SYNC_RUN           3  /* checked packets in a row that identify this link */
#define SMALL_STEP         16 /* a counter step that a lone packet may take */
#define LEAST_SPARE_CHECKS 3  /* parity bytes, not used by a repair, that must agree with it */

/* A little past the last parity byte needed, so that spare parity bytes follow it too. */
#define REPAIR_WAIT (PARITY_REACH + PARITY_STRIDE - 1)

static uint8_t parity_in(const uint8_t *packet)
{
    return (uint8_t)((packet[TRAILER_AT_CHECK] & TRAILER_TOP_BIT) | packet[TRAILER_AT_PARITY]);
}

/* The counter of a packet whose check value is right, or 0. */
static int checked_packet_at(const struct wire_window *window, size_t at)
{
    if (at + TRAILED_PACKET_SIZE > window->length || !packet_at(window, at))
        return 0;
    const uint8_t *packet = window->bytes + at;
    bool checks = packet[TRAILER_AT_PARITY] < TRAILER_TOP_BIT &&
                  packet[TRAILER_AT_CHECK] == trailer_check_byte(packet, parity_in(packet));
    return checks ? packet[PACKET_AT_COUNTER] : 0;
}

static bool has_run(const struct wire_window *window, size_t length)
{
    int counter = checked_packet_at(window, 0);
    for (size_t i = 1; counter && i < length; i++)
        counter = checked_packet_at(window, i * TRAILED_PACKET_SIZE) == next_counter(counter)
                      ? next_counter(counter)
                      : 0;
    return counter != 0;
}

bool protected_stream_starts(const struct wire_window *window)
{
    return has_run(window, SYNC_RUN);
}

static struct protected_slot *slot_of(struct protected_state *state, uint32_t number)
{
    return &state->slots[number % PROTECTED_SLOTS];
}

/*
 * A packet's parity with the data bytes that went into it taken out again. That leaves the byte of
 * packet `missing`, if it is among them, or else zero. -1 if any of the others is not valid.
 */
static int parity_remainder(struct protected_state *state, uint32_t carrier, uint32_t missing)
{
    if (slot_of(state, carrier)->holds != SLOT_VALID)
        return -1;
    int remainder = slot_of(state, carrier)->parity;
    for (uint32_t i = 0; i < PARITY_DATA_BYTES; i++) {
        uint32_t member = carrier - (i + 1) * PARITY_STRIDE;
        if (member == missing)
            continue;
        if (slot_of(state, member)->holds != SLOT_VALID)
            return -1;
        remainder ^= slot_of(state, member)->packet[PACKET_AT_CH1_HIGH + i];
    }
    return remainder;
}

/*
 * An outage of whole counter turns plus a few packets looks like the loss of those few. The parity
 * bytes that are not needed for the repair reach across the gap too, and they would disagree.
 */
static bool rebuild(struct protected_state *state, uint32_t number, uint8_t *data)
{
    int spare_checks = 0;
    for (uint32_t distance = 1; distance <= REPAIR_WAIT; distance++) {
        int remainder = parity_remainder(state, number + distance, number);
        bool is_needed = distance % PARITY_STRIDE == 0;
        if (is_needed ? remainder < 0 : remainder > 0)
            return false;
        if (is_needed)
            data[distance / PARITY_STRIDE - 1] = (uint8_t)remainder;
        else
            spare_checks += remainder == 0;
    }
    return spare_checks >= LEAST_SPARE_CHECKS && data[0] <= PACKET_HIGH_MAX &&
           data[2] <= PACKET_HIGH_MAX;
}

static enum sample_status settle_slot(struct protected_state *state, uint32_t number)
{
    struct protected_slot *slot = slot_of(state, number);
    uint8_t rebuilt[PARITY_DATA_BYTES] = {0}, *data = slot->packet + PACKET_AT_CH1_HIGH;
    if (slot->holds == SLOT_VALID)
        return SAMPLE_OK;
    if (state->next_in - number <= REPAIR_WAIT || !rebuild(state, number, rebuilt))
        return slot->holds == SLOT_EMPTY ? SAMPLE_LOST : SAMPLE_SUSPECT;
    bool was_right = slot->holds == SLOT_UNCONFIRMED && memcmp(data, rebuilt, sizeof rebuilt) == 0;
    memcpy(data, rebuilt, sizeof rebuilt);
    return was_right ? SAMPLE_OK : SAMPLE_REPAIRED;
}

static bool take_frame(struct protected_state *state, bool nothing_more_comes, struct frame *frame)
{
    while (state->next_out != state->next_in) {
        const struct protected_slot *slot = slot_of(state, state->next_out);
        if (slot->holds != SLOT_VALID && state->next_in - state->next_out <= REPAIR_WAIT &&
            !nothing_more_comes)
            return false;
        enum sample_status status = settle_slot(state, state->next_out++);
        if (status != SAMPLE_LOST) {
            fill_frame(frame, slot->packet, slot->arrival_us, status);
            frame->is_protected = true;
            return true;
        }
    }
    return false;
}

/* The slots that it skips get its arrival time, which is late for them but never early. */
static struct wire_answer store(struct protected_state *state, const struct wire_window *window,
                                bool is_valid)
{
    int counter = window->bytes[PACKET_AT_COUNTER];
    struct protected_slot *slot;
    do {
        state->counter = state->counter ? next_counter(state->counter) : counter;
        slot = slot_of(state, state->next_in++);
        *slot = (struct protected_slot){.packet[PACKET_AT_COUNTER] = (uint8_t)state->counter,
                                        .arrival_us = window->arrival_us};
    } while (state->counter != counter);
    slot->holds = is_valid ? SLOT_VALID : SLOT_UNCONFIRMED;
    slot->parity = parity_in(window->bytes);
    memcpy(slot->packet, window->bytes, PACKET_SIZE);

    /* The next true packet may begin inside one that is in doubt. */
    state->bytes_since = is_valid ? TRAILED_PACKET_SIZE : 1;
    return wire_answer(WIRE_KEPT, state->bytes_since);
}

/* Seven bits pass one splice in 128, so the next header must confirm a packet too. */
static struct wire_answer take_bytes(struct protected_state *state,
                                     const struct wire_window *window)
{
    int counter = checked_packet_at(window, 0);
    bool is_aligned = counter && state->bytes_since == TRAILED_PACKET_SIZE;
    bool is_next = is_aligned && counter == next_counter(state->counter);
    if ((is_next && header_at(window, TRAILED_PACKET_SIZE, next_counter(counter))) ||
        has_run(window, 2))
        return store(state, window, true);
    if (window->length < (window->final ? 1 : LOOKAHEAD))
        return wire_answer(WIRE_NEED_MORE, 0);
    if (plain_stream_starts(window)) {
        state->has_ended = true;
        return wire_answer(WIRE_NEED_MORE, 0);
    }
    if (is_aligned && step_between(state->counter, counter) <= SMALL_STEP)
        return store(state, window, false);
    state->bytes_since++;
    return wire_answer(WIRE_SKIP, 1);
}

struct wire_answer protected_decode(struct protected_state *state, const struct wire_window *window,
                                    struct frame *frame)
{
    if (take_frame(state, false, frame))
        return wire_answer(WIRE_FRAME, 0);
    struct wire_answer answer = take_bytes(state, window);
    if (answer.kind == WIRE_NEED_MORE && (window->final || state->has_ended) &&
        take_frame(state, true, frame))
        return wire_answer(WIRE_FRAME, 0);
    return answer;
}
