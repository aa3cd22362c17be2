/* The server's limits besides those of base/limits.h. docs/api.md lists them. */
#pragma once

enum {
    HEADER_BYTES_MAX = 16 * 1024,
    /* What libwebsockets can read of Sec-WebSocket-Protocol. */
    SUBPROTOCOLS_BYTES_MAX = 125,

    /* After so much work on messages in one turn of the loop, the rest wait for the next. */
    TURN_US = 400,
    /* The answers and events that wait for all clients to read them. */
    UNREAD_BYTES_MAX = 32 * 1024 * 1024,

    /* For a request's head, and for a body or an answer that has stalled. */
    HTTP_PATIENCE_MS = 10 * 1000,
    /* A body that comes more slowly runs out of patience. */
    HTTP_SLOWEST_BYTES_PER_MS = 16,
    /* For the daemon's own work on a request. */
    HTTP_WORK_MS = 60 * 1000,
    /* The bodies of all requests and answers under way. */
    HTTP_BUFFERED_BYTES_MAX = 32 * 1024 * 1024,

    /* With so much waiting for a client to read, the daemon stops reading from it. */
    WEBSOCKET_PAUSE_BYTES = 128 * 1024,
    /* With so much, which only events can bring about, the connection is closed. */
    WEBSOCKET_QUEUE_BYTES_MAX = 2 * 1024 * 1024,
    /* A message that is merely too long gets an error; one past this closes the connection. */
    WEBSOCKET_MESSAGE_BYTES_MAX = 16 * 1024 * 1024,
    WEBSOCKET_CLOSING_MS = 500,
};
