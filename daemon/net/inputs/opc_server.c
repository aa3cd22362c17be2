#include "net/inputs/opc_server.h"

#include <netinet/tcp.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "net/inputs/sockets.h"

enum { PAUSE_MS = 100 };

static void set_option(int fd, int level, int name, int value)
{
    setsockopt(fd, level, name, &value, sizeof value);
}

static void on_poll_closed(uv_handle_t *handle)
{
    struct opc_connection *connection = handle->data;
    connection->is_polled = false;
}

static void close_connection(struct opc_connection *connection)
{
    connection->phase = OPC_FREE;
    uv_close((uv_handle_t *)&connection->poll, on_poll_closed);
    close(connection->fd);
}

/* Returns false once the connection has ended. */
static bool read_messages(struct opc_connection *connection)
{
    ssize_t got =
        read(connection->fd, connection->bytes + connection->size, OPC_MESSAGE_MAX - connection->size);
    if (got <= 0)
        return got < 0 && (errno == EAGAIN || errno == EINTR);
    connection->size += (size_t)got;
    struct arrival arrival = opc_connection_arrival(connection);
    struct opc_message message;
    size_t used = 0;
    for (size_t size; (size = opc_parse(&message, connection->bytes + used, connection->size - used));) {
        connection->receiver->on_message(connection->input, &arrival, &message);
        used += size;
    }
    connection->size -= used;
    memmove(connection->bytes, connection->bytes + used, connection->size);
    return true;
}

static void on_readable(uv_poll_t *poll, int status, int events)
{
    (void)events;
    struct opc_connection *connection = poll->data;
    struct input *input = connection->input;
    if (connection->phase == OPC_UNDECIDED) {
        uint8_t first[OPC_HEADER_SIZE];
        bool is_http =
            recv(connection->fd, first, sizeof first, MSG_PEEK) == sizeof first && opc_is_http(first);
        set_option(connection->fd, SOL_SOCKET, SO_RCVLOWAT, 1);
        connection->phase = is_http ? OPC_WEBSOCKET : OPC_PLAIN;
    }
    if (connection->phase == OPC_WEBSOCKET) {
        uv_close((uv_handle_t *)poll, on_poll_closed);
        opc_websockets_adopt(CONTAINER_OF(connection->receiver, struct opc_websockets, receiver), connection);
        return;
    }
    if (!read_messages(connection) || status < 0) {
        struct arrival arrival = opc_connection_arrival(connection);
        if (connection->size)
            ledger_drop(&input->ledger, NULL, &arrival, DROP_MALFORMED,
                        "the connection ended %zu bytes into a message", connection->size);
        close_connection(connection);
        connection->receiver->on_close(input, &connection->peer);
    }
    input->host.wake(input->host.context);
}

/* With no place free, a connection that has never said anything is closed, to make one for the next try. */
static struct opc_connection *find_place(struct opc_server *server)
{
    struct opc_connection *silent = NULL;
    for (size_t i = 0; i < OPC_CONNECTIONS_MAX; i++) {
        struct opc_connection *connection = &server->connections[i];
        if (connection->phase == OPC_FREE && !connection->is_polled)
            return connection;
        if (connection->phase == OPC_UNDECIDED && !silent)
            silent = connection;
    }
    if (silent)
        close_connection(silent);
    return NULL;
}

static bool is_place_coming(const struct opc_server *server)
{
    for (size_t i = 0; i < OPC_CONNECTIONS_MAX; i++) {
        if (server->connections[i].phase == OPC_FREE)
            return true;
    }
    return false;
}

static bool open_connection(struct opc_server *server, struct opc_connection *connection, int fd,
                            const union address *peer)
{
    *connection =
        (struct opc_connection){.input = server->input,
                                .receiver = &server->websockets.receiver,
                                .peer = *peer,
                                .fd = fd,
                                .bytes = connection->bytes ? connection->bytes : malloc(OPC_MESSAGE_MAX)};
    if (!connection->bytes || uv_poll_init(server->poll.loop, &connection->poll, fd) < 0)
        return false;
    connection->poll.data = connection;
    connection->is_polled = true;
    connection->phase = OPC_UNDECIDED;
    /* Not readable before there are enough bytes to tell HTTP from OPC. */
    set_option(fd, SOL_SOCKET, SO_RCVLOWAT, OPC_HEADER_SIZE);
    /* The daemon never writes, so only probes find a sender that has lost its power. */
    set_option(fd, SOL_SOCKET, SO_KEEPALIVE, 1);
    set_option(fd, IPPROTO_TCP, TCP_KEEPIDLE, 20);
    set_option(fd, IPPROTO_TCP, TCP_KEEPINTVL, 5);
    set_option(fd, IPPROTO_TCP, TCP_KEEPCNT, 3);
    uv_poll_start(&connection->poll, UV_READABLE, on_readable);
    return true;
}

