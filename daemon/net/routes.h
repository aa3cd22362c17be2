/* Which path does what, and who may ask for it. Each route answers, reads a body, or accepts a WebSocket. */
#pragma once

#include "net/connection.h"

struct route {
    /* A last * stands for the rest of the path. */
    const char *path;
    unsigned methods;
    enum right right;
    void (*serve)(struct connection *connection);
};

/* Reads the request's head, checks it at the gate, and hands it to its route. */
void routes_dispatch(struct connection *connection, bool wants_websocket);

void serve_panel(struct connection *connection);
void serve_rpc(struct connection *connection);
void serve_frames(struct connection *connection);
void serve_preview(struct connection *connection);
void serve_images(struct connection *connection);
void serve_metrics(struct connection *connection);
void serve_health(struct connection *connection);
