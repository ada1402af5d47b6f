/*
 * The sender gathers bytes into blocks, and sends one at a time. A block arrives late, whole or not
 * at all, and unchecked. Bytes that come faster than the air takes them fill a buffer, then drop.
 */
#include "sim/parts/radio_pair.h"

#include <glib.h>
#include <string.h>

/* docs/simulator.md says which of these figures are assumed. */
const struct radio_kind radio_kinds[] = {
    {"hm-tr", .block_size = 32, .buffer_size = 64, .air_rate_bps = 19200, .overhead_bytes = 4,
     .turnaround_s = 0.005, .idle_flush_s = 0.030},
    {"hc-12", .block_size = 16, .buffer_size = 64, .air_rate_bps = 58000, .overhead_bytes = 12,
     .turnaround_s = 0.002, .idle_flush_s = 0.004},
    {"sik", .block_size = 250, .buffer_size = RADIO_LARGEST_BUFFER, .air_rate_bps = 64000,
     .overhead_bytes = 12, .turnaround_s = 0.002, .min_turn_s = 0.131, .max_turn_s = 0.131},
    {NULL},
};

void radio_pair_init(struct radio_pair *radio, const struct radio_kind *kind,
                     const struct link_faults *faults, uint32_t seed, link_listener *receiver,
                     void *context)
{
    *radio = (struct radio_pair){
        .kind = *kind,
        .faults = *faults,
        .receiver = receiver,
        .context = context,
        .loss = random_seeded(seed, RANDOM_LOSS),
        .bit_errors = random_seeded(seed, RANDOM_BIT_ERRORS),
        .outages = random_seeded(seed, RANDOM_OUTAGES),
        .turns = random_seeded(~seed, RANDOM_OUTAGES),
    };
}

static bool is_out_of_range(struct radio_pair *radio, double now_s)
{
    const struct link_faults *faults = &radio->faults;
    for (size_t i = 0; i < faults->outage_count; i++)
        if (outage_covers(&faults->outages[i], now_s))
            return true;

    struct outage *next = &radio->random_outage;
    while (faults->outage_gap_s > 0 && next->start_s + next->duration_s <= now_s) {
        next->start_s += next->duration_s + random_wait(&radio->outages, faults->outage_gap_s);
        next->duration_s = random_wait(&radio->outages, faults->outage_mean_s);
    }
    return outage_covers(next, now_s);
}

static void flip_bits(struct radio_pair *radio, size_t size)
{
    for (size_t bit = 0; bit < 8 * size; bit++) {
        if (random_fraction(&radio->bit_errors) < radio->faults.bit_error_rate) {
            radio->buffer[bit / 8] ^= (uint8_t)(1 << bit % 8);
            radio->counts.bits_flipped++;
        }
    }
}

/* Sends a block from the first `ready` bytes of the buffer. Returns its size. */
static size_t transmit(struct radio_pair *radio, double now_s, size_t ready)
{
    const struct radio_kind *kind = &radio->kind;
    size_t size = MIN(ready, kind->block_size);
    double air_s = ((double)size + kind->overhead_bytes) * (8 / kind->air_rate_bps);
    radio->air_free_s = now_s + kind->turnaround_s + air_s;
    radio->counts.busy_s += kind->turnaround_s + air_s;
    radio->counts.blocks_sent++;
    if (random_fraction(&radio->loss) < radio->faults.block_loss || is_out_of_range(radio, now_s)) {
        radio->counts.blocks_lost++;
    } else {
        if (radio->faults.bit_error_rate > 0)
            flip_bits(radio, size);
        radio->counts.bytes_delivered += size;
        radio->receiver(radio->context, radio->air_free_s, radio->buffer, size);
    }
    radio->fill -= size;
    memmove(radio->buffer, radio->buffer + size, radio->fill);
    return size;
}

static void send_when_full(struct radio_pair *radio, double now_s)
{
    while (radio->fill > 0) {
        double wait_s = radio->fill < radio->kind.block_size ? radio->kind.idle_flush_s : 0;
        double start_s = fmax(radio->last_byte_s + wait_s, radio->air_free_s);
        if (start_s > now_s)
            return;
        transmit(radio, start_s, radio->fill);
    }
}

/* Each turn sends all that is waiting then. */
static void send_in_turns(struct radio_pair *radio, double now_s)
{
    while (radio->fill > 0 || isfinite(now_s)) {
        if (radio->turn_bytes > 0 && radio->air_free_s <= fmin(now_s, radio->next_turn_s)) {
            radio->turn_bytes -= transmit(radio, radio->air_free_s, radio->turn_bytes);
            continue;
        }
        if (radio->next_turn_s > now_s)
            return;
        radio->turn_bytes = radio->fill;
        radio->air_free_s = fmax(radio->air_free_s, radio->next_turn_s);
        radio->next_turn_s +=
            random_between(&radio->turns, radio->kind.min_turn_s, radio->kind.max_turn_s);
    }
}

void radio_pair_idle(struct radio_pair *radio, double now_s)
{
    (radio->kind.max_turn_s > 0 ? send_in_turns : send_when_full)(radio, now_s);
}

void radio_pair_put(struct radio_pair *radio, double now_s, uint8_t byte)
{
    radio_pair_idle(radio, now_s);
    radio->counts.bytes_sent++;
    if (radio->fill == radio->kind.buffer_size) {
        radio->counts.bytes_overflowed++;
        return;
    }
    radio->last_byte_s = now_s;
    radio->buffer[radio->fill++] = byte;
    if (radio->fill == radio->kind.block_size)
        radio_pair_idle(radio, now_s);
}
