/*
 * The radio's plain packets. They have no check value and a low byte can look like the sync, so the
 * only evidence for a packet is its neighbours: a run of packets with consecutive counters.
 */
#include "wire/radio_packet.h"

#define SYNC_RUN    3 /* noise fakes a run this long once in 10^14 bytes */
#define LONGEST_RUN 4 /* one more, to choose between two runs of that length */
#define SMALL_STEP  8 /* a counter step that is accepted without a run */

/* For this many packets after a fault, wait for a second header before calling a packet ok. */
#define STRICT_PACKETS (10 * PACKET_RATE_HZ)

static int run_at(const struct wire_window *window, size_t at)
{
    int run = 0;
    for (int counter = packet_at(window, at); counter && run < LONGEST_RUN; run++) {
        at += PACKET_SIZE;
        counter = packet_at(window, at) == next_counter(counter) ? next_counter(counter) : 0;
    }
    return run;
}

bool plain_stream_starts(const struct wire_window *window)
{
    return run_at(window, 0) == LONGEST_RUN;
}

/*
 * Does a run start inside this packet that is better than those behind it? A railed channel beside
 * a rising one fakes short runs, so the run that follows a loss of whole packets counts too.
 */
static bool is_truncated(const struct wire_window *window, size_t at)
{
    int inside = run_at(window, at + PACKET_AT_CH1_LOW);
    if (inside < 2)
        inside = run_at(window, at + PACKET_AT_CH2_LOW);
    size_t end_of_run = at + (size_t)run_at(window, at) * PACKET_SIZE;
    return inside >= 2 && inside > run_at(window, at + PACKET_SIZE) &&
           inside > run_at(window, end_of_run);
}

/* Lost or stray bytes can put an FF and the next counter just where the next header is due. */
static bool next_header_is_ambiguous(const struct wire_window *window, int next)
{
    if (is_truncated(window, PACKET_SIZE) && run_at(window, PACKET_SIZE + PACKET_AT_CH1_LOW) >= 2)
        return true;
    for (size_t at = PACKET_SIZE + HEADER_SIZE; at <= 4 * PACKET_SIZE; at++) {
        if (packet_at(window, at) == next && run_at(window, at) > run_at(window, PACKET_SIZE))
            return true;
    }
    return false;
}

/* A damaged or forged counter does not lie between the last one and the next confirmed one. */
static bool is_in_order(const struct plain_state *state, const struct wire_window *window,
                        int counter)
{
    int step = step_between(state->counter, counter);
    size_t end_of_run = (size_t)run_at(window, 0) * PACKET_SIZE;
    for (size_t at = end_of_run; at + 2 * PACKET_SIZE <= window->length; at++) {
        if (run_at(window, at) >= 2)
            return step + step_between(counter, packet_at(window, at)) <= PERIOD;
    }
    int next = packet_at(window, PACKET_SIZE);
    if (next && step + step_between(counter, next) > PERIOD)
        return false;
    return step <= SMALL_STEP || next == next_counter(counter);
}

static bool is_plausible(const struct plain_state *state, const struct wire_window *window,
                         int counter)
{
    int run = run_at(window, 0);
    if (is_truncated(window, 0))
        return false;
    if (run >= SYNC_RUN)
        return true;
    if (!state->counter)
        return window->final && !state->has_skipped &&
               window->length < (size_t)(run + 1) * PACKET_SIZE;
    if (state->has_skipped && run == 1 && counter != next_counter(state->counter))
        return false;
    return (!state->has_skipped && counter == next_counter(state->counter)) ||
           is_in_order(state, window, counter);
}

static struct wire_answer accept(struct plain_state *state, const struct wire_window *window,
                                 enum sample_status status, struct frame *frame)
{
    state->counter = window->bytes[PACKET_AT_COUNTER];
    state->has_skipped = false;
    if (status != SAMPLE_OK)
        state->strict_packets = STRICT_PACKETS;
    else if (state->strict_packets > 0)
        state->strict_packets--;

    fill_frame(frame, window->bytes, window->arrival_us, status);
    return wire_answer(WIRE_FRAME, PACKET_SIZE);
}

static struct wire_answer skip_byte(struct plain_state *state)
{
    state->has_skipped = true;
    return wire_answer(WIRE_SKIP, 1);
}

/* The usual case, decided on as few bytes as possible so that live listeners get it early. */
static bool is_plainly_ok(const struct plain_state *state, const struct wire_window *window,
                          int counter)
{
    if (!state->counter || state->has_skipped || counter != next_counter(state->counter) ||
        !header_at(window, PACKET_SIZE, next_counter(counter)))
        return false;
    if (window->length < 2 * PACKET_SIZE + HEADER_SIZE)
        return state->strict_packets == 0;
    int third = next_counter(next_counter(counter));
    return header_at(window, 2 * PACKET_SIZE, third) &&
           !header_at(window, PACKET_SIZE + PACKET_AT_CH1_LOW, third);
}

struct wire_answer plain_decode(struct plain_state *state, const struct wire_window *window,
                                struct frame *frame)
{
    int counter = packet_at(window, 0);
    if (counter && is_plainly_ok(state, window, counter))
        return accept(state, window, SAMPLE_OK, frame);

    size_t needed = window->length > 0 && window->bytes[0] == PACKET_SYNC ? LOOKAHEAD : 1;
    if (window->length < (window->final ? 1 : needed))
        return wire_answer(WIRE_NEED_MORE, 0);

    /* The same bytes must give the same answer however many more have arrived. */
    struct wire_window near = *window;
    if (near.length > LOOKAHEAD)
        near.length = LOOKAHEAD;
    if (!counter || !is_plausible(state, &near, counter))
        return skip_byte(state);

    /* Joining a stream in mid-packet is no fault: a long run confirms the first packet. */
    bool follows_whole =
        !state->has_skipped || (!state->counter && run_at(&near, 0) == LONGEST_RUN);
    bool confirmed = header_at(&near, PACKET_SIZE, next_counter(counter)) &&
                     !next_header_is_ambiguous(&near, next_counter(counter));
    return accept(state, window, follows_whole && confirmed ? SAMPLE_OK : SAMPLE_SUSPECT, frame);
}
