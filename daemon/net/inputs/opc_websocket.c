#include "net/inputs/opc_websocket.h"

#include <libwebsockets.h>
#include <stdlib.h>
#include <string.h>

#include "net/request.h"

enum { DESCRIPTORS_MAX = 64, QUESTION_BYTES_MAX = 4096 };

/* Any web page can open a WebSocket from its visitor's address, so `allow` alone does not keep pages out. */
static bool admits_origin(struct opc_connection *connection, struct lws *wsi)
{
    if (lws_hdr_total_length(wsi, WSI_TOKEN_ORIGIN) == 0)
        return true;
    char origin[HOST_SIZE] = "";
    lws_hdr_copy(wsi, origin, sizeof origin, WSI_TOKEN_ORIGIN);
    const cJSON *listed;
    cJSON_ArrayForEach(listed, connection->input->settings.origins) {
        if (strcasecmp(listed->valuestring, origin) == 0 || strcmp(listed->valuestring, "*") == 0)
            return true;
    }
    const char *separator = strstr(origin, "://");
    union address host;
    struct error error;
    if (separator && address_parse(&host, separator + 3, 80, &error) == 0 && address_is_loopback(&host))
        return true;
    struct arrival arrival = opc_connection_arrival(connection);
    ledger_drop(&connection->input->ledger, NULL, &arrival, DROP_NOT_ALLOWED,
                "a page from \"%.100s\" is not in origins", origin);
    return false;
}

/* An answer is the question with members added. */
static void add_answer(cJSON *message, const char *type)
{
    if (strcmp(type, "list_connected_devices") == 0) {
        json_add(message, "devices",
                 json_literal("[{'type':'lp586xd','serial':'lp586xd','version':'" LP586XD_VERSION "'}]"));
    } else if (strcmp(type, "server_info") == 0) {
        cJSON_AddStringToObject(message, "version", "lp586xd-" LP586XD_VERSION);
        cJSON_AddObjectToObject(message, "config");
    } else {
        cJSON_AddStringToObject(message, "error", "only list_connected_devices and server_info are answered");
    }
}

static void take_question(struct opc_connection *connection, struct lws *wsi, const struct arrival *arrival)
{
    cJSON *message = NULL;
    struct error error;
    const char *type = NULL;
    if (arrival->size <= QUESTION_BYTES_MAX &&
        json_parse(&message, (const char *)arrival->bytes, arrival->size, &error) == 0)
        type = cJSON_GetStringValue(json_member(message, "type"));
    if (!type) {
        ledger_drop(&connection->input->ledger, NULL, arrival, DROP_MALFORMED,
                    "a text message must be a JSON object of up to %d bytes with a type", QUESTION_BYTES_MAX);
    } else {
        add_answer(message, type);
        char *text = cJSON_PrintUnformatted(message);
        free(connection->answer);
        if (!text || asprintf(&connection->answer, "%*s%s", (int)LWS_PRE, "", text) < 0)
            connection->answer = NULL;
        cJSON_free(text);
        /* The next question is not read before this one is answered. */
        lws_rx_flow_control(wsi, 0);
        lws_callback_on_writable(wsi);
    }
    cJSON_Delete(message);
}

static int write_answer(struct opc_connection *connection, struct lws *wsi)
{
    int written = 0;
    if (connection->answer) {
        char *text = connection->answer + LWS_PRE;
        written = lws_write(wsi, (unsigned char *)text, strlen(text), LWS_WRITE_TEXT);
    }
    free(connection->answer);
    connection->answer = NULL;
    lws_rx_flow_control(wsi, 1);
    return MIN(written, 0);
}

static int take_piece(struct opc_connection *connection, struct lws *wsi, const void *piece, size_t size)
{
    struct input *input = connection->input;
    struct arrival arrival = opc_connection_arrival(connection);
    if (size > OPC_MESSAGE_MAX - connection->size) {
        ledger_drop(&input->ledger, NULL, &arrival, DROP_MALFORMED, "a message is longer than %d bytes",
                    OPC_MESSAGE_MAX);
        lws_close_reason(wsi, LWS_CLOSE_STATUS_MESSAGE_TOO_LARGE, NULL, 0);
        return -1;
    }
    if (size)
        memcpy(connection->bytes + connection->size, piece, size);
    arrival.size = connection->size += size;
    if (!lws_is_final_fragment(wsi) || lws_remaining_packet_payload(wsi))
        return 0;
    connection->size = 0;
    struct opc_message message;
    struct error error;
    if (!lws_frame_is_binary(wsi))
        take_question(connection, wsi, &arrival);
    else if (opc_parse_websocket(&message, arrival.bytes, arrival.size, &error) == 0)
        connection->receiver->on_message(input, &arrival, &message);
    else
        ledger_drop(&input->ledger, NULL, &arrival, DROP_MALFORMED, "%s", error.message);
    input->host.wake(input->host.context);
    return 0;
}

