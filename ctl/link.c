#include "ctl/link.h"

#include <libwebsockets.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/clock.h"
#include "ctl/outcome.h"
#include "ctl/trust.h"

enum { CHUNK_BYTES = 16 * 1024, INBOX_BYTES_MAX = 64 * 1024 * 1024, URL_SIZE = 8192 };

struct link {
    const struct target *target;
    struct link_request request;
    struct error *error;
    struct trust trust;
    struct lws_context *context;
    struct lws *wsi;
    lws_retry_bo_t pings;
    lws_sorted_usec_list_t alarm;
    /* Whether what the caller waits for has happened. */
    bool done;
    /* Whether the peer has taken the connection, and whether nothing more is wanted of it. */
    bool connected, ended;
    int status, http_status;
    const char *unsent;
    size_t unsent_size;
    bool sending, binary, first_chunk;
    char *inbox;
    size_t inbox_size;
};

/* The first failure is the cause, and the rest follow from it. */
#define fail(link, ...)              \
    ((link)->status || (link)->ended \
         ? -1                        \
         : ((link)->status = error_set((link)->error, FAILED_UNREACHABLE, __VA_ARGS__), -1))

static int add_headers(struct link *link, struct lws *wsi, char **at, size_t room)
{
    char headers[TARGET_TOKEN_MAX + 512];
    bool has_token = link->target->token[0];
    int length =
        snprintf(headers, sizeof headers, "User-Agent: lp586xctl/" LP586XD_VERSION "\r\n%s%s%s%s",
                 has_token ? "Authorization: Bearer " : "", link->target->token, has_token ? "\r\n" : "",
                 link->request.mimics_upgrade
                     ? "Connection: Upgrade\r\nUpgrade: websocket\r\nSec-WebSocket-Version: 13\r\n"
                       "Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\n"
                     : "");
    link->connected = true;
    if (link->request.body) {
        length += snprintf(headers + length, sizeof headers - length,
                           "Content-Length: %zu\r\nContent-Type: %s\r\n", link->request.size,
                           strcmp(link->request.method, "PUT") == 0 ? "application/octet-stream"
                                                                    : "application/json");
        lws_client_http_body_pending(wsi, 1);
        lws_callback_on_writable(wsi);
    }
    if ((size_t)length >= room)
        return fail(link, "the request is too long");
    memcpy(*at, headers, length);
    *at += length;
    return 0;
}

/* A message counts as sent at the call after its last chunk, when libwebsockets has nothing left of it. */
static int write_chunk(struct link *link, struct lws *wsi)
{
    if (!link->unsent) {
        link->done |= link->sending;
        link->sending = false;
        return 0;
    }
    unsigned char chunk[LWS_PRE + CHUNK_BYTES];
    size_t size = MIN(link->unsent_size, CHUNK_BYTES);
    bool last = size == link->unsent_size, is_http = link->request.method;
    int kind = lws_write_ws_flags(link->binary ? LWS_WRITE_BINARY : LWS_WRITE_TEXT, link->first_chunk, last);
    if (is_http)
        kind = last ? LWS_WRITE_HTTP_FINAL : LWS_WRITE_HTTP;
    memcpy(chunk + LWS_PRE, link->unsent, size);
    link->unsent = last ? NULL : link->unsent + size;
    link->unsent_size -= size;
    link->first_chunk = false;
    if (is_http && last)
        lws_client_http_body_pending(wsi, 0);
    if (lws_write(wsi, chunk + LWS_PRE, size, kind) < 0)
        return -1;
    if (!is_http || !last)
        lws_callback_on_writable(wsi);
    return 0;
}

static int gather(struct link *link, const void *data, size_t size)
{
    size_t total = link->inbox_size + size;
    char *inbox = total > INBOX_BYTES_MAX ? NULL : realloc(link->inbox, total + 1);
    if (!inbox)
        return fail(link, "the answer from %s is too long", link->target->name);
    if (size)
        memcpy(inbox + link->inbox_size, data, size);
    inbox[total] = '\0';
    link->inbox = inbox;
    link->inbox_size = total;
    return 0;
}

static int receive(struct link *link, struct lws *wsi, const void *data, size_t size)
{
    if (link->status || gather(link, data, size) < 0)
        return -1;
    if (!lws_is_final_fragment(wsi))
        return 0;
    link->status = link->request.on_message(link->request.context, link->inbox, link->inbox_size,
                                            lws_frame_is_binary(wsi));
    link->inbox_size = 0;
    return link->status ? -1 : 0;
}

