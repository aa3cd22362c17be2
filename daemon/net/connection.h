/*
 * One client's socket. It carries a single HTTP exchange (http.h), which may turn into a WebSocket
 * (websocket.h). Keep-alive is left out because libwebsockets 4.1 misreads pipelined bodies.
 */
#pragma once

#include <sys/queue.h>

#include "net/buffer.h"
#include "net/chunked.h"
#include "net/listeners.h"
#include "net/request.h"

struct connection;
struct server;

enum phase {
    PHASE_HEAD,      /* waits for the request */
    PHASE_BODY,      /* gathers its body for a route */
    PHASE_WORK,      /* waits for the route's answer */
    PHASE_HELD,      /* has an answer that must not go before the deadline */
    PHASE_ANSWER,    /* sends the answer, and discards what is left of the body */
    PHASE_WEBSOCKET, /* from the moment that the upgrade is granted */
    PHASE_CLOSING,   /* says goodbye on a WebSocket */
    PHASE_DROPPED,   /* waits for libwebsockets to notice */
};

/* A whole WebSocket message. Its data is NULL if it is longer than the route takes. */
struct message {
    const uint8_t *data;
    size_t size;
    bool is_binary;
};

/* What a route does with a connection. Any of them may be NULL. */
struct handler {
    /* The request's body is in `input`. */
    void (*on_body)(struct connection *connection);
    void (*on_message)(struct connection *connection, const struct message *message);
    /* A WebSocket has nothing left to send: at its start, and after websocket_ask_turn(). */
    void (*on_turn)(struct connection *connection);
    /* Frees `state`. No other call follows. */
    void (*finish)(struct connection *connection);
};

struct connection {
    struct server *server;
    TAILQ_ENTRY(connection) link;
    struct lws *wsi;
    struct arrival arrival;
    enum phase phase;
    uint64_t arrived_ms, deadline_ms;

    struct request request;
    const struct route *route;
    enum right right;
    const struct handler *handler;
    void *state;

    struct buffer input, output;
    /* The longest body or message that the route takes. */
    size_t input_limit;
    /* Of the body or message under way, kept or not. */
    uint64_t received;

    struct chunked chunked;
    /* The answer must not go before this. */
    uint64_t hold_until_ms;
    bool is_paused;

    struct {
        bool is_open, wants_turn, wants_ping;
        /* The route is not ready for another message. */
        bool is_held;
        /* How much of the first message in `output` has gone. */
        size_t written;
        /* The client may stay silent for as long as TCP finds it alive. */
        bool may_be_silent;
        uint64_t heard_ms;
        unsigned pings;
        int close_code;
        const char *close_reason;
    } websocket;
};

TAILQ_HEAD(connection_list, connection);

static inline bool connection_is_http(const struct connection *connection)
{
    return connection->phase < PHASE_WEBSOCKET;
}

uint64_t connection_now_ms(const struct connection *connection);
void connection_set_deadline(struct connection *connection, uint64_t deadline_ms);

/* Stops reading from the client, or goes on. */
void connection_pause(struct connection *connection, bool is_paused);

/* Ends the route's part. Not from inside a call that the scene or the API makes. */
void connection_release(struct connection *connection);

/* Cuts the connection. Safe anywhere: it is released and freed on a later turn of the loop. */
void connection_drop(struct connection *connection);

/* For a dropped connection that libwebsockets neither reads nor writes. Only from the timer. */
void connection_force_close(struct connection *connection);

/* For when libwebsockets has let go of it. */
void connection_destroy(struct connection *connection);

/* "ws 127.0.0.1:40112": `connection_name(connection).text`. */
struct connection_name {
    char text[sizeof "http " + ADDRESS_TEXT_SIZE];
};

struct connection_name connection_name(const struct connection *connection);
