/* NeuroSky headsets and TGAM modules. They have a checksum and no counter. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "common/thinkgear_packet.h"
#include "wire/wire.h"

#define RAW_HZ          512
#define RAW_PACKET_SIZE 8
#define MICROVOLTS      (1.8e6 / 4096 / 2000) /* a count: 1.8 V over 12 bits, at a gain of 2000 */
#define MOST_DAMAGED    64 /* bytes; more is noise of unknown length, which the clock must size */

enum slot {
    RAW,
    RAW_8_BIT,
    POOR_SIGNAL,
    ATTENTION,
    MEDITATION,
    HEART_RATE,
    RR_INTERVAL,
    BATTERY,
    FIRST_BAND,
    SLOT_COUNT = FIRST_BAND + THINKGEAR_BANDS
};

struct thinkgear_state {
    uint8_t row_at; /* in the packet at the window's start, which is consumed after its last row */
    bool has_raw, has_float_powers;
    size_t damaged,
        summary_bytes; /* since the last sample: all bad bytes, and those of summaries */
    char annotation[24];
};

static void put(struct frame *frame, unsigned slot, float count)
{
    frame->counts[slot] = count;
    frame->present |= (uint16_t)(1U << slot);
}

static void put_powers(struct frame *frame, const struct thinkgear_row *row)
{
    uint8_t size = row->length / THINKGEAR_BANDS;
    for (unsigned band = 0; band < THINKGEAR_BANDS; band++) {
        uint32_t bits = thinkgear_unsigned(row->value + band * size, size);
        float power = (float)bits;
        if (row->code == THINKGEAR_FLOAT_POWERS)
            memcpy(&power, &bits, sizeof power);
        if (isfinite(power))
            put(frame, FIRST_BAND + band, power);
    }
}

static const char *annotate(struct thinkgear_state *state, const char *what, uint32_t value,
                            const char *unit)
{
    snprintf(state->annotation, sizeof state->annotation, "%s %u%s", what, (unsigned)value, unit);
    return state->annotation;
}

/* Rows of an unknown code or length are skipped. Returns an annotation, or NULL. */
static const char *take_row(struct thinkgear_state *state, const struct thinkgear_row *row,
                            struct frame *frame)
{
    static const uint8_t one_byte_slots[] = {
        [THINKGEAR_BATTERY] = BATTERY,       [THINKGEAR_POOR_SIGNAL] = POOR_SIGNAL,
        [THINKGEAR_HEART_RATE] = HEART_RATE, [THINKGEAR_ATTENTION] = ATTENTION,
        [THINKGEAR_MEDITATION] = MEDITATION, [THINKGEAR_RAW_8_BIT] = RAW_8_BIT};
    uint32_t value = row->length <= 2 ? thinkgear_unsigned(row->value, row->length) : 0;
    if (row->code >= THINKGEAR_BATTERY && row->code <= THINKGEAR_RAW_8_BIT) {
        put(frame, one_byte_slots[row->code], (float)value);
    } else if (row->code == THINKGEAR_RAW && row->length == 2) {
        put(frame, RAW, (int16_t)value);
    } else if (row->code == THINKGEAR_POWERS && row->length == 3 * THINKGEAR_BANDS) {
        put_powers(frame, row);
    } else if (row->code == THINKGEAR_FLOAT_POWERS && row->length == 4 * THINKGEAR_BANDS) {
        state->has_float_powers = true;
        put_powers(frame, row);
    } else if (row->code == THINKGEAR_RR_INTERVAL && row->length == 2) {
        put(frame, RR_INTERVAL, (float)value);
        return annotate(state, "R-R", value, " ms"); /* there may be several in a second */
    } else if (row->code == THINKGEAR_MARKER || row->code == THINKGEAR_BLINK) {
        return annotate(state, row->code == THINKGEAR_MARKER ? "marker" : "blink", value, "");
    }
    return NULL;
}

