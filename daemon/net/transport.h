/* libwebsockets on the daemon's loop: it gets accepted sockets, and its callbacks go to their connections. */
#pragma once

#include "net/connection.h"

struct transport;

/* After a failure too, `*transport` must be stopped and destroyed. */
int transport_create(struct transport **transport, uv_loop_t *loop, const struct access_tls *tls,
                     struct error *error);

/* Takes the connection's socket in every case. After success, the transport destroys the connection. */
bool transport_adopt(struct transport *transport, struct connection *connection);

/* Reads the certificate and the key again, for the connections to come. */
void transport_renew_certificate(struct transport *transport);

/* Once no connection is left, and not from one of their callbacks. */
void transport_stop(struct transport *transport);

/* After the loop has ended. */
void transport_destroy(struct transport *transport);
