#include "common/thinkgear_packet.h"

#define SYNC            0xAA
#define EXTENDED_CODE   0x55
#define FIRST_LONG_CODE 0x80 /* from here on, a length byte follows the code */

enum thinkgear_finding thinkgear_find(const uint8_t *bytes, size_t length)
{
    if ((length > 0 && bytes[0] != SYNC) || (length > 1 && bytes[1] != SYNC) ||
        (length > 2 && bytes[2] > THINKGEAR_MAX_PAYLOAD))
        return THINKGEAR_NO_PACKET;
    if (length < THINKGEAR_HEADER_SIZE || length < thinkgear_packet_size(bytes))
        return THINKGEAR_NEED_MORE;

    uint8_t sum = 0; /* with the inverted sum that ends the packet */
    for (uint8_t at = THINKGEAR_HEADER_SIZE; at < thinkgear_packet_size(bytes); at++)
        sum = (uint8_t)(sum + bytes[at]);
    return sum == 0xFF ? THINKGEAR_PACKET : THINKGEAR_NO_PACKET;
}

bool thinkgear_next_row(const uint8_t *packet, uint8_t *at, struct thinkgear_row *row)
{
    const uint8_t *payload = packet + THINKGEAR_HEADER_SIZE, end = payload[-1];
    for (bool is_extended = false; end - *at >= 2;) {
        row->code = payload[(*at)++];
        if (row->code == EXTENDED_CODE) {
            is_extended = true;
            continue;
        }
        row->length = row->code >= FIRST_LONG_CODE ? payload[(*at)++] : 1;
        if (row->length > end - *at)
            break;
        row->value = payload + *at;
        *at = (uint8_t)(*at + row->length);
        if (!is_extended)
            return true;
        is_extended = false;
    }
    *at = end;
    return false;
}

uint32_t thinkgear_unsigned(const uint8_t *bytes, uint8_t length)
{
    uint32_t value = 0;
    while (length--)
        value = value << 8 | *bytes++;
    return value;
}
