#include "turn_link.h"

#include <stdlib.h>

#include "common/trailer.h"
#include "source/link_watch.h"
#include "source/receiver.h"

#define BYTE_S     (10.0 / 19200)
#define BLOCK      32
#define LATENCY_S  0.021
#define POLL_S     0.2
#define MARK_EVERY 1409 /* packets */
#define WALL_US    1000000000

/* A packet's 30 bits hold its number times this, which makes them look like noise. */
#define SCRAMBLE   0x1E3779B1U
#define UNSCRAMBLE 0x0E8B2F51U
#define BITS       0x3FFFFFFFU

const struct turn_habit turn_habits[TURN_HABITS] = {
    {"blocks of 27 ms", 0.0267, 0.0267, .most_delay_s = 0.016},
    {"turns of 150 ms", 0.15, 0.15, .most_delay_s = 0.002},
    {"turns of 10 to 150 ms", 0.01, 0.15, .most_delay_s = 0.002},
    {"turns of 131 ms through a UART", 0.131, 0.131, .is_paced = true},
    {"turns of 50 ms, up to 100 ms late", 0.05, 0.05, .most_delay_s = 0.1},
    {"turns of 30 ms, up to 120 ms late in spells", 0.03, 0.03, 0.12, .delay_hold_s = 1},
};

struct run {
    const struct turn_trial *trial;
    struct turn_result result;
    GRand *random;
    double rate_hz;

    uint8_t parities[2 * PARITY_REACH];
    int counted_from;               /* the packet at which the device last started */
    int64_t outage_from, outage_to; /* the present or next outage, in bytes */
    int outages_left;               /* outages still to come in quick succession */

    GByteArray *waiting;
    double turn_ends_s, delay_s, read_s;

    struct reader *reader;
    struct receiver *receiver;
    struct link_watch watch;
    double polled_s, heard_s;
    int64_t offset, outlier_offset; /* of a sample's row from its number */
    bool has_offset;
};

static double between(struct run *run, double least, double most)
{
    return least + (most - least) * g_rand_double(run->random);
}

static int packet_size(const struct run *run)
{
    return run->trial->is_protected ? TRAILED_PACKET_SIZE : PACKET_SIZE;
}

static void make_packet(struct run *run, int number, uint8_t *packet)
{
    uint32_t bits = (uint32_t)number * SCRAMBLE & BITS;
    const uint8_t data[] = {bits >> 23, bits >> 15, bits >> 8 & 0x7F, bits};
    packet[PACKET_AT_SYNC] = PACKET_SYNC;
    packet[PACKET_AT_COUNTER] = (number - run->counted_from) % 127 + 1;
    memcpy(packet + PACKET_AT_CH1_HIGH, data, sizeof data);
    if (!run->trial->is_protected)
        return;
    uint8_t *parity = &run->parities[number % sizeof run->parities];
    packet[TRAILER_AT_CHECK] = trailer_check_byte(packet, *parity);
    packet[TRAILER_AT_PARITY] = *parity & 0x7F;
    *parity = 0;
    for (int i = 0; i < PARITY_DATA_BYTES; i++)
        run->parities[(number + (i + 1) * PARITY_STRIDE) % sizeof run->parities] ^= data[i];
}

/* One outlier is a spliced packet. Two that agree show that the timeline has moved. */
static void judge_samples(struct run *run, const struct samples *channels)
{
    const struct channel *scale = run->reader->info.channels;
    for (size_t i = 0; i < channels[0].count; i++) {
        if (!sample_is_good(channels[0].status[i]))
            continue;
        uint32_t high = (uint16_t)channel_count_of(scale, channels[0].values[i]) >> 1;
        uint32_t low = (uint16_t)channel_count_of(scale, channels[1].values[i]) >> 1;
        int64_t offset = channels[0].first + (int64_t)i - ((high << 15 | low) * UNSCRAMBLE & BITS);
        if (run->has_offset && offset != run->offset && offset == run->outlier_offset) {
            run->result.slips++;
            run->result.worst_slip = MAX(run->result.worst_slip, (int)llabs(offset - run->offset));
        }
        if (!run->has_offset || offset == run->outlier_offset)
            run->offset = offset;
        run->outlier_offset = offset;
        run->has_offset = true;
    }
}

static void poll_at(struct run *run, double now_s)
{
    struct byte_counts counts = receiver_counts(run->receiver);
    bool had_alarm = run->watch.alarm;
    link_watch_update(&run->watch,
                      (struct link_activity){llround(now_s * 1e6), true, counts.bytes,
                                             receiver_sample_count(run->receiver),
                                             counts.bytes_since_frame},
                      run->reader->events);
    double silent_s = now_s - run->heard_s;
    run->result.false_alarms += run->watch.alarm && !had_alarm && silent_s < 1;
    run->result.missed_alarms += !run->watch.alarm && silent_s > 2;
    run->polled_s = now_s;
}

static void take_blocks(struct run *run)
{
    struct samples *channels;
    do {
        receiver_take(run->receiver, &channels, NULL);
        judge_samples(run, channels);
    } while (receiver_is_behind(run->receiver));

    GArray *events = run->reader->events;
    for (guint i = 0; i < events->len; i++) {
        const struct event *event = &g_array_index(events, struct event, i);
        run->result.restarts += strstr(event->text, "restarted") != NULL;
        run->result.rate_alarms += strstr(event->text, "runs at") != NULL;
    }
    g_array_set_size(events, 0);
}

