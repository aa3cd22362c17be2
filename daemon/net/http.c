#include "net/http.h"

#include <inttypes.h>
#include <libwebsockets.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "net/server_private.h"
#include "net/transport_limits.h"
#include "protocol/jsonrpc.h"

enum { WRITE_BYTES_MAX = 64 * 1024 };

static const struct status {
    int number;
    const char *phrase;
    enum jsonrpc_code code;
} statuses[] = {
    {500, "Internal Server Error", JSONRPC_FAILED},
    {200, "OK", 0},
    {204, "No Content", 0},
    {304, "Not Modified", 0},
    {400, "Bad Request", JSONRPC_INVALID_PARAMS},
    {401, "Unauthorized", JSONRPC_DENIED},
    {403, "Forbidden", JSONRPC_DENIED},
    {404, "Not Found", JSONRPC_NOT_FOUND},
    {405, "Method Not Allowed", JSONRPC_INVALID_REQUEST},
    {413, "Content Too Large", JSONRPC_LIMIT},
    {426, "Upgrade Required", JSONRPC_INVALID_REQUEST},
    {429, "Too Many Requests", JSONRPC_LIMIT},
    {503, "Service Unavailable", JSONRPC_LIMIT},
    {507, "Insufficient Storage", JSONRPC_LIMIT},
};

static const struct status *find_status(int number)
{
    for (size_t i = 1; i < ARRAY_SIZE(statuses); i++) {
        if (statuses[i].number == number)
            return &statuses[i];
    }
    return &statuses[0];
}

static uint64_t patience_ms(const struct connection *connection)
{
    return MIN(HTTP_PATIENCE_MS, connection->server->options.access->client_timeout_ms);
}

void http_renew_patience(struct connection *connection)
{
    connection_set_deadline(connection, connection_now_ms(connection) + patience_ms(connection));
}

/* Refuses the request, if so many more bytes would be too many for the server to hold. */
static bool afford(struct connection *connection, size_t size)
{
    if (size <= LIMIT_JSON_BYTES)
        return true;
    FOR_EACH_CONNECTION(each, connection->server)
        size += connection_is_http(each) ? each->input.capacity + each->output.capacity : 0;
    if (size <= HTTP_BUFFERED_BYTES_MAX)
        return true;
    http_refuse(connection, 503, "too many large transfers are under way; try again", NULL);
    return false;
}

static void write_head(char *out, size_t size, const struct connection *connection,
                       const struct response *response)
{
    const struct status *status = find_status(response->status);
    snprintf(out, size,
             "HTTP/1.1 %d %s\r\nConnection: close\r\nX-Content-Type-Options: nosniff\r\n"
             "Cross-Origin-Resource-Policy: same-origin\r\n%s",
             status->number, status->phrase,
             response->headers ? response->headers : "Cache-Control: no-store\r\n");
    if (response->media_type)
        text_append(out, size, "Content-Type: %s\r\nContent-Length: %zu\r\n", response->media_type,
                    response->size);
    const struct credentials *credentials = &connection->request.credentials;
    if (gate_is_guest(connection->server->options.access, credentials))
        text_append(out, size, "Access-Control-Allow-Origin: %s\r\nVary: Origin\r\n", credentials->origin);
    text_append(out, size, "\r\n");
}

/* Until the answer, libwebsockets would spin on a client that sends more or shuts its side. */
static void wait_quietly(struct connection *connection)
{
    connection_pause(connection, true);
}

static void start_answer(struct connection *connection)
{
    connection->phase = PHASE_ANSWER;
    http_renew_patience(connection);
    connection_pause(connection, false);
    lws_callback_on_writable(connection->wsi);
}

void http_respond(struct connection *connection, const struct response *response)
{
    size_t size = connection->request.method == METHOD_HEAD ? 0 : response->size;
    if (connection->phase > PHASE_WORK ||
        (connection->request.method == METHOD_GET && !afford(connection, size)))
        return;
    char head[2048];
    write_head(head, sizeof head, connection, response);
    if (!buffer_reserve(&connection->output, strlen(head) + size)) {
        connection_drop(connection);
        return;
    }
    buffer_append(&connection->output, head, strlen(head));
    buffer_append(&connection->output, response->body, size);
    if (connection->hold_until_ms <= connection_now_ms(connection)) {
        start_answer(connection);
        return;
    }
    connection->phase = PHASE_HELD;
    connection_set_deadline(connection, connection->hold_until_ms);
    wait_quietly(connection);
}

void http_respond_json(struct connection *connection, int status, const cJSON *json, const char *headers)
{
    char *text = cJSON_PrintUnformatted(json);
    if (text)
        http_respond(connection, &(struct response){status, "application/json", text, strlen(text), headers});
    else
        connection_drop(connection);
    free(text);
}

void http_refuse(struct connection *connection, int status, const char *message, const char *headers)
{
    cJSON *json = jsonrpc_bare_error(find_status(status)->code, message);
    if (strcmp(connection->request.path, "/rpc") == 0) {
        cJSON_AddStringToObject(json, "jsonrpc", "2.0");
        cJSON_AddNullToObject(json, "id");
    }
    http_respond_json(connection, status, json, headers);
    cJSON_Delete(json);
}

