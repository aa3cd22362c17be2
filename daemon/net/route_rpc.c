/* /rpc: a session of the API, for one POST or for as long as a WebSocket lasts. */

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "net/http.h"
#include "net/routes.h"
#include "net/server_private.h"
#include "net/websocket.h"
#include "protocol/jsonrpc.h"

/* It outlasts its connection while a message waits, so that a client need not stay for its calls to be made.
 */
struct rpc_client {
    struct connection *connection;
    struct rpc_job job;
    bool is_waiting;
};

static void send_answer(void *context, void *tag, const char *text, size_t size)
{
    (void)tag;
    struct connection *connection = ((struct rpc_client *)context)->connection;
    if (connection && connection->request.method == METHOD_POST) {
        http_respond(connection, text ? &(struct response){200, "application/json", text, size, NULL}
                                      : &(struct response){.status = 204});
        server_shed_output(connection);
    } else if (connection && text) {
        websocket_send_text(connection, text, size);
    }
}

static void send_event(void *context, const char *event, const char *text, size_t size)
{
    (void)event;
    send_answer(context, NULL, text, size);
}

static void release(struct rpc_client *client)
{
    if (client->connection || client->is_waiting)
        return;
    api_session_close(client->job.session);
    free(client);
}

static void on_job_done(struct rpc_job *job)
{
    struct rpc_client *client = CONTAINER_OF(job, struct rpc_client, job);
    client->is_waiting = false;
    if (client->connection)
        websocket_hold(client->connection, false);
    release(client);
}

static void take(struct connection *connection, const uint8_t *bytes, size_t size)
{
    struct rpc_client *client = connection->state;
    struct server *server = connection->server;
    struct error error;
    assert(!client->is_waiting);
    int status = backlog_take(&server->backlog, &client->job, (const char *)bytes, size,
                              server_has_time(server), &error);
    client->is_waiting = status == BACKLOG_WAITS;
    if (client->is_waiting)
        websocket_hold(connection, true);
    char *refusal = status < 0 ? jsonrpc_print_error(NULL, jsonrpc_code_of(status), error.message) : NULL;
    if (refusal)
        send_answer(client, NULL, refusal, strlen(refusal));
    free(refusal);
}

static void on_body(struct connection *connection)
{
    int64_t start_ns = clock_steady_ns();
    take(connection, buffer_data(&connection->input), connection->input.size);
    server_spend(connection->server, start_ns);
}

static void on_message(struct connection *connection, const struct message *message)
{
    take(connection, message->data, message->size);
}

static void finish(struct connection *connection)
{
    struct rpc_client *client = connection->state;
    client->connection = NULL;
    release(client);
}

void serve_rpc(struct connection *connection)
{
    static const struct handler handler = {.on_body = on_body, .on_message = on_message, .finish = finish};
    bool is_websocket = connection->request.method == METHOD_WEBSOCKET;
    struct connection_name name = connection_name(connection);
    struct rpc_client *client = calloc(1, sizeof *client);
    const struct api_session_options options = {.peer = name.text,
                                                .read_only = connection->right < RIGHT_CHANGE,
                                                .context = client,
                                                .on_answer = send_answer,
                                                .on_event = is_websocket ? send_event : NULL};
    struct error error;
    int status =
        client ? api_session_open(&client->job.session, connection->server->options.api, &options, &error)
               : error_no_memory(&error);
    if (status < 0) {
        free(client);
        http_fail(connection, status, &error);
        return;
    }
    connection->handler = &handler;
    connection->state = client;
    client->connection = connection;
    client->job.done = on_job_done;
    if (is_websocket)
        websocket_accept(connection, LIMIT_JSON_BYTES);
    else
        http_read_body(connection, LIMIT_JSON_BYTES);
}
