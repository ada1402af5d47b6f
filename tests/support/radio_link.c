#include "radio_link.h"

#include <check.h>
#include <stdlib.h>

#include "common/trailer.h"
#include "format/capture.h"

#define BYTE_S            (10.0 / 19200)
#define BYTE_AT(link, at) g_array_index((link)->bytes, struct link_byte, at)

static int16_t next_sample(GRand *random, enum link_signal signal, int packet)
{
    int noise = g_rand_int_range(random, -300, 300) + g_rand_int_range(random, -300, 300);
    int value = signal == SIGNAL_ANY_VALUE   ? g_rand_int_range(random, -32768, 32768)
                : signal == SIGNAL_NEAR_ZERO ? noise / 30
                                             : (int)(600 * sin(packet * 0.314)) + noise;
    return (int16_t)(value & ~1);
}

void link_set_samples(struct link *link, int packet, int16_t first, int16_t second)
{
    for (int channel = 0; channel < 2; channel++) {
        uint16_t bits = link->sent[packet][channel] = channel ? second : first;
        BYTE_AT(link, 6 * packet + 2 + 2 * channel).value = bits >> 9;
        BYTE_AT(link, 6 * packet + 3 + 2 * channel).value = bits >> 1;
    }
}

struct link link_new(guint32 seed, int packets, enum link_signal signal, double rate_hz)
{
    struct link link = {.random = g_rand_new_with_seed(seed),
                        .packets = packets,
                        .sent = g_malloc_n(packets, sizeof *link.sent),
                        .damaged = g_new0(bool, packets),
                        .bytes = g_array_new(FALSE, FALSE, sizeof(struct link_byte)),
                        .notes = g_string_new("")};
    g_array_set_size(link.bytes, 6 * packets);
    for (int k = 0; k < packets; k++) {
        uint8_t packet[6] = {0xFF, k % 127 + 1};
        for (int i = 0; i < 6; i++)
            BYTE_AT(&link, 6 * k + i) = (struct link_byte){k / rate_hz + i * BYTE_S, k, packet[i]};
        int16_t first = next_sample(link.random, signal, k);
        link_set_samples(&link, k, first, next_sample(link.random, signal, k));
    }
    return link;
}

void link_add_trailers(struct link *link)
{
    GArray *trailed = g_array_new(FALSE, FALSE, sizeof(struct link_byte));
    for (int k = 0; k < link->packets; k++) {
        uint8_t bytes[8], parity = 0;
        for (int i = 0; i < 6; i++)
            bytes[i] = BYTE_AT(link, 6 * k + i).value;
        for (int i = 0; i < 4 && k >= 8 * (i + 1); i++)
            parity ^= BYTE_AT(link, 6 * (k - 8 * (i + 1)) + 2 + i).value;
        bytes[6] = trailer_check_byte(bytes, parity);
        bytes[7] = parity & 0x7F;
        for (int i = 0; i < 8; i++)
            g_array_append_vals(
                trailed, &(struct link_byte){BYTE_AT(link, 6 * k).time_s + i * BYTE_S, k, bytes[i]},
                1);
    }
    g_array_unref(link->bytes);
    link->bytes = trailed;
}

void link_clear(struct link *link)
{
    g_rand_free(link->random);
    g_free(link->sent);
    g_free(link->damaged);
    g_array_unref(link->bytes);
    g_string_free(link->notes, TRUE);
}

static void damage(struct link *link, int at)
{
    if (BYTE_AT(link, at).packet >= 0)
        link->damaged[BYTE_AT(link, at).packet] = true;
}

void link_drop(struct link *link, int at, int count)
{
    for (int i = at; i < at + count; i++)
        damage(link, i);
    g_array_remove_range(link->bytes, at, count);
    link->faults++;
}

void link_insert(struct link *link, int at, const uint8_t *values, int count)
{
    if (BYTE_AT(link, at - 1).packet == BYTE_AT(link, at).packet)
        damage(link, at);
    g_autofree struct link_byte *noise = g_new(struct link_byte, count);
    for (int i = 0; i < count; i++)
        noise[i] = (struct link_byte){BYTE_AT(link, at).time_s, -1, values[i]};
    g_array_insert_vals(link->bytes, at, noise, count);
    link->faults++;
}

void link_flip(struct link *link, int at, int bit)
{
    BYTE_AT(link, at).value ^= 1 << bit;
    damage(link, at);
    link->faults++;
}

void link_stall(struct link *link, double start_s, double length_s)
{
    for (guint i = 0; i < link->bytes->len; i++) {
        if (BYTE_AT(link, i).time_s >= start_s)
            BYTE_AT(link, i).time_s = fmax(BYTE_AT(link, i).time_s, start_s + length_s);
    }
}

void link_restart_counter(struct link *link, int packet)
{
    for (int k = packet; k < link->packets; k++)
        BYTE_AT(link, 6 * k + 1).value = (k - packet) % 127 + 1;
}

void link_write_capture(struct link *link, const char *path)
{
    g_autoptr(GString) text = g_string_new("");
    capture_put_header(text, "radio");
    uint8_t block[32];
    size_t length = 0;
    double now_s = 0;
    for (guint i = 0; i < link->bytes->len; i++) {
        struct link_byte byte = BYTE_AT(link, i);
        block[length++] = byte.value;
        if (length < sizeof block && i + 1 < link->bytes->len &&
            BYTE_AT(link, i + 1).time_s - byte.time_s < 0.03)
            continue;
        now_s = fmax(now_s, byte.time_s + g_rand_double_range(link->random, 0.02, 0.036));
        double read_s = link->burst_s > 0 ? ceil(now_s / link->burst_s) * link->burst_s : now_s;
        capture_put_bytes(text, llround(read_s * 1e6), block, length);
        length = 0;
    }
    write_text(path, g_string_append(text, link->notes->str)->str);
}

struct verdict link_judge(const struct link *link, const struct collected *received)
{
    ck_assert_pstr_eq(received->error, NULL);
    const struct samples *channels = received->channels;
    struct verdict verdict = {.slip = (int)channels[0].count - link->packets};
    bool is_past_fault = false;
    for (int k = 0; k < link->packets; k++) {
        is_past_fault |= link->damaged[k];
        int row = k + (is_past_fault ? verdict.slip : 0);
        if (row < 0 || row >= (int)channels[0].count || (verdict.slip && link->damaged[k]))
            continue;
        bool is_right = channels[0].status[row] != SAMPLE_LOST;
        for (int i = 0; is_right && i < 2; i++)
            is_right = channel_count_of(&received->info.channels[i], channels[i].values[row]) ==
                       link->sent[k][i];
        verdict.wrong += sample_is_good(channels[0].status[row]) && !is_right;
        verdict.given_up += !link->damaged[k] && !is_right;
        verdict.repaired += channels[0].status[row] == SAMPLE_REPAIRED;
        verdict.lost += channels[0].status[row] == SAMPLE_LOST;
        verdict.suspect += channels[0].status[row] == SAMPLE_SUSPECT;
    }
    return verdict;
}

struct verdict link_send(struct link *link)
{
    link_write_capture(link, "link.cap");
    struct collected received = collect("link.cap", NULL);
    struct verdict verdict = link_judge(link, &received);
    collected_clear(&received);
    return verdict;
}

int seed_count(void)
{
    const char *count = g_getenv("RADIOEEG_SEEDS");
    return count ? (int)strtol(count, NULL, 10) : 4;
}
