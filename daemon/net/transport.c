#include "net/transport.h"

#include <libwebsockets.h>
#include <stdlib.h>
#include <string.h>

#include "base/limits.h"
#include "base/log.h"
#include "net/http.h"
#include "net/routes.h"
#include "net/transport_limits.h"
#include "net/websocket.h"

enum {
    READ_BYTES = 16 * 1024,
    /* HTTP exchanges, WebSockets, and as many again that are on their way out. */
    SOCKETS_MAX = 4 * LIMIT_CONNECTIONS,
    /* Our own deadlines come first. */
    LIBRARY_TIMEOUT_S = 2 * HTTP_WORK_MS / 1000,
};

struct transport {
    /* libwebsockets keeps pointers to these two, and clears the second when it is gone. */
    void *loops[1];
    struct lws_context *context;
    struct lws_vhost *vhost;
    struct access_tls tls;
    SSL_CTX *tls_context;
};

/*
 * Unless a route grants the upgrade, the request goes on as plain HTTP, for which libwebsockets must find
 * the header blank. That is how a refusal gets a body and a delay, and how "Upgrade: h2c" is ignored.
 */
static void on_upgrade(struct connection *connection, char *protocol)
{
    if (connection->phase == PHASE_HEAD && strcasecmp(protocol, "websocket") == 0)
        routes_dispatch(connection, true);
    if (connection->phase != PHASE_WEBSOCKET)
        protocol[0] = '\0';
}

/*
 * The answer to a request may be written from its callbacks. That saves a turn of the loop, in which
 * libwebsockets would close the connection of a client that has shut its own side.
 */
static bool answer_at_once(struct connection *connection)
{
    return connection->phase == PHASE_ANSWER ? http_on_writable(connection) : connection_is_http(connection);
}

/* Returns false to close the connection. */
static bool handle(struct connection *connection, enum lws_callback_reasons reason, void *in, size_t size)
{
    switch (reason) {
    case LWS_CALLBACK_HTTP_CONFIRM_UPGRADE:
        on_upgrade(connection, in);
        return true;
    case LWS_CALLBACK_HTTP:
        if (connection->phase == PHASE_HEAD)
            routes_dispatch(connection, false);
        return answer_at_once(connection);
    case LWS_CALLBACK_HTTP_BODY:
        http_on_body(connection, in, size);
        return answer_at_once(connection);
    case LWS_CALLBACK_HTTP_WRITEABLE:
        return connection_is_http(connection) && http_on_writable(connection);
    case LWS_CALLBACK_ESTABLISHED:
        if (connection->phase == PHASE_WEBSOCKET)
            websocket_on_open(connection);
        return connection->phase == PHASE_WEBSOCKET;
    case LWS_CALLBACK_RECEIVE:
        websocket_on_receive(connection, in, size);
        return true;
    case LWS_CALLBACK_RECEIVE_PONG:
        websocket_note_life(connection);
        return true;
    case LWS_CALLBACK_SERVER_WRITEABLE:
        return connection->phase != PHASE_DROPPED && websocket_on_writable(connection);
    case LWS_CALLBACK_WS_PEER_INITIATED_CLOSE:
        /* If this answers our own close frame, it needs none in return. */
        return connection->phase == PHASE_WEBSOCKET;
    case LWS_CALLBACK_CLOSED:
    case LWS_CALLBACK_CLOSED_HTTP:
        connection->phase = PHASE_DROPPED;
        connection->deadline_ms = UINT64_MAX;
        connection_release(connection);
        return true;
    case LWS_CALLBACK_WSI_DESTROY:
        lws_set_opaque_user_data(connection->wsi, NULL);
        connection_destroy(connection);
        return true;
    case LWS_CALLBACK_RAW_ADOPT: /* what CONNECT comes to */
    case LWS_CALLBACK_RAW_RX:
        return false;
    default:
        return true;
    }
}

static int on_event(struct lws *wsi, enum lws_callback_reasons reason, void *user, void *in, size_t size)
{
    if (reason == LWS_CALLBACK_OPENSSL_LOAD_EXTRA_SERVER_VERIFY_CERTS) {
        ((struct transport *)lws_context_user(lws_get_context(wsi)))->tls_context = user;
        return 0;
    }
    struct connection *connection = wsi ? lws_get_opaque_user_data(wsi) : NULL;
    return !connection || handle(connection, reason, in, size) ? 0 : -1;
}