static int read_body(struct lws *wsi)
{
    char buffer[LWS_PRE + CHUNK_BYTES], *at = buffer + LWS_PRE;
    int size = CHUNK_BYTES;
    return lws_http_client_read(wsi, &at, &size) < 0 ? -1 : 0;
}

static int end_exchange(struct link *link)
{
    link->done = link->ended = true;
    return 0;
}

static int explain_failure(struct link *link)
{
    const struct target *target = link->target;
    if (link->status || link->ended)
        return -1;
    if (link->trust.objection)
        return fail(link, "the certificate of %s is not trusted: %s; name it or its authority in --ca-file",
                    target->name, link->trust.objection);
    if (!link->connected)
        link->status = target_diagnose(target, link->error);
    if (link->http_status)
        return fail(link, "lost the connection to %s", target->name);
    if (target->socket_path[0])
        return fail(link, "%s closed the connection without an answer", target->name);
    return fail(link, "%s closed the connection without an answer; if it %s", target->name,
                target->tls ? "has no TLS, give http://" : "has TLS, give https://");
}

static int on_event(struct lws *wsi, enum lws_callback_reasons reason, void *user, void *in, size_t size)
{
    struct link *link = wsi ? lws_context_user(lws_get_context(wsi)) : user;
    switch (reason) {
    case LWS_CALLBACK_CLIENT_APPEND_HANDSHAKE_HEADER:
        return add_headers(link, wsi, in, size);
    case LWS_CALLBACK_ESTABLISHED_CLIENT_HTTP:
        link->http_status = (int)lws_http_client_http_response(wsi);
        /* These have no body, and libwebsockets would wait for one. */
        if (link->http_status == 204 || (link->http_status == 101) == (link->request.method != NULL))
            end_exchange(link);
        return 0;
    case LWS_CALLBACK_CLIENT_ESTABLISHED:
        link->http_status = 101;
        link->done = true;
        return 0;
    case LWS_CALLBACK_CLIENT_HTTP_WRITEABLE:
    case LWS_CALLBACK_CLIENT_WRITEABLE:
        return write_chunk(link, wsi);
    case LWS_CALLBACK_RECEIVE_CLIENT_HTTP:
        return read_body(wsi);
    case LWS_CALLBACK_RECEIVE_CLIENT_HTTP_READ:
        return gather(link, in, size);
    case LWS_CALLBACK_COMPLETED_CLIENT_HTTP:
        return end_exchange(link);
    case LWS_CALLBACK_CLIENT_RECEIVE:
        return receive(link, wsi, in, size);
    case LWS_CALLBACK_WS_PEER_INITIATED_CLOSE:
        return fail(link, "%s closed the connection%s%.*s", link->target->name, size > 2 ? ": " : "",
                    size > 2 ? (int)size - 2 : 0, size > 2 ? (const char *)in + 2 : "");
    case LWS_CALLBACK_CLIENT_CONNECTION_ERROR:
        if (!link->request.method && lws_http_client_http_response(wsi) >= 200) {
            link->http_status = (int)lws_http_client_http_response(wsi);
            return end_exchange(link);
        }
        return explain_failure(link);
    case LWS_CALLBACK_CLIENT_CLOSED:
    case LWS_CALLBACK_CLOSED_CLIENT_HTTP:
        return explain_failure(link);
    default:
        return 0;
    }
}

static void on_alarm(lws_sorted_usec_list_t *alarm)
{
    struct link *link = CONTAINER_OF(alarm, struct link, alarm);
    (void)fail(link, "no answer from %s within %g s", link->target->name,
               (double)link->target->timeout_ms / 1000);
    lws_cancel_service(link->context);
}

static int run_until_done(struct link *link)
{
    lws_sul_schedule(link->context, 0, &link->alarm, on_alarm, link->target->timeout_ms * LWS_US_PER_MS);
    while (!link->done && !link->status)
        lws_service(link->context, 0);
    lws_sul_cancel(&link->alarm);
    return link->status;
}

