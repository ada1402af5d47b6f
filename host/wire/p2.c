/* OpenEEG's P2 packets: A5 5A, version, counter, six big-endian channels, switches. No checksum. */
#include "wire/wire.h"

#define SIZE        17
#define AT_COUNTER  3
#define AT_CHANNELS 4
#define CHANNELS    6
#define PERIOD      256
#define HIGH_MAX    0x0F /* ten bits, or twelve on some clones */

struct p2_state {
    bool has_started, has_skipped, is_stuck;
    uint8_t counter;
    uint8_t repeats; /* added to the counter, so that a stuck one still counts */
};

static bool header_at(const struct wire_window *window, size_t at)
{
    return at + AT_CHANNELS <= window->length && window->bytes[at] == 0xA5 &&
           window->bytes[at + 1] == 0x5A;
}

static bool has_packet_shape(const struct wire_window *window)
{
    if (window->length < SIZE || !header_at(window, 0))
        return false;
    for (size_t i = 0; i < CHANNELS; i++) {
        if (window->bytes[AT_CHANNELS + 2 * i] > HIGH_MAX)
            return false;
    }
    return true;
}

static unsigned step_between(uint8_t from, uint8_t to)
{
    return (uint8_t)(to - from - 1) + 1U;
}

static bool is_plausible(const struct p2_state *state, const struct wire_window *window)
{
    uint8_t counter = window->bytes[AT_COUNTER];
    if (!header_at(window, SIZE)) {
        bool is_truncated = header_at(window, SIZE - 1) || header_at(window, SIZE - 2);
        return !is_truncated && state->has_started && step_between(state->counter, counter) == 1;
    }
    uint8_t next = window->bytes[SIZE + AT_COUNTER];
    if (step_between(counter, next) == 1)
        return true;
    if (next == counter) /* stuck, unless the packet before shows that one of the two is damaged */
        return !state->has_started || step_between(state->counter, counter) != 2;
    /* A damaged counter does not lie between its neighbours'. */
    return state->has_started &&
           step_between(state->counter, counter) + step_between(counter, next) <= PERIOD;
}

static struct wire_answer decode(void *data, const struct wire_window *window, struct frame *frame)
{
    struct p2_state *state = data;
    if (window->length < (window->final ? 1 : SIZE + AT_CHANNELS))
        return wire_answer(WIRE_NEED_MORE, 0);
    if (!has_packet_shape(window) || !is_plausible(state, window)) {
        state->has_skipped = state->has_started;
        return wire_answer(WIRE_SKIP, 1);
    }

    /* Some firmware sends filler with a counter that stands still. That is no loss of 255. */
    uint8_t counter = window->bytes[AT_COUNTER];
    unsigned next_step =
        header_at(window, SIZE) ? step_between(counter, window->bytes[SIZE + AT_COUNTER]) : 0;
    state->is_stuck =
        state->has_started && counter == state->counter && (state->is_stuck || next_step == PERIOD);
    state->repeats = (uint8_t)(state->repeats + state->is_stuck);
    *frame = (struct frame){.arrival_us = window->arrival_us,
                            .present = (1 << CHANNELS) - 1,
                            .counter = (uint8_t)(counter + state->repeats),
                            .status =
                                next_step == 1 && !state->has_skipped ? SAMPLE_OK : SAMPLE_SUSPECT};
    for (size_t i = 0; i < CHANNELS; i++)
        frame->counts[i] = (float)(window->bytes[AT_CHANNELS + 2 * i] << 8 |
                                   window->bytes[AT_CHANNELS + 2 * i + 1]);
    state->counter = counter;
    state->has_started = true;
    state->has_skipped = false;
    return wire_answer(WIRE_FRAME, SIZE);
}

/* The gain is set by a trimmer, so the unit is unknown. */
#define CHANNEL(name)                                                                              \
    {                                                                                              \
        .label = (name), .gain = 1, .count_max = 4095, .has_spare_count = true, .spare_count = -1  \
    }

static const struct device_channel channels[CHANNELS] = {
    CHANNEL("ch1"), CHANNEL("ch2"), CHANNEL("ch3"), CHANNEL("ch4"), CHANNEL("ch5"), CHANNEL("ch6"),
};

const struct device p2_device = {
    .name = "p2",
    .description = "OpenEEG P2",
    .baud = 57600,
    .rate_hz = 256,
    .latency_s = 0.001,
    .counter_period = PERIOD,
    .channels = channels,
    .channel_count = CHANNELS,
    .state_size = sizeof(struct p2_state),
    .decode = decode,
};
