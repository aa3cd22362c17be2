#include "tests/support/lighting_packets.h"

#include <string.h>

static void put_word(struct datagram *datagram, size_t offset, size_t value)
{
    datagram->bytes[offset] = (uint8_t)(value / 256);
    datagram->bytes[offset + 1] = (uint8_t)value;
}

static size_t put_slots(struct datagram *datagram, size_t offset, const struct dmx_fields *fields)
{
    size_t count = fields->count ? (size_t)fields->count : 512;
    for (size_t i = 0; i < count; i++)
        datagram->bytes[offset + i] = fields->slots ? fields->slots[i] : (uint8_t)fields->level;
    datagram->size = offset + count;
    return count;
}

static struct datagram start_sacn(uint8_t root_vector, uint8_t framing_vector)
{
    struct datagram datagram = DATAGRAM(0, 0x10, 0, 0, 'A', 'S', 'C', '-', 'E', '1', '.', '1', '7');
    datagram.bytes[21] = root_vector;
    datagram.bytes[43] = framing_vector;
    return datagram;
}

struct datagram make_sacn_data(struct dmx_fields fields)
{
    struct datagram datagram = start_sacn(4, 2);
    put_word(&datagram, 123, put_slots(&datagram, 126, &fields) + 1);
    put_word(&datagram, 16, 0x7000 | (datagram.size - 16));
    put_word(&datagram, 38, 0x7000 | (datagram.size - 38));
    put_word(&datagram, 115, 0x7000 | (datagram.size - 115));
    memset(datagram.bytes + 22, fields.cid, 16);
    memcpy(datagram.bytes + 44, "Desk", sizeof "Desk");
    datagram.bytes[108] = fields.priority ? fields.priority : 100;
    put_word(&datagram, 109, fields.sync_address);
    datagram.bytes[111] = fields.sequence;
    datagram.bytes[112] = fields.options;
    put_word(&datagram, 113, fields.universe);
    put_word(&datagram, 117, 0x02A1);
    put_word(&datagram, 121, 1);
    datagram.bytes[125] = fields.start_code;
    return datagram;
}

struct datagram make_sacn_sync(int sync_address, int sequence)
{
    struct datagram datagram = start_sacn(8, 1);
    datagram.size = 49;
    put_word(&datagram, 16, 0x7000 | (49 - 16));
    put_word(&datagram, 38, 0x7000 | (49 - 38));
    datagram.bytes[44] = sequence;
    put_word(&datagram, 45, sync_address);
    return datagram;
}

struct datagram make_artdmx(struct dmx_fields fields)
{
    struct datagram datagram = DATAGRAM(ARTNET_ID, 0x00, 0x50, 0, 14, fields.sequence, 0,
                                        fields.universe % 256, fields.universe / 256);
    put_word(&datagram, 16, put_slots(&datagram, 18, &fields));
    return datagram;
}
