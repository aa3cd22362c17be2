/* Fadecandy's WebSocket form of OPC: pixels in binary messages, and questions in JSON. */
#pragma once

#include "net/inputs/opc_connection.h"

struct opc_websockets {
    struct opc_receiver receiver;
    struct lws_context *context;
    struct lws_vhost *vhost;
    void *loops[1];
};

int opc_websockets_init(struct opc_websockets *websockets, uv_loop_t *loop,
                        const struct opc_receiver *receiver, struct error *error);

/* Takes over the connection's descriptor, whose request is still unread. At its end the phase is OPC_FREE. */
void opc_websockets_adopt(struct opc_websockets *websockets, struct opc_connection *connection);

void opc_websockets_stop(struct opc_websockets *websockets);

/* After the loop has ended. */
void opc_websockets_finish(struct opc_websockets *websockets);
