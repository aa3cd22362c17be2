/*
 * One attempt to reach the broker, on a thread of its own. libmosquitto blocks while it resolves a name, even
 * in its asynchronous calls, and a TLS handshake takes longer than a frame. libuv's pool will not do: a
 * resolver that hangs would hold up the disk writes there, and the exit.
 */
#pragma once

#include <mosquitto.h>
#include <uv.h>

#include "net/mqtt/settings.h"

struct dial;

/* `done` is sent when the attempt has ended. */
int dial_start(struct dial **dial, const struct mqtt_settings *settings, uv_async_t *done,
               struct error *error);

/* After `done`: frees the dial, and gives the client that the broker has accepted, or NULL and the reason. */
struct mosquitto *dial_finish(struct dial *dial, struct error *error);

/* `done` is not sent from here on. Follow it with dial_destroy(). */
void dial_cancel(struct dial *dial);

/* Waits a moment for the thread. One that hangs in the resolver is left to free itself. Safe on NULL. */
void dial_destroy(struct dial *dial);

/* Words for a libmosquitto status. Call it before errno changes. */
const char *dial_explain(int code);
