/* Finds packets, and reads contact and band powers from them. Raw samples are passed over. */
#include "headset.h"

#include <string.h>

#include "common/thinkgear_indices.h"
#include "config.h"

#define WORST_CONTACT 50 /* of 200 */
#define STALE_TICKS   (TICK_HZ / 2)

void headset_put(struct headset *headset, uint8_t byte)
{
    headset->bytes[headset->length++] = byte;
    headset->quiet_ticks = 0;
}

/* What waits behind a damaged length must not steer the rover when the link comes back. */
void headset_tick(struct headset *headset)
{
    if (++headset->quiet_ticks == STALE_TICKS)
        headset->length = 0;
}

static bool read_ku(const struct thinkgear_row *row, float *ku)
{
    uint8_t size = row->code == THINKGEAR_POWERS ? 3 : sizeof(float);
    if (row->length != size * THINKGEAR_BAND_COUNT)
        return false;

    float powers[THINKGEAR_BAND_COUNT];
    for (uint8_t band = 0; band < THINKGEAR_BAND_COUNT; band++) {
        uint32_t bits = thinkgear_unsigned(row->value + band * size, size);
        if (row->code == THINKGEAR_POWERS)
            powers[band] = (float)bits;
        else
            memcpy(&powers[band], &bits, sizeof bits);
    }

    struct thinkgear_indices indices;
    if (!thinkgear_indices_of(powers, &indices))
        return false;
    *ku = indices.ku;
    return true;
}

static bool read_packet(struct headset *headset, struct report *report)
{
    bool tells_contact = false;
    report->has_ku = false;

    struct thinkgear_row row;
    for (uint8_t at = 0; thinkgear_next_row(headset->bytes, &at, &row);) {
        if (row.code == THINKGEAR_POOR_SIGNAL) {
            headset->poor_signal = row.value[0];
            tells_contact = true;
        } else if (row.code == THINKGEAR_POWERS || row.code == THINKGEAR_FLOAT_POWERS) {
            report->has_ku = read_ku(&row, &report->ku);
        }
    }
    report->has_contact = headset->poor_signal <= WORST_CONTACT;
    return tells_contact || report->has_ku;
}

bool headset_next_report(struct headset *headset, struct report *report)
{
    for (;;) {
        enum thinkgear_finding finding = thinkgear_find(headset->bytes, headset->length);
        if (finding == THINKGEAR_NEED_MORE)
            return false;

        bool is_report = finding == THINKGEAR_PACKET && read_packet(headset, report);
        uint8_t used = finding == THINKGEAR_PACKET ? thinkgear_packet_size(headset->bytes) : 1;
        headset->length = (uint8_t)(headset->length - used);
        memmove(headset->bytes, headset->bytes + used, headset->length);
        if (is_report)
            return true;
    }
}
