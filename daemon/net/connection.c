#include "net/connection.h"

#include <libwebsockets.h>
#include <stdlib.h>
#include <string.h>

#include "net/server_private.h"

enum { DROPPED_MS = 100 };

uint64_t connection_now_ms(const struct connection *connection)
{
    return uv_now(connection->server->options.loop);
}

void connection_set_deadline(struct connection *connection, uint64_t deadline_ms)
{
    connection->deadline_ms = deadline_ms;
    server_wake_at(connection->server, deadline_ms);
}

void connection_pause(struct connection *connection, bool is_paused)
{
    if (is_paused != connection->is_paused)
        lws_rx_flow_control(connection->wsi, !is_paused);
    connection->is_paused = is_paused;
}

void connection_release(struct connection *connection)
{
    const struct handler *handler = connection->handler;
    connection->handler = NULL;
    if (handler && handler->finish)
        handler->finish(connection);
    connection->state = NULL;
}

void connection_drop(struct connection *connection)
{
    if (connection->phase == PHASE_DROPPED)
        return;
    connection->phase = PHASE_DROPPED;
    connection_set_deadline(connection, connection_now_ms(connection) + DROPPED_MS);
    /* The next read or write of libwebsockets now fails. */
    shutdown(connection->arrival.fd, SHUT_RDWR);
    connection_pause(connection, false);
    lws_callback_on_writable(connection->wsi);
}

void connection_force_close(struct connection *connection)
{
    connection_set_deadline(connection, connection_now_ms(connection) + DROPPED_MS);
    /* It closes nothing with bytes unsent until a write has failed, and a full Unix socket invites no write.
     */
    uint8_t room[LWS_PRE + 1] = {0};
    if (lws_partial_buffered(connection->wsi))
        lws_write(connection->wsi, room + LWS_PRE, 1, LWS_WRITE_HTTP);
    lws_set_timeout(connection->wsi, PENDING_TIMEOUT_USER_OK, LWS_TO_KILL_SYNC);
}

void connection_destroy(struct connection *connection)
{
    struct server *server = connection->server;
    connection->phase = PHASE_DROPPED;
    connection_release(connection);
    TAILQ_REMOVE(&server->connections, connection, link);
    buffer_finish(&connection->input);
    buffer_finish(&connection->output);
    explicit_bzero(&connection->request, sizeof connection->request);
    free(connection);
    if (!TAILQ_EMPTY(&server->connections))
        return;
    uv_timer_stop(&server->timer);
    server->timer_due_ms = UINT64_MAX;
    if (server->is_stopping)
        server_wake_at(server, 0);
}

struct connection_name connection_name(const struct connection *connection)
{
    struct connection_name name;
    snprintf(name.text, sizeof name.text, "%s %s",
             connection->request.method == METHOD_WEBSOCKET ? "ws" : "http", connection->arrival.peer);
    return name;
}
