#include "protocol/artnet.h"

#include <stdio.h>
#include <string.h>

#include "protocol/byte_order.h"

enum {
    COMMON_SIZE = 12,
    SHORT_PACKET_SIZE = 14,
    DMX_HEADER_SIZE = 18,
    TARGETED_POLL_SIZE = 18,
    POLL_TARGETED = 0x20,
    PORT_OUTPUTS = 0x80,
    OUTPUT_ACTIVE = 0x80,
    /* Indicators normal, and port addresses set at the node, not over the network. */
    STATUS_1 = 0xD0,
    STATUS_2_15_BIT_ADDRESSES = 0x08,
    OEM_UNKNOWN = 0x00FF,
};

static const char signature[8] = "Art-Net";

static int parse_dmx(struct artnet_packet *packet, const uint8_t *bytes, size_t size, struct error *error)
{
    if (size < DMX_HEADER_SIZE)
        return error_set(error, -EBADMSG, "%zu bytes are too few for an ArtDmx", size);
    packet->sequence = bytes[12];
    packet->address = le16_read(bytes + 14) & ARTNET_ADDRESS_MAX;
    packet->slots = bytes + DMX_HEADER_SIZE;
    /* The length should be even, but real senders send odd ones. */
    packet->slot_count = be16_read(bytes + 16);
    if (packet->slot_count < 1 || packet->slot_count > MIN(size - DMX_HEADER_SIZE, DMX_SLOTS))
        return error_set(error, -EBADMSG, "the header promises %zu slots, and %zu follow; 1 to 512 fit",
                         packet->slot_count, size - DMX_HEADER_SIZE);
    return 0;
}

int artnet_parse(struct artnet_packet *packet, const uint8_t *bytes, size_t size, struct error *error)
{
    if (size < COMMON_SIZE || memcmp(bytes, signature, sizeof signature) != 0)
        return error_set(error, -EBADMSG, "%zu bytes that are not an Art-Net packet", size);
    *packet = (struct artnet_packet){.opcode = le16_read(bytes + 8), .highest_address = ARTNET_ADDRESS_MAX};
    if (packet->opcode == ARTNET_DMX)
        return parse_dmx(packet, bytes, size, error);
    if ((packet->opcode == ARTNET_POLL || packet->opcode == ARTNET_SYNC) && size < SHORT_PACKET_SIZE)
        return error_set(error, -EBADMSG, "%zu bytes are too few for opcode 0x%04X", size, packet->opcode);
    if (packet->opcode == ARTNET_POLL && size >= TARGETED_POLL_SIZE && (bytes[12] & POLL_TARGETED)) {
        packet->highest_address = be16_read(bytes + 14);
        packet->lowest_address = be16_read(bytes + 16);
    }
    return 0;
}

size_t artnet_ports_in_reply(uint16_t first_address, size_t count)
{
    size_t left_in_subnet = 16 - first_address % 16;
    return MIN(MIN(count, left_in_subnet), 4);
}

void artnet_write_poll_reply(uint8_t out[ARTNET_POLL_REPLY_SIZE], const struct artnet_node *node)
{
    memset(out, 0, ARTNET_POLL_REPLY_SIZE);
    memcpy(out, signature, sizeof signature);
    le16_write(out + 8, ARTNET_POLL_REPLY);
    memcpy(out + 10, node->ip, sizeof node->ip);
    le16_write(out + 14, ARTNET_PORT);
    out[18] = (uint8_t)(node->first_address >> 8);
    out[19] = node->first_address >> 4 & 0x0F;
    be16_write(out + 20, OEM_UNKNOWN);
    out[23] = STATUS_1;
    snprintf((char *)out + 26, 18, "%s", node->short_name);
    snprintf((char *)out + 44, 64, "%s", node->long_name);
    snprintf((char *)out + 108, 64, "#0001 [%04u] OK", node->reply_count % 10000);
    be16_write(out + 172, (uint16_t)node->port_count);
    for (size_t port = 0; port < MIN(node->port_count, ARRAY_SIZE(node->active)); port++) {
        out[174 + port] = PORT_OUTPUTS;
        out[182 + port] = node->active[port] ? OUTPUT_ACTIVE : 0;
        out[190 + port] = (node->first_address + port) & 0x0F;
    }
    memcpy(out + 201, node->mac, sizeof node->mac);
    memcpy(out + 207, node->ip, sizeof node->ip);
    out[211] = node->bind_index;
    out[212] = STATUS_2_15_BIT_ADDRESSES;
}
