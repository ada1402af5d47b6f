/* A pair of radios and the air between them. */
#ifndef SIM_PARTS_RADIO_PAIR_H
#define SIM_PARTS_RADIO_PAIR_H

#include <stdbool.h>
#include <stddef.h>

#include "sim/random.h"

#define RADIO_LARGEST_BUFFER 1850

struct radio_kind {
    const char *name;
    size_t block_size, buffer_size; /* the buffer holds what waits; a block on the air has left */
    double air_rate_bps;
    int overhead_bytes;            /* on the air with each block */
    double turnaround_s;           /* before each block */
    double idle_flush_s;           /* a part-filled block waits this long for more */
    double min_turn_s, max_turn_s; /* if not 0, bytes wait for the next turn instead */
};

/* Ends with a NULL name. The first is the default. */
extern const struct radio_kind radio_kinds[];

struct outage {
    double start_s, duration_s;
};

static inline bool outage_covers(const struct outage *outage, double now_s)
{
    return now_s >= outage->start_s && now_s < outage->start_s + outage->duration_s;
}

/* All zero is a perfect link. */
struct link_faults {
    double block_loss;     /* chance for each block */
    double bit_error_rate; /* chance for each bit */
    double outage_gap_s;   /* mean time between random outages */
    double outage_mean_s;  /* and their mean length */
    struct outage *outages;
    size_t outage_count;
};

struct link_counts {
    uint64_t bytes_sent, bytes_delivered;
    uint64_t bytes_overflowed; /* found the sender's buffer full */
    uint64_t blocks_sent, blocks_lost;
    uint64_t bits_flipped;
    double busy_s; /* the time that the blocks took */
};

/* Called as a block goes on the air, with the time, still ahead, at which it reaches the PC. */
typedef void link_listener(void *context, double arrival_s, const uint8_t *bytes, size_t count);

struct radio_pair {
    struct radio_kind kind;
    struct link_faults faults;
    link_listener *receiver;
    void *context;
    struct link_counts counts;

    uint8_t buffer[RADIO_LARGEST_BUFFER];
    size_t fill;
    double last_byte_s, air_free_s;
    size_t turn_bytes; /* of the buffer, those whose turn has come */
    double next_turn_s;

    struct random loss, bit_errors, outages, turns;
    struct outage random_outage; /* the present one or the next */
};

void radio_pair_init(struct radio_pair *radio, const struct radio_kind *kind,
                     const struct link_faults *faults, uint32_t seed, link_listener *receiver,
                     void *context);

/* A byte whose stop bit ends at now_s. */
void radio_pair_put(struct radio_pair *radio, double now_s, uint8_t byte);

/* Lets time pass with no byte, so that what is waiting can go. */
void radio_pair_idle(struct radio_pair *radio, double now_s);

#endif
