/* Bare bytes have no times, so each second is 512 raw packets, or one report. */
#include "sim/signal/headset.h"

#include <math.h>
#include <string.h>

#include "common/thinkgear_indices.h"
#include "common/thinkgear_packet.h"
#include "format/common/infile.h"

#define BYTE_S            (10.0 / THINKGEAR_BAUD)
#define RAW_PERIOD_S      (1.0 / 512)
#define RAW_PACKET_BYTES  8
#define SNIFF_BYTES       4096 /* a packet must begin within about a second of raw data */
#define REPORTS_PER_STATE 5    /* seconds with the eyes open, then closed */

struct headset {
    struct infile *file;
    GError *error;
    unsigned reports;

    uint8_t packet[THINKGEAR_MAX_PACKET]; /* or one byte that belongs to none */
    size_t length, sent;
    double due_s, report_s, line_free_s;
    bool has_raw; /* since the last report */
};

static bool check_start(struct infile *file, GError **error)
{
    size_t length;
    const uint8_t *bytes = infile_peek(file, SNIFF_BYTES, &length, error);
    if (!bytes)
        return false;
    for (size_t at = 0; at < length; at++)
        if (thinkgear_find(bytes + at, length - at) == THINKGEAR_PACKET)
            return true;
    return fail(error,
                "%s: no ThinkGear packet near its start; the rover needs a headset's bare "
                "bytes, not a capture or a recording",
                file->name);
}

struct headset *headset_open(const char *path, GError **error)
{
    struct headset *headset = g_new0(struct headset, 1);
    if (path && !((headset->file = infile_open(path, error)) && check_start(headset->file, error)))
        g_clear_pointer(&headset, headset_free);
    return headset;
}

void headset_free(struct headset *headset)
{
    g_clear_pointer(&headset->file, infile_close);
    g_clear_error(&headset->error);
    g_free(headset);
}

/* Made-up powers, whose Ku is -35 with the eyes open and 25 with them closed. */
static void make_report(struct headset *headset)
{
    static const uint8_t POWERS[2][THINKGEAR_BAND_COUNT] = {{40, 15, 10, 10, 10, 5, 5, 5},
                                                            {5, 5, 20, 20, 10, 5, 20, 15}};
    static const uint8_t START[] = {0xAA, 0xAA, 28, THINKGEAR_POOR_SIGNAL, 0, THINKGEAR_POWERS, 24};
    const uint8_t *powers = POWERS[headset->reports++ / REPORTS_PER_STATE % 2];

    memset(headset->packet, 0, sizeof headset->packet);
    memcpy(headset->packet, START, sizeof START);
    for (size_t band = 0; band < THINKGEAR_BAND_COUNT; band++)
        headset->packet[sizeof START + 3 * band + 1] = powers[band];

    headset->length = thinkgear_packet_size(START);
    uint8_t sum = 0;
    for (size_t at = THINKGEAR_HEADER_SIZE; at < headset->length - 1; at++)
        sum += headset->packet[at];
    headset->packet[headset->length - 1] = (uint8_t)~sum;
}

static bool read_packet(struct headset *headset)
{
    size_t length;
    const uint8_t *bytes =
        infile_peek(headset->file, THINKGEAR_MAX_PACKET, &length, &headset->error);
    if (!bytes || length == 0)
        return false;
    bool is_whole = thinkgear_find(bytes, length) == THINKGEAR_PACKET;
    headset->length = is_whole ? thinkgear_packet_size(bytes) : 1;
    memcpy(headset->packet, bytes, headset->length);
    infile_skip(headset->file, headset->length);
    return true;
}

static void schedule(struct headset *headset)
{
    if (headset->length == 1) {
        headset->due_s += RAW_PERIOD_S / RAW_PACKET_BYTES;
        return;
    }
    struct thinkgear_row row;
    for (uint8_t at = 0; thinkgear_next_row(headset->packet, &at, &row);) {
        if (row.code == THINKGEAR_RAW) {
            headset->due_s += RAW_PERIOD_S;
            headset->has_raw = true;
        } else if (row.code == THINKGEAR_POWERS || row.code == THINKGEAR_FLOAT_POWERS) {
            if (!headset->has_raw)
                headset->due_s = fmax(headset->due_s, headset->report_s + 1);
            headset->report_s = headset->due_s;
            headset->has_raw = false;
        }
    }
}

bool headset_next(struct headset *headset, uint8_t *byte, double *time_s)
{
    if (headset->sent == headset->length) {
        if (!headset->file)
            make_report(headset);
        else if (!read_packet(headset))
            return false;
        headset->sent = 0;
        schedule(headset);
    }
    *byte = headset->packet[headset->sent++];
    *time_s = headset->line_free_s = fmax(headset->line_free_s, headset->due_s) + BYTE_S;
    return true;
}

bool headset_check(const struct headset *headset, GError **error)
{
    return !headset->error || !pass_on(g_error_copy(headset->error), error);
}
