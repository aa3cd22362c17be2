/* Whole messages in, a bounded queue out, and the watch on silence. */
#pragma once

#include "net/connection.h"

enum close_code {
    CLOSE_GOING_AWAY = 1001,
    CLOSE_POLICY = 1008,
    CLOSE_TOO_BIG = 1009,
};

/* Grants the upgrade. The handler gets the data of messages of up to `limit` bytes. */
void websocket_accept(struct connection *connection, size_t limit);

/*
 * Queues a message of `size` bytes for the caller to fill. Returns NULL if the connection is closing, or
 * closes now because its client does not read. Like the rest, it never calls the handler.
 */
uint8_t *websocket_queue(struct connection *connection, size_t size, bool is_binary);
void websocket_send_text(struct connection *connection, const char *text, size_t size);

/* Asks for the handler's on_turn(), once the socket can take more. */
void websocket_ask_turn(struct connection *connection);

/* From on_message: no other message follows until the hold is lifted. */
void websocket_hold(struct connection *connection, bool is_held);

/* Says why after what is queued, and closes. `reason` must be a literal of at most 123 bytes. */
void websocket_close(struct connection *connection, enum close_code code, const char *reason);

/* From the transport and the timer. websocket_on_writable() returns false to close the connection. */
void websocket_on_open(struct connection *connection);
void websocket_on_receive(struct connection *connection, const uint8_t *bytes, size_t size);
void websocket_note_life(struct connection *connection);
bool websocket_on_writable(struct connection *connection);
void websocket_on_deadline(struct connection *connection);