static int create_context(struct link *link)
{
    static const struct lws_protocols protocols[] = {
        {.name = "lp586xd", .callback = on_event, .rx_buffer_size = 2 * CHUNK_BYTES}, {0}};
    uint16_t patience_s = (uint16_t)MIN(link->target->timeout_ms / 1000 + 1, 30000);
    link->pings =
        (lws_retry_bo_t){.secs_since_valid_ping = patience_s, .secs_since_valid_hangup = 2 * patience_s};
    lws_set_log_level(0, NULL);
    /* libwebsockets would send even loopback traffic, and the token, through this proxy. */
    unsetenv("http_proxy");
    link->context = lws_create_context(&(struct lws_context_creation_info){
        .port = CONTEXT_PORT_NO_LISTEN,
        .protocols = protocols,
        .options = link->target->tls ? LWS_SERVER_OPTION_DO_SSL_GLOBAL_INIT : 0,
        .provided_client_ssl_ctx = link->trust.context,
        .user = link,
        .uid = -1,
        .gid = -1,
        .fd_limit_per_thread = 16,
        .pt_serv_buf_size = 2 * CHUNK_BYTES,
        .max_http_header_data = 2 * URL_SIZE,
        /* Our own alarm comes first. */
        .timeout_secs = patience_s + 1,
    });
    return link->context ? 0 : error_set(link->error, -EIO, "libwebsockets cannot start");
}

int link_create(struct link **link, const struct target *target, const struct link_request *request,
                struct error *error)
{
    struct link *made = *link = calloc(1, sizeof *made);
    if (!made)
        return error_no_memory(error);
    *made = (struct link){.target = target,
                          .request = *request,
                          .error = error,
                          .unsent = request->body,
                          .unsent_size = request->size};
    char path[URL_SIZE], address[HOST_SIZE + 1];
    bool is_unix = target->socket_path[0];
    snprintf(address, sizeof address, "%s%s", is_unix ? "+" : "",
             is_unix ? target->socket_path : target->host);
    if (snprintf(path, sizeof path, "%s%s", target->prefix, request->path) >= (int)sizeof path)
        return error_set(error, -EINVAL, "the request's URL is longer than %d bytes", URL_SIZE);
    int status = target->tls ? trust_init(&made->trust, target, error) : 0;
    if (status == 0)
        status = create_context(made);
    if (status < 0)
        return status;
    const struct lws_client_connect_info info = {
        .context = made->context,
        .address = address,
        .port = target->port,
        .host = is_unix ? target->host : target->name,
        .path = path,
        .method = request->method,
        .local_protocol_name = "lp586xd",
        .alpn = "http/1.1",
        /* The host's name is checked in trust.c. */
        .ssl_connection = LCCSCF_HTTP_NO_FOLLOW_REDIRECT |
                          (target->tls ? LCCSCF_USE_SSL | LCCSCF_SKIP_SERVER_CERT_HOSTNAME_CHECK : 0),
        .retry_and_idle_policy = &made->pings,
        .pwsi = &made->wsi,
    };
    if (!lws_client_connect_via_info(&info))
        explain_failure(made);
    return run_until_done(made);
}

void link_destroy(struct link *link)
{
    if (!link)
        return;
    link->ended = true;
    if (link->context)
        lws_context_destroy(link->context);
    trust_finish(&link->trust);
    free(link->inbox);
    free(link);
}

int link_http_status(const struct link *link)
{
    return link->http_status;
}

const char *link_body(const struct link *link, size_t *size)
{
    *size = link->inbox_size;
    return link->inbox ? link->inbox : "";
}

int link_send(struct link *link, const void *data, size_t size, bool binary)
{
    if (link->status)
        return link->status;
    link->unsent = data;
    link->unsent_size = size;
    link->binary = binary;
    link->first_chunk = link->sending = true;
    link->done = false;
    lws_callback_on_writable(link->wsi);
    return run_until_done(link);
}

int link_wait(struct link *link, int64_t until_ns, int fd, bool *readable)
{
    /* libwebsockets' timers, which send pings, run only when it is called. */
    static const int64_t longest_ns = NS_PER_S / 2;
    if (link->status)
        return link->status;
    struct pollfd fds[] = {{.fd = lws_get_socket_fd(link->wsi), .events = POLLIN},
                           {.fd = fd, .events = POLLIN}};
    bool has_backlog = lws_service_adjust_timeout(link->context, 1, 0) == 0;
    int64_t left_ns = has_backlog ? 0 : until_ns - clock_steady_ns();
    struct timespec patience = clock_timespec(CLAMP(left_ns, 0, longest_ns));
    ppoll(fds, ARRAY_SIZE(fds), &patience, NULL);
    if (readable)
        *readable = fds[1].revents != 0;
    /* The second turn writes the pong that the first may have queued. */
    for (int turn = 0; turn < 2 && !link->status; turn++)
        lws_service(link->context, -1);
    return link->status;
}
