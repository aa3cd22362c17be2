/* Open Pixel Control: as a byte stream, in datagrams, and in Fadecandy's WebSocket form. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "base/error.h"

enum { OPC_PORT = 7890, OPC_HEADER_SIZE = 4, OPC_MESSAGE_MAX = OPC_HEADER_SIZE + UINT16_MAX };
enum { OPC_CHANNEL_ALL = 0 };
enum { OPC_SET_PIXELS_8 = 0, OPC_SET_PIXELS_16 = 2, OPC_SYSTEM_EXCLUSIVE = 255 };

struct opc_message {
    uint8_t channel, command;
    /* Points into the bytes that were read. */
    const uint8_t *data;
    size_t size;
};

/* Reads the message that `bytes` start with. Returns its size, header included, or 0 if it is not whole. */
size_t opc_parse(struct opc_message *message, const uint8_t *bytes, size_t size);

/* Reads a binary WebSocket message, whose length field means nothing. -EBADMSG if it has no header. */
int opc_parse_websocket(struct opc_message *message, const uint8_t *bytes, size_t size, struct error *error);

/*
 * Whether a connection that opens with these bytes speaks HTTP. A GET may ask for a WebSocket. A POST, which
 * any web page can send, would otherwise pass for an unknown command, and its body for the next messages.
 */
bool opc_is_http(const uint8_t first[OPC_HEADER_SIZE]);