static void on_connection(uv_poll_t *poll, int status, int events);

static void resume(uv_timer_t *timer)
{
    uv_poll_start(&CONTAINER_OF(timer, struct opc_server, pause)->poll, UV_READABLE, on_connection);
}

static void on_connection(uv_poll_t *poll, int status, int events)
{
    (void)status;
    (void)events;
    struct opc_server *server = poll->data;
    struct opc_connection *connection = find_place(server);
    /* The newcomer waits in the backlog for one turn of the loop. */
    if (!connection && is_place_coming(server))
        return;
    union address peer;
    socklen_t size = sizeof peer;
    int fd = accept4(server->fd, &peer.any, &size, SOCK_NONBLOCK | SOCK_CLOEXEC);
    /* With no descriptor or memory left the sender still waits, so polling on would spin. */
    if (fd < 0 && errno != EAGAIN && errno != EINTR && errno != ECONNABORTED) {
        uv_poll_stop(poll);
        uv_timer_start(&server->pause, resume, PAUSE_MS, 0);
    }
    if (fd < 0)
        return;
    struct arrival arrival = {.from = &peer, .now_ns = clock_steady_ns()};
    if (input_admits(server->input, &arrival)) {
        if (connection && open_connection(server, connection, fd, &peer))
            return;
        ledger_drop(&server->input->ledger, NULL, &arrival, DROP_OVERLOAD, "%d connections are open already",
                    OPC_CONNECTIONS_MAX);
    }
    close(fd);
}

int opc_server_init(struct opc_server *server, struct input *input, uv_loop_t *loop,
                    const struct opc_receiver *receiver, struct error *error)
{
    server->fd = input_socket_open(&input->settings.address, SOCK_STREAM, false, error);
    if (server->fd < 0)
        return server->fd;
    int status = uv_poll_init(loop, &server->poll, server->fd);
    if (status < 0) {
        close(server->fd);
        return error_set(error, status, "cannot watch a socket: %s", uv_strerror(status));
    }
    server->input = input;
    server->poll.data = server;
    uv_timer_init(loop, &server->pause);
    resume(&server->pause);
    return opc_websockets_init(&server->websockets, loop, receiver, error);
}

bool opc_server_is_connected(const struct opc_server *server, const union address *host)
{
    struct in6_addr ip = address_host(host);
    for (size_t i = 0; i < OPC_CONNECTIONS_MAX; i++) {
        const struct opc_connection *connection = &server->connections[i];
        if (connection->phase != OPC_PLAIN && connection->phase != OPC_WEBSOCKET)
            continue;
        struct in6_addr other = address_host(&connection->peer);
        if (IN6_ARE_ADDR_EQUAL(&ip, &other))
            return true;
    }
    return false;
}

void opc_server_stop(struct opc_server *server)
{
    if (!server->input)
        return;
    uv_close((uv_handle_t *)&server->poll, NULL);
    uv_close((uv_handle_t *)&server->pause, NULL);
    close(server->fd);
    for (size_t i = 0; i < OPC_CONNECTIONS_MAX; i++) {
        struct opc_connection *connection = &server->connections[i];
        if (connection->phase == OPC_UNDECIDED || connection->phase == OPC_PLAIN)
            close_connection(connection);
        /* So that the end of a WebSocket is not reported. */
        connection->phase = OPC_FREE;
    }
    opc_websockets_stop(&server->websockets);
}

void opc_server_finish(struct opc_server *server)
{
    opc_websockets_finish(&server->websockets);
    for (size_t i = 0; i < OPC_CONNECTIONS_MAX; i++)
        free(server->connections[i].bytes);
}
