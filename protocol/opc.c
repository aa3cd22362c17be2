#include "protocol/opc.h"

#include <string.h>

#include "protocol/byte_order.h"

size_t opc_parse(struct opc_message *message, const uint8_t *bytes, size_t size)
{
    if (size < OPC_HEADER_SIZE || be16_read(bytes + 2) > size - OPC_HEADER_SIZE)
        return 0;
    *message = (struct opc_message){bytes[0], bytes[1], bytes + OPC_HEADER_SIZE, be16_read(bytes + 2)};
    return OPC_HEADER_SIZE + message->size;
}

int opc_parse_websocket(struct opc_message *message, const uint8_t *bytes, size_t size, struct error *error)
{
    if (size < OPC_HEADER_SIZE)
        return error_set(error, -EBADMSG, "%zu bytes are too few for an OPC header", size);
    *message = (struct opc_message){bytes[0], bytes[1], bytes + OPC_HEADER_SIZE, size - OPC_HEADER_SIZE};
    return 0;
}

bool opc_is_http(const uint8_t first[OPC_HEADER_SIZE])
{
    return memcmp(first, "GET ", OPC_HEADER_SIZE) == 0 || memcmp(first, "POST", OPC_HEADER_SIZE) == 0;
}
