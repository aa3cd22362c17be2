/* The body and the answer of a connection's one HTTP exchange. */
#pragma once

#include "net/connection.h"

struct response {
    int status;
    const char *media_type;
    /* Copied. */
    const void *body;
    size_t size;
    /* More header lines, each ending in CRLF, or NULL. Without them the answer is not to be cached. */
    const char *headers;
};

/* Gathers a body of up to `limit` bytes, then calls the handler's on_body(). */
void http_read_body(struct connection *connection, size_t limit);

/* Each of these answers the request. They do nothing if it has its answer, or the connection is dropped. */
void http_respond(struct connection *connection, const struct response *response);
void http_respond_json(struct connection *connection, int status, const cJSON *json, const char *headers);
void http_refuse(struct connection *connection, int status, const char *message, const char *headers);
/* Refuses with the HTTP status that suits a negative errno. */
void http_fail(struct connection *connection, int status, const struct error *error);

/* Gives the client its full time for the next step. */
void http_renew_patience(struct connection *connection);

/* From the transport and the timer. http_on_writable() returns false to close the connection. */
void http_on_body(struct connection *connection, uint8_t *bytes, size_t size);
bool http_on_writable(struct connection *connection);
void http_on_deadline(struct connection *connection);