void http_fail(struct connection *connection, int status, const struct error *error)
{
    int number = status == -EINVAL                          ? 400
                 : status == -ENOENT                        ? 404
                 : status == -EFBIG                         ? 413
                 : status == -ENOSPC || status == -EDQUOT   ? 507
                 : jsonrpc_code_of(status) == JSONRPC_LIMIT ? 503
                                                            : 500;
    http_refuse(connection, number, error->message, NULL);
}

static bool has_whole_body(const struct connection *connection)
{
    return connection->request.is_chunked ? connection->chunked.state >= CHUNKED_DONE
                                          : connection->received >= connection->request.content_length;
}

static void refuse_size(struct connection *connection, uint64_t size)
{
    struct error error;
    error_format(&error, NULL, "the body of %" PRIu64 "%s bytes is past the limit of %zu", size,
                 connection->request.is_chunked ? " or more" : "", connection->input_limit);
    http_fail(connection, -EFBIG, &error);
}

static void deliver_if_whole(struct connection *connection)
{
    if (connection->chunked.state == CHUNKED_BROKEN) {
        http_refuse(connection, 400, "the body is not in chunks, as Transfer-Encoding says", NULL);
    } else if (has_whole_body(connection)) {
        connection->phase = PHASE_WORK;
        connection_set_deadline(connection, connection_now_ms(connection) + HTTP_WORK_MS);
        connection->handler->on_body(connection);
        /* A paused connection cannot write, and "100 Continue" may still wait. */
        if (connection->phase == PHASE_WORK && !connection->output.size)
            wait_quietly(connection);
    }
}

void http_read_body(struct connection *connection, size_t limit)
{
    static const char go_on[] = "HTTP/1.1 100 Continue\r\n\r\n";
    const struct request *request = &connection->request;
    connection->input_limit = limit;
    if (request->content_length > limit) {
        refuse_size(connection, request->content_length);
        return;
    }
    size_t room = request->is_chunked ? limit : request->content_length;
    if (!afford(connection, room))
        return;
    if (!buffer_reserve(&connection->input, room)) {
        connection_drop(connection);
        return;
    }
    connection->phase = PHASE_BODY;
    http_renew_patience(connection);
    if (request->expects_continue && buffer_append(&connection->output, go_on, strlen(go_on)))
        lws_callback_on_writable(connection->wsi);
    deliver_if_whole(connection);
}

void http_on_body(struct connection *connection, uint8_t *bytes, size_t size)
{
    if (has_whole_body(connection))
        return;
    if (connection->request.is_chunked)
        size = chunked_decode(&connection->chunked, bytes, size);
    connection->received += size;
    if (connection->phase != PHASE_BODY)
        return;
    if (connection->received > connection->input_limit) {
        refuse_size(connection, connection->received);
        return;
    }
    buffer_append(&connection->input, bytes, size);
    connection->deadline_ms = MIN(connection->deadline_ms + size / HTTP_SLOWEST_BYTES_PER_MS,
                                  connection_now_ms(connection) + patience_ms(connection));
    deliver_if_whole(connection);
}

/*
 * libwebsockets reads nothing while it answers, so it spins if a client that does not take the answer sends
 * more or shuts its side. Such a connection is paused. A paused one does not write either, so this looks
 * after each turn of the loop, which the socket wakes when it has room again.
 */
static void pause_stalled_answers(uv_check_t *check)
{
    struct server *server = CONTAINER_OF(check, struct server, answering);
    bool has_any = false;
    FOR_EACH_CONNECTION(each, server) {
        if (each->phase != PHASE_ANSWER || !has_whole_body(each))
            continue;
        has_any = true;
        connection_pause(each, poll(&(struct pollfd){each->arrival.fd, POLLOUT, 0}, 1, 0) == 0);
    }
    if (!has_any)
        uv_check_stop(check);
}

bool http_on_writable(struct connection *connection)
{
    struct buffer *output = &connection->output;
    size_t size = MIN(output->size, WRITE_BYTES_MAX);
    if (size) {
        if (lws_write(connection->wsi, buffer_data(output), size, LWS_WRITE_HTTP) < 0)
            return false;
        buffer_consume(output, size);
        if (connection->phase == PHASE_ANSWER)
            http_renew_patience(connection);
    }
    if (output->size || lws_partial_buffered(connection->wsi)) {
        lws_callback_on_writable(connection->wsi);
        uv_check_start(&connection->server->answering, pause_stalled_answers);
        return true;
    }
    /* Closing with some of the body unread would reset the connection, and the answer could be lost. */
    if (connection->phase != PHASE_ANSWER || !has_whole_body(connection))
        return true;
    /* So would what came after it, such as a pipelined request. */
    char surplus[HEADER_BYTES_MAX];
    recv(connection->arrival.fd, surplus, sizeof surplus, 0);
    return false;
}

void http_on_deadline(struct connection *connection)
{
    if (connection->phase == PHASE_HELD) {
        start_answer(connection);
        return;
    }
    connection->server->counts.refusals[REFUSAL_TIMEOUT]++;
    connection_drop(connection);
}
