/* /rpc: a session of the API, for one POST or for as long as a WebSocket lasts. */

#include "api/session.h"
#include "net/http.h"
#include "net/routes.h"
#include "net/server_private.h"
#include "net/websocket.h"

enum { TURN_MS = 2 };

static void send_answer(void *context, void *tag, const char *text, size_t size)
{
    (void)tag;
    struct connection *connection = context;
    if (connection->request.method == METHOD_POST)
        http_respond(connection, text ? &(struct response){200, "application/json", text, size, NULL}
                                      : &(struct response){.status = 204});
    else if (text)
        websocket_send_text(connection, text, size);
}

static void send_event(void *context, const char *event, const char *text, size_t size)
{
    (void)event;
    websocket_send_text(context, text, size);
}

static void on_body(struct connection *connection)
{
    api_session_receive(connection->state, (const char *)buffer_data(&connection->input),
                        connection->input.size, NULL);
}

static void on_message(struct connection *connection, const struct message *message)
{
    api_session_receive(connection->state, (const char *)message->data, message->size, NULL);
    /* One read can bring hundreds of calls, and frames are due meanwhile. uv_now() is when this turn began.
     */
    if (uv_hrtime() / NS_PER_MS - connection_now_ms(connection) >= TURN_MS)
        websocket_yield(connection);
}

static void finish(struct connection *connection)
{
    api_session_close(connection->state);
}

void serve_rpc(struct connection *connection)
{
    static const struct handler handler = {.on_body = on_body, .on_message = on_message, .finish = finish};
    bool is_websocket = connection->request.method == METHOD_WEBSOCKET;
    struct connection_name name = connection_name(connection);
    const struct api_session_options options = {.peer = name.text,
                                                .read_only = connection->right < RIGHT_CHANGE,
                                                .context = connection,
                                                .on_answer = send_answer,
                                                .on_event = is_websocket ? send_event : NULL};
    struct api_session *session;
    struct error error;
    int status = api_session_open(&session, connection->server->options.api, &options, &error);
    if (status < 0) {
        http_fail(connection, status, &error);
        return;
    }
    connection->handler = &handler;
    connection->state = session;
    if (is_websocket)
        websocket_accept(connection, LIMIT_JSON_BYTES);
    else
        http_read_body(connection, LIMIT_JSON_BYTES);
}
