#include <stdlib.h>
#include <unistd.h>

#include "net/http.h"
#include "net/previews.h"
#include "net/server_private.h"
#include "net/transport.h"
#include "net/transport_limits.h"
#include "net/websocket.h"

int server_create(struct server **server, const struct server_options *options, struct error *error)
{
    struct server *made = calloc(1, sizeof *made);
    *server = NULL;
    if (!made)
        return error_no_memory(error);
    made->options = *options;
    made->timer_due_ms = UINT64_MAX;
    TAILQ_INIT(&made->connections);
    gethostname(made->machine, sizeof made->machine - 1);
    int status = listeners_create(&made->listeners, options->access, options->inherited_fds,
                                  options->inherited_count, error);
    if (status == 0)
        *server = made;
    else
        free(made);
    return status;
}

int server_start(struct server *server, struct error *error)
{
    const struct server_options *options = &server->options;
    const struct listeners_owner owner = {server, server_admit, server_free_descriptor};
    server->is_started = true;
    uv_timer_init(options->loop, &server->timer);
    uv_check_init(options->loop, &server->answering);
    backlog_init(&server->backlog, options->loop, options->frame_due_ns, options->context);
    int status = previews_create(&server->previews, options, error);
    if (status == 0)
        status = transport_create(&server->transport, options->loop, &options->access->tls, error);
    return status < 0 ? status : listeners_start(server->listeners, options->loop, &owner, error);
}

static void on_timer(uv_timer_t *timer)
{
    struct server *server = CONTAINER_OF(timer, struct server, timer);
    uint64_t now_ms = uv_now(timer->loop);
    server->timer_due_ms = UINT64_MAX;
    if (server->is_stopping && TAILQ_EMPTY(&server->connections)) {
        transport_stop(server->transport);
        previews_stop(server->previews);
        uv_close((uv_handle_t *)&server->answering, NULL);
        uv_close((uv_handle_t *)timer, NULL);
        return;
    }
    FOR_EACH_CONNECTION(each, server) {
        if (server->is_stopping && now_ms >= server->stop_due_ms)
            connection_drop(each);
        if (each->deadline_ms > now_ms)
            server_wake_at(server, each->deadline_ms);
        else if (each->phase == PHASE_DROPPED)
            connection_force_close(each);
        else if (connection_is_http(each))
            http_on_deadline(each);
        else
            websocket_on_deadline(each);
    }
    if (server->is_stopping && now_ms < server->stop_due_ms)
        server_wake_at(server, server->stop_due_ms);
}

void server_wake_at(struct server *server, uint64_t due_ms)
{
    if (due_ms >= server->timer_due_ms)
        return;
    uint64_t now_ms = uv_now(server->options.loop);
    server->timer_due_ms = due_ms;
    uv_timer_start(&server->timer, on_timer, due_ms > now_ms ? due_ms - now_ms : 0, 0);
}

bool server_has_time(const struct server *server)
{
    return server->turn_ms != uv_now(server->options.loop) || server->turn_spent_ns < TURN_US * NS_PER_US;
}

void server_spend(struct server *server, int64_t since_ns)
{
    uint64_t now_ms = uv_now(server->options.loop);
    if (server->turn_ms != now_ms)
        server->turn_spent_ns = 0;
    server->turn_ms = now_ms;
    server->turn_spent_ns += clock_steady_ns() - since_ns;
}

void server_reconfigure(struct server *server, const struct access *access)
{
    server->options.access = access;
    transport_renew_certificate(server->transport);
    FOR_EACH_CONNECTION(each, server) {
        const struct credentials *credentials = &each->request.credentials;
        struct error error;
        if (each->right == RIGHT_NONE || (gate_right(access, credentials) == each->right &&
                                          gate_check_site(access, server->machine, credentials, &error) == 0))
            continue;
        if (each->phase == PHASE_BODY)
            connection_drop(each);
        websocket_close(each, CLOSE_POLICY, "the access settings have changed");
    }
}

void server_frame_shown(struct server *server)
{
    if (server)
        previews_touch(server->previews);
}

void server_stop(struct server *server)
{
    if (!server || server->is_stopping)
        return;
    server->is_stopping = true;
    listeners_stop(server->listeners);
    if (!server->is_started)
        return;
    /* A request that is being worked on or answered has until the last WebSocket's goodbye is due. */
    FOR_EACH_CONNECTION(each, server) {
        websocket_close(each, CLOSE_GOING_AWAY, "the daemon is stopping");
        if (each->phase == PHASE_HEAD || each->phase == PHASE_BODY || each->phase == PHASE_HELD)
            connection_drop(each);
        if (each->phase != PHASE_WORK)
            connection_release(each);
    }
    backlog_stop(&server->backlog);
    server->stop_due_ms = uv_now(server->options.loop) + WEBSOCKET_CLOSING_MS;
    server_wake_at(server, 0);
}

void server_destroy(struct server *server)
{
    if (!server)
        return;
    transport_destroy(server->transport);
    previews_destroy(server->previews);
    listeners_destroy(server->listeners);
    free(server);
}
