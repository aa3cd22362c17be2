/* One connection to the OPC port, plain or WebSocket. */
#pragma once

#include "net/inputs/input.h"
#include "protocol/opc.h"

struct opc_receiver {
    void (*on_message)(struct input *input, const struct arrival *arrival, const struct opc_message *message);
    void (*on_close)(struct input *input, const union address *peer);
};

enum opc_phase { OPC_FREE, OPC_UNDECIDED, OPC_PLAIN, OPC_WEBSOCKET };

struct opc_connection {
    struct input *input;
    const struct opc_receiver *receiver;
    enum opc_phase phase;
    union address peer;
    /* Until the connection closes, or libwebsockets takes it. */
    int fd;
    uv_poll_t poll;
    /* The place is not free again before libuv has let go of `poll`. */
    bool is_polled;
    /* The part of a message that has come. The room, OPC_MESSAGE_MAX, is kept for the next connection. */
    uint8_t *bytes;
    size_t size;
    /* For a WebSocket: the answer that waits to be written, after LWS_PRE bytes. */
    char *answer;
};

static inline struct arrival opc_connection_arrival(const struct opc_connection *connection)
{
    return (struct arrival){&connection->peer, connection->bytes, connection->size, clock_steady_ns()};
}
