#include "protocol/sacn.h"

#include <string.h>

#include "base/text.h"
#include "protocol/byte_order.h"

enum {
    VECTOR_ROOT_E131_DATA = 4,
    VECTOR_ROOT_E131_EXTENDED = 8,
    VECTOR_E131_DATA_PACKET = 2,
    VECTOR_E131_EXTENDED_SYNCHRONIZATION = 1,
    VECTOR_E131_EXTENDED_DISCOVERY = 2,
    OPTION_PREVIEW = 0x80,
    OPTION_TERMINATED = 0x40,
    OPTION_FORCE_SYNC = 0x20,
    PRIORITY_MAX = 200,
    SYNC_PACKET_SIZE = 49,
    START_CODE_OFFSET = 125,
};

static int parse_values(struct sacn_packet *packet, const uint8_t *bytes, size_t size, struct error *error)
{
    static const uint8_t set_property[] = {0x02, 0xA1, 0x00, 0x00, 0x00, 0x01};
    if (memcmp(bytes + 117, set_property, sizeof set_property) != 0)
        return error_set(error, -EBADMSG, "the DMP layer does not set consecutive slots");
    size_t count = be16_read(bytes + 123);
    /* The last packets of a stream may carry nothing, not even a start code. */
    if (packet->terminated)
        return 0;
    if (count < 1 || count > DMX_SLOTS + 1 || count > size - START_CODE_OFFSET)
        return error_set(error, -EBADMSG, "the header promises %zu values, and %zu follow; 1 to 513 fit",
                         count, size - START_CODE_OFFSET);
    packet->start_code = bytes[START_CODE_OFFSET];
    packet->slots = bytes + START_CODE_OFFSET + 1;
    packet->slot_count = count - 1;
    return 0;
}

static int parse_data(struct sacn_packet *packet, const uint8_t *bytes, size_t size, struct error *error)
{
    if (size < START_CODE_OFFSET)
        return error_set(error, -EBADMSG, "%zu bytes are too few for an E1.31 data packet", size);
    memcpy(packet->name, bytes + 44, SACN_NAME_SIZE);
    text_mend(packet->name);
    packet->priority = bytes[108];
    packet->sync_address = be16_read(bytes + 109);
    packet->sequence = bytes[111];
    packet->preview = bytes[112] & OPTION_PREVIEW;
    packet->terminated = bytes[112] & OPTION_TERMINATED;
    packet->force_sync = bytes[112] & OPTION_FORCE_SYNC;
    packet->universe = be16_read(bytes + 113);
    if (packet->priority > PRIORITY_MAX)
        return error_set(error, -EBADMSG, "priority %d is above %d", packet->priority, PRIORITY_MAX);
    if (packet->universe < 1 || packet->universe > SACN_UNIVERSE_MAX)
        return error_set(error, -EBADMSG, "universe %d is not from 1 to %d", packet->universe,
                         SACN_UNIVERSE_MAX);
    return parse_values(packet, bytes, size, error);
}

int sacn_parse(struct sacn_packet *packet, const uint8_t *bytes, size_t size, struct error *error)
{
    static const char preamble[16] = "\x00\x10\x00\x00"
                                     "ASC-E1.17";
    if (size < SYNC_PACKET_SIZE || memcmp(bytes, preamble, sizeof preamble) != 0)
        return error_set(error, -EBADMSG, "%zu bytes that are not an E1.31 packet", size);
    *packet = (struct sacn_packet){.cid = bytes + 22};
    uint32_t root = be32_read(bytes + 18);
    uint32_t framing = be32_read(bytes + 40);
    if (root == VECTOR_ROOT_E131_DATA && framing == VECTOR_E131_DATA_PACKET)
        return parse_data(packet, bytes, size, error);
    if (root == VECTOR_ROOT_E131_EXTENDED && framing == VECTOR_E131_EXTENDED_SYNCHRONIZATION) {
        packet->kind = SACN_SYNC;
        packet->sequence = bytes[44];
        packet->sync_address = be16_read(bytes + 45);
        return packet->sync_address ? 0 : error_set(error, -EBADMSG, "a sync packet for address 0");
    }
    if (root == VECTOR_ROOT_E131_EXTENDED && framing == VECTOR_E131_EXTENDED_DISCOVERY) {
        packet->kind = SACN_DISCOVERY;
        return 0;
    }
    return error_set(error, -EBADMSG, "unknown vectors: root %u, framing %u", root, framing);
}

uint32_t sacn_group(uint16_t universe)
{
    return 239U << 24 | 255U << 16 | universe;
}