static void end_connection(struct opc_connection *connection)
{
    free(connection->answer);
    connection->answer = NULL;
    if (connection->phase != OPC_WEBSOCKET)
        return;
    connection->phase = OPC_FREE;
    connection->receiver->on_close(connection->input, &connection->peer);
    connection->input->host.wake(connection->input->host.context);
}

static int on_event(struct lws *wsi, enum lws_callback_reasons reason, void *user, void *in, size_t size)
{
    (void)user;
    struct opc_connection *connection = wsi ? lws_get_opaque_user_data(wsi) : NULL;
    if (!connection)
        return 0;
    switch (reason) {
    case LWS_CALLBACK_HTTP:
        lws_return_http_status(wsi, HTTP_STATUS_BAD_REQUEST, "This port takes Open Pixel Control.");
        return -1;
    case LWS_CALLBACK_HTTP_CONFIRM_UPGRADE:
        if (strcasecmp(in, "websocket") != 0 || !request_line_is_whole(wsi))
            return -1;
        return admits_origin(connection, wsi) ? 0 : -1;
    case LWS_CALLBACK_RECEIVE:
        return connection->phase == OPC_WEBSOCKET ? take_piece(connection, wsi, in, size) : -1;
    case LWS_CALLBACK_SERVER_WRITEABLE:
        return write_answer(connection, wsi);
    case LWS_CALLBACK_WSI_DESTROY:
        end_connection(connection);
        return 0;
    default:
        return 0;
    }
}

int opc_websockets_init(struct opc_websockets *websockets, uv_loop_t *loop,
                        const struct opc_receiver *receiver, struct error *error)
{
    static const struct lws_protocols protocols[] = {{.name = "opc", .callback = on_event}, {0}};
    websockets->receiver = *receiver;
    websockets->loops[0] = loop;
    struct lws_context_creation_info info = {
        .options = LWS_SERVER_OPTION_LIBUV | LWS_SERVER_OPTION_EXPLICIT_VHOSTS |
                   LWS_SERVER_OPTION_UV_NO_SIGSEGV_SIGFPE_SPIN,
        .port = CONTEXT_PORT_NO_LISTEN_SERVER,
        .protocols = protocols,
        .foreign_loops = websockets->loops,
        .pcontext = &websockets->context,
        .fd_limit_per_thread = DESCRIPTORS_MAX,
        .gid = -1,
        .uid = -1,
    };
    lws_set_log_level(0, NULL);
    websockets->context = lws_create_context(&info);
    websockets->vhost = websockets->context ? lws_create_vhost(websockets->context, &info) : NULL;
    if (!websockets->vhost)
        return error_set(error, -ENOTSUP,
                         "cannot start libwebsockets on libuv; install libwebsockets-evlib-uv");
    return 0;
}

void opc_websockets_adopt(struct opc_websockets *websockets, struct opc_connection *connection)
{
    lws_adopt_desc_t descriptor = {.vh = websockets->vhost,
                                   .type = LWS_ADOPT_SOCKET | LWS_ADOPT_HTTP,
                                   .fd.sockfd = connection->fd,
                                   .opaque = connection};
    /* It closes the descriptor if it fails. */
    if (!lws_adopt_descriptor_vhost_via_info(&descriptor))
        end_connection(connection);
}

void opc_websockets_stop(struct opc_websockets *websockets)
{
    if (websockets->context)
        lws_context_destroy(websockets->context);
}

/* On a loop that is not its own, the first call only closes the context's handles. */
void opc_websockets_finish(struct opc_websockets *websockets)
{
    opc_websockets_stop(websockets);
    websockets->context = NULL;
}
