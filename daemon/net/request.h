/* The head of an HTTP request, copied out of libwebsockets, which forgets it at an upgrade. */
#pragma once

#include "net/gate.h"

struct lws;

enum method {
    METHOD_GET = 1 << 0,
    METHOD_HEAD = 1 << 1,
    METHOD_POST = 1 << 2,
    METHOD_PUT = 1 << 3,
    METHOD_DELETE = 1 << 4,
    METHOD_OPTIONS = 1 << 5,
    METHOD_PATCH = 1 << 6,
    /* A GET that asks for a WebSocket. */
    METHOD_WEBSOCKET = 1 << 7,
};

#define WEBSOCKET_SUBPROTOCOL "lp586xd"

struct request {
    enum method method;
    /* Decoded. */
    char path[512];
    struct credentials credentials;
    uint64_t content_length;
    bool is_chunked, expects_continue, accepts_gzip;
    char if_none_match[256];
};

/*
 * False if the URL holds an encoded line break. libwebsockets ends the line there, and takes the rest of it
 * and the next header for one unknown header. A page could hide its Host or Origin that way.
 */
bool request_line_is_whole(struct lws *wsi);

/* Fills all but `credentials.entrance` and `.has_tls`. What it refuses is a bad request. */
int request_read(struct request *request, struct lws *wsi, bool wants_websocket, struct error *error);

/*
 * Reads the query string by a table, while libwebsockets still has it. A PARAM_JSON value is JSON if it
 * starts with { or [, and else a text. Such values borrow from `*query`, which the caller deletes in every
 * case.
 */
int request_read_query(struct lws *wsi, const struct param *table, void *values, cJSON **query,
                       struct error *error);

/* "GET, HEAD": the names of a set of methods. */
void request_name_methods(char *out, size_t size, unsigned methods);