/* One frame for the packet, or several where it has several samples or annotations. */
static struct wire_answer take_rows(struct thinkgear_state *state, const uint8_t *packet,
                                    struct frame *frame)
{
    struct wire_answer answer = wire_answer(WIRE_KEPT, 0);
    struct thinkgear_row row;
    for (uint8_t at = state->row_at; !answer.annotation; state->row_at = at) {
        if (!thinkgear_next_row(packet, &at, &row)) {
            state->row_at = 0;
            answer.consumed = thinkgear_packet_size(packet);
            break;
        }
        if ((row.code == THINKGEAR_RAW && frame->present & 1U << RAW) ||
            (row.code == THINKGEAR_RAW_8_BIT && frame->present & 1U << RAW_8_BIT))
            break;
        answer.annotation = take_row(state, &row, frame);
    }
    answer.kind = frame->present ? WIRE_FRAME : WIRE_KEPT;
    return answer;
}

/* Most damaged packets are raw ones, whose length tells how many samples they held. */
static void count_damage(struct thinkgear_state *state, const struct wire_window *window)
{
    bool is_whole_summary = window->length > THINKGEAR_HEADER_SIZE && window->bytes[0] == 0xAA &&
                            window->bytes[1] == 0xAA && window->bytes[2] == 0x20 &&
                            state->damaged == 0;
    state->summary_bytes += is_whole_summary ? thinkgear_packet_size(window->bytes) : 0U;
    state->damaged++;
}

static struct wire_answer decode(void *data, const struct wire_window *window, struct frame *frame)
{
    struct thinkgear_state *state = data;
    enum thinkgear_finding finding = thinkgear_find(window->bytes, window->length);
    if (finding == THINKGEAR_NEED_MORE && (!window->final || window->length == 0))
        return wire_answer(WIRE_NEED_MORE, 0);
    if (finding != THINKGEAR_PACKET) {
        count_damage(state, window);
        return wire_answer(WIRE_SKIP, 1);
    }

    *frame = (struct frame){.arrival_us = window->arrival_us};
    struct wire_answer answer = take_rows(state, window->bytes, frame);
    if (frame->present & 1U << RAW) {
        size_t raw_bytes =
            state->damaged > state->summary_bytes ? state->damaged - state->summary_bytes : 0;
        if (state->has_raw && raw_bytes <= MOST_DAMAGED)
            frame->missed = (int32_t)((raw_bytes + RAW_PACKET_SIZE / 2) / RAW_PACKET_SIZE);
        state->has_raw = true;
        state->damaged = state->summary_bytes = 0;
    }
    return answer;
}

static bool refine(const void *data, size_t index, struct device_channel *channel)
{
    const struct thinkgear_state *state = data;
    if (index >= FIRST_BAND && state->has_float_powers) {
        channel->gain = 1e-6;
        channel->count_max = INT32_MAX;
    }
    return true;
}

#define READING(name, largest, usual)                                                              \
    {                                                                                              \
        .label = (name), .gain = 1, .count_max = (largest), .has_spare_count = true,               \
        .spare_count = -1, .rate_hz = 1, .is_usual = (usual)                                       \
    }
#define BAND(name)                                                                                 \
    {                                                                                              \
        .label = (name), .gain = 1, .count_max = 0xFFFFFF, .has_spare_count = true,                \
        .spare_count = -1, .rate_hz = 1, .is_usual = true, .spans_decades = true                   \
    }

static const struct device_channel channels[SLOT_COUNT] = {
    {.label = "raw",
     .unit = "uV",
     .gain = MICROVOLTS,
     .count_min = INT16_MIN,
     .count_max = INT16_MAX,
     .rate_hz = RAW_HZ},
    {.label = "raw_8_bit",
     .gain = 1,
     .count_max = 255,
     .has_spare_count = true,
     .spare_count = -1,
     .rate_hz = 128},
    READING("poor_signal", 255, true),
    READING("attention", 255, true),
    READING("meditation", 255, true),
    READING("heart_rate", 255, false),
    READING("rr_interval_ms", 65534, false),
    READING("battery", 255, false),
    BAND("delta"),
    BAND("theta"),
    BAND("low_alpha"),
    BAND("high_alpha"),
    BAND("low_beta"),
    BAND("high_beta"),
    BAND("low_gamma"),
    BAND("mid_gamma"),
};

const struct device thinkgear_device = {
    .name = "thinkgear",
    .description = "NeuroSky ThinkGear",
    .baud = THINKGEAR_BAUD,
    .rate_hz = RAW_HZ,
    .latency_s = 0.002,
    .channels = channels,
    .channel_count = SLOT_COUNT,
    .refine = refine,
    .state_size = sizeof(struct thinkgear_state),
    .decode = decode,
};