static int create_vhost(struct transport *transport, struct error *error)
{
    static const struct lws_protocols protocols[] = {
        {.name = WEBSOCKET_SUBPROTOCOL,
         .callback = on_event,
         .rx_buffer_size = READ_BYTES,
         .tx_packet_size = WEBSOCKET_MESSAGE_BYTES_MAX},
        {0},
    };
    static const lws_retry_bo_t no_pings = {0};
    bool has_tls = transport->tls.key_file[0];
    const struct lws_context_creation_info info = {
        .port = CONTEXT_PORT_NO_LISTEN_SERVER,
        .protocols = protocols,
        .options = LWS_SERVER_OPTION_VALIDATE_UTF8 | (has_tls ? LWS_SERVER_OPTION_DO_SSL_GLOBAL_INIT : 0),
        .timeout_secs_ah_idle = LIBRARY_TIMEOUT_S,
        .retry_and_idle_policy = &no_pings,
        .ssl_cert_filepath = has_tls ? transport->tls.certificate_file : NULL,
        .ssl_private_key_filepath = has_tls ? transport->tls.key_file : NULL,
        .ssl_options_set = SSL_OP_NO_TLSv1 | SSL_OP_NO_TLSv1_1 | SSL_OP_NO_RENEGOTIATION,
        .alpn = "http/1.1",
    };
    transport->vhost = lws_create_vhost(transport->context, &info);
    if (!transport->vhost || (has_tls && !transport->tls_context))
        return error_set(error, -EIO, "libwebsockets cannot set up %s", has_tls ? "TLS" : "its server");
    return 0;
}

int transport_create(struct transport **transport, uv_loop_t *loop, const struct access_tls *tls,
                     struct error *error)
{
    struct transport *made = *transport = calloc(1, sizeof *made);
    if (!made)
        return error_no_memory(error);
    made->loops[0] = loop;
    made->tls = *tls;
    /* Its messages quote what clients send, and any client could fill the log with them. */
    lws_set_log_level(0, NULL);
    const struct lws_context_creation_info info = {
        .port = CONTEXT_PORT_NO_LISTEN,
        .options = LWS_SERVER_OPTION_LIBUV | LWS_SERVER_OPTION_EXPLICIT_VHOSTS |
                   LWS_SERVER_OPTION_VALIDATE_UTF8 |
                   (tls->key_file[0] ? LWS_SERVER_OPTION_DO_SSL_GLOBAL_INIT : 0),
        .foreign_loops = made->loops,
        .pcontext = &made->context,
        .user = made,
        .uid = -1,
        .gid = -1,
        .fd_limit_per_thread = SOCKETS_MAX,
        .max_http_header_pool = SOCKETS_MAX,
        .max_http_header_data = HEADER_BYTES_MAX,
        .pt_serv_buf_size = READ_BYTES,
        .timeout_secs = LIBRARY_TIMEOUT_S,
    };
    made->context = lws_create_context(&info);
    if (!made->context)
        return error_set(error, -ENOTSUP,
                         "libwebsockets cannot run on libuv; install its plug-in, libwebsockets-evlib-uv");
    return create_vhost(made, error);
}

bool transport_adopt(struct transport *transport, struct connection *connection)
{
    bool has_tls = transport->tls_context && connection->arrival.entrance != ENTRANCE_UNIX;
    connection->request.credentials.has_tls = has_tls;
    connection->wsi = lws_adopt_descriptor_vhost(
        transport->vhost, LWS_ADOPT_SOCKET | LWS_ADOPT_HTTP | (has_tls ? LWS_ADOPT_ALLOW_SSL : 0),
        (lws_sock_file_fd_type){.sockfd = connection->arrival.fd}, NULL, NULL);
    if (connection->wsi)
        lws_set_opaque_user_data(connection->wsi, connection);
    return connection->wsi != NULL;
}

void transport_renew_certificate(struct transport *transport)
{
    struct error error;
    /* A failure halfway through loading would leave a certificate without its key. */
    if (transport && transport->tls_context &&
        (certificate_check(&transport->tls, &error) < 0 ||
         certificate_load(transport->tls_context, &transport->tls, &error) < 0))
        log_error("the certificate is not renewed: %s", error.message);
}

void transport_stop(struct transport *transport)
{
    if (transport && transport->context)
        lws_context_destroy(transport->context);
}

void transport_destroy(struct transport *transport)
{
    /* On a loop that is not its own, libwebsockets frees the rest at a second call. */
    transport_stop(transport);
    free(transport);
}
