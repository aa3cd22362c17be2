/* Open Pixel Control's TCP port. A connection that opens with "GET " becomes a WebSocket. */
#pragma once

#include <uv.h>

#include "net/inputs/opc_websocket.h"

enum { OPC_CONNECTIONS_MAX = 16 };

struct opc_server {
    struct input *input;
    int fd;
    uv_poll_t poll;
    uv_timer_t pause;
    struct opc_websockets websockets;
    struct opc_connection connections[OPC_CONNECTIONS_MAX];
};

/* `server` starts as zeros. After a failure too, it must be stopped and finished. */
int opc_server_init(struct opc_server *server, struct input *input, uv_loop_t *loop,
                    const struct opc_receiver *receiver, struct error *error);

/* Whether a connection from this host is open. */
bool opc_server_is_connected(const struct opc_server *server, const union address *host);

void opc_server_stop(struct opc_server *server);

/* After the loop has ended. */
void opc_server_finish(struct opc_server *server);
