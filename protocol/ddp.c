#include "protocol/ddp.h"

#include <string.h>

#include "protocol/byte_order.h"

enum {
    FLAG_PUSH = 0x01,
    FLAG_QUERY = 0x02,
    FLAG_REPLY = 0x04,
    FLAG_STORAGE = 0x08,
    FLAG_TIMECODE = 0x10,
    VERSION_1 = 0x40,
    VERSION_MASK = 0xC0,
    TIMECODE_SIZE = 4,
    SIZE_CODE_16_BITS = 4,
};

int ddp_parse(struct ddp_packet *packet, const uint8_t *bytes, size_t size, struct error *error)
{
    size_t header_size = DDP_HEADER_SIZE + (size && (bytes[0] & FLAG_TIMECODE) ? TIMECODE_SIZE : 0);
    if (size < header_size)
        return error_set(error, -EBADMSG, "%zu bytes are too few for a DDP header", size);
    if ((bytes[0] & VERSION_MASK) != VERSION_1)
        return error_set(error, -EBADMSG, "not DDP version 1: the first byte is 0x%02X", bytes[0]);
    *packet = (struct ddp_packet){
        .push = bytes[0] & FLAG_PUSH,
        .query = bytes[0] & FLAG_QUERY,
        .reply = bytes[0] & FLAG_REPLY,
        .storage = bytes[0] & FLAG_STORAGE,
        .kind = bytes[2] >> 3 & 7,
        .wide = (bytes[2] & 7) == SIZE_CODE_16_BITS,
        .id = bytes[3],
        .offset = be32_read(bytes + 4),
        .data = bytes + header_size,
    };
    /* A query's length says how much to read, not how much follows. */
    packet->size = packet->query ? 0 : be16_read(bytes + 8);
    if (packet->size > size - header_size)
        return error_set(error, -EBADMSG, "the header promises %zu bytes of data, but %zu follow",
                         packet->size, size - header_size);
    return 0;
}

void ddp_write_reply_header(uint8_t out[DDP_HEADER_SIZE], uint8_t id, uint16_t size)
{
    memset(out, 0, DDP_HEADER_SIZE);
    out[0] = VERSION_1 | FLAG_REPLY | FLAG_PUSH;
    out[3] = id;
    be16_write(out + 8, size);
}