static void read_bytes(struct run *run, const uint8_t *bytes, size_t count, double at_s)
{
    run->read_s = fmax(run->read_s, at_s);
    while (run->polled_s + POLL_S < run->read_s)
        poll_at(run, run->polled_s + POLL_S);
    int64_t samples = receiver_sample_count(run->receiver);
    receiver_feed(run->receiver, bytes, count, llround(run->read_s * 1e6));
    if (receiver_sample_count(run->receiver) > samples)
        run->heard_s = run->read_s;
    poll_at(run, run->read_s);
    take_blocks(run);
}

static void end_turn(struct run *run)
{
    const struct turn_habit *habit = run->trial->habit;
    if (habit->delay_hold_s == 0 ||
        g_rand_double(run->random) < habit->most_turn_s / habit->delay_hold_s)
        run->delay_s = between(run, 0, habit->most_delay_s);
    double at_s = run->turn_ends_s + LATENCY_S + run->delay_s;
    for (guint at = 0; at < run->waiting->len; at += BLOCK) {
        guint count = MIN(BLOCK, run->waiting->len - at);
        if (g_rand_double(run->random) >= run->trial->block_loss)
            read_bytes(run, run->waiting->data + at, count,
                       habit->is_paced ? fmax(at_s, run->read_s) + count * BYTE_S : at_s);
    }
    g_byte_array_set_size(run->waiting, 0);
    run->turn_ends_s += between(run, habit->least_turn_s, habit->most_turn_s);
}

/* Short ones, those near whole turns of the counter, long ones, and runs at the edge of range. */
static void plan_outage(struct run *run)
{
    double interval = between(run, 10, 200), packets = between(run, 100, 400);
    if (run->outages_left > 0) {
        run->outages_left--;
    } else {
        interval = between(run, 0.1, 1.9) * run->trial->outage_interval_s * PACKET_RATE_HZ;
        int kind = g_rand_int_range(run->random, 0, 4);
        if (kind == 0)
            packets = between(run, 1, 60);
        else if (kind == 1)
            packets = 127 * g_rand_int_range(run->random, 1, 5) + round(between(run, -3, 3));
        else if (kind == 2)
            packets = between(run, 300, 3000);
        else
            run->outages_left = g_rand_int_range(run->random, 2, 8);
    }
    run->outage_from = run->outage_to + llround(interval * packet_size(run));
    run->outage_to = run->outage_from + llround(packets * packet_size(run));
}

static void send_packet(struct run *run, int number)
{
    uint8_t packet[TRAILED_PACKET_SIZE];
    make_packet(run, number, packet);
    for (int i = 0; i < packet_size(run); i++) {
        while (run->turn_ends_s < number / run->rate_hz + i * BYTE_S)
            end_turn(run);
        int64_t at = (int64_t)number * packet_size(run) + i;
        if (run->trial->outage_interval_s > 0 && at >= run->outage_to)
            plan_outage(run);
        run->result.outages += at == run->outage_from && at < run->outage_to;
        if (at < run->outage_from || at >= run->outage_to)
            g_byte_array_append(run->waiting, &packet[i], 1);
    }
}

static void judge_marker(struct run *run, int number)
{
    double landed_s = receiver_stream_time(run->receiver, llround(number / run->rate_hz * 1e6));
    double error_s = landed_s - (double)(number + run->offset) / PACKET_RATE_HZ;
    if (run->has_offset && fabs(error_s) > fabs(run->result.worst_marker_s))
        run->result.worst_marker_s = error_s;
}

struct turn_result turn_trial_run(const struct turn_trial *trial)
{
    struct run run = {.trial = trial,
                      .random = g_rand_new_with_seed(trial->seed),
                      .waiting = g_byte_array_new(),
                      .reader = reader_new(sizeof(struct reader), NULL, NULL),
                      .watch = {"port", PACKET_BAUD, PACKET_RATE_HZ, .state = LINK_WAITING}};
    run.rate_hz = PACKET_RATE_HZ * (1 + between(&run, -100e-6, 100e-6));
    run.turn_ends_s = between(&run, 0, trial->habit->most_turn_s);
    run.receiver =
        receiver_new(run.reader, &(struct receiver_setup){"port", devices[0], .is_timed = true,
                                                          .is_live = true});
    receiver_set_wall_clock(run.receiver, 0, WALL_US);

    for (int number = 0; number < trial->seconds * PACKET_RATE_HZ; number++) {
        if (number > 0 && number == (int)(trial->restart_at_s * PACKET_RATE_HZ)) {
            run.counted_from = number += g_rand_int_range(run.random, 300, 2000);
            memset(run.parities, 0, sizeof run.parities);
        }
        send_packet(&run, number);
        if (number % MARK_EVERY == MARK_EVERY - 1)
            judge_marker(&run, number);
    }
    const struct stream_info *info = &run.reader->info;
    if (info->clock_ratio > 0)
        run.result.rate_error_ppm = 1e6 * (info->clock_ratio * PACKET_RATE_HZ / run.rate_hz - 1);
    run.result.start_error_s =
        (double)(info->start_us - WALL_US) * 1e-6 + (double)run.offset / PACKET_RATE_HZ;

    receiver_free(run.receiver);
    reader_free(run.reader);
    g_byte_array_unref(run.waiting);
    g_rand_free(run.random);
    return run.result;
}
