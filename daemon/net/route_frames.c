/* /frames: each binary message is a frame of the connection's own layer. */
#include <endian.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "net/http.h"
#include "net/routes.h"
#include "net/server_private.h"
#include "net/websocket.h"
#include "protocol/jsonrpc.h"
#include "scene/stream.h"

struct frames_query {
    struct frame_format format;
    struct stream_options stream;
    bool ack;
};

#define STREAM_PARAM(member, kind) PARAM_NAMED(#member, struct frames_query, stream.member, kind)

static const struct param frames_params[] = {
    {PARAM(struct frames_query, format, PARAM_INCLUDE), .members = frame_format_params},
    {STREAM_PARAM(zone, PARAM_JSON)},
    {STREAM_PARAM(name, PARAM_TEXT)},
    {STREAM_PARAM(priority, PARAM_INT), .min = -1000000, .max = 1000000, .fallback = "100"},
    {STREAM_PARAM(timeout_ms, PARAM_INT), .max = 86400000, .fallback = "2500", .unit = "ms"},
    {STREAM_PARAM(interpolate, PARAM_BOOL)},
    {STREAM_PARAM(timed, PARAM_BOOL)},
    {PARAM(struct frames_query, ack, PARAM_BOOL)},
    {0},
};

struct sender {
    struct stream *stream;
    struct frame_format format;
    /* The bytes before the pixels: the time, in a timed stream. */
    size_t prefix_size;
    bool holds;
    uint64_t count;
};

static void acknowledge(void *context, uint64_t number, bool shown, int64_t shown_ns)
{
    char text[80];
    int size = shown ? snprintf(text, sizeof text, "{\"frame\":%" PRIu64 ",\"shown_us\":%" PRId64 "}", number,
                                shown_ns / NS_PER_US)
                     : snprintf(text, sizeof text, "{\"frame\":%" PRIu64 ",\"dropped\":true}", number);
    websocket_send_text(context, text, size);
}

static int push(struct connection *connection, const struct message *message, struct error *error)
{
    struct sender *sender = connection->state;
    if (!message->is_binary)
        return error_set(error, -EINVAL, "a text message is not a frame; send a binary one of %zu bytes",
                         connection->input_limit);
    if (message->size != connection->input_limit)
        return error_set(error, -EINVAL, "the frame has %zu bytes, and must have %zu: %s%zu pixels of %s",
                         message->size, connection->input_limit,
                         sender->prefix_size ? "8 for the time, then " : "",
                         stream_pixel_count(sender->stream), frame_format_name(sender->format));
    uint64_t show_us = 0;
    memcpy(&show_us, message->data, sender->prefix_size);
    /* Far enough ahead to be refused, and small enough to reckon with. */
    int64_t show_ns = (int64_t)MIN(le64toh(show_us), (uint64_t)INT64_MAX / 2 / NS_PER_US) * NS_PER_US;
    return stream_push(sender->stream, sender->format, message->data + sender->prefix_size, sender->count,
                       show_ns, error);
}

static void on_message(struct connection *connection, const struct message *message)
{
    struct sender *sender = connection->state;
    struct error error;
    sender->count++;
    int status = push(connection, message, &error);
    if (status == 0) {
        connection->server->counts.frames++;
        connection->websocket.may_be_silent = sender->holds;
        return;
    }
    connection->server->counts.bad_frames++;
    cJSON *json = jsonrpc_bare_error(jsonrpc_code_of(status), error.message);
    json_add_int(json, "frame", (int64_t)sender->count);
    char *text = cJSON_PrintUnformatted(json);
    if (text)
        websocket_send_text(connection, text, strlen(text));
    free(text);
    cJSON_Delete(json);
}

static void finish(struct connection *connection)
{
    struct sender *sender = connection->state;
    stream_close(sender->stream);
    free(sender);
}

static int open_sender(struct connection *connection, struct frames_query *query, struct error *error)
{
    static const struct handler handler = {.on_message = on_message, .finish = finish};
    struct sender *sender = calloc(1, sizeof *sender);
    if (!sender)
        return error_no_memory(error);
    struct connection_name name = connection_name(connection);
    struct stream_options options = query->stream;
    options.source = name.text;
    options.on_frame = query->ack ? acknowledge : NULL;
    options.context = connection;
    int status = stream_open(&sender->stream, connection->server->options.scene, &options, error);
    if (status < 0) {
        free(sender);
        return status;
    }
    sender->format = query->format;
    sender->prefix_size = options.timed ? sizeof(uint64_t) : 0;
    sender->holds =
        options.timeout_ms == 0 || options.timeout_ms > connection->server->options.access->client_timeout_ms;
    connection->handler = &handler;
    connection->state = sender;
    size_t size =
        sender->prefix_size + stream_pixel_count(sender->stream) * frame_format_pixel_size(sender->format);
    if (!buffer_reserve(&connection->input, size) || !buffer_reserve(&connection->output, 1))
        return error_no_memory(error);
    websocket_accept(connection, size);
    return 0;
}

void serve_frames(struct connection *connection)
{
    struct frames_query query = {0};
    struct error error;
    cJSON *json;
    int status = request_read_query(connection->wsi, frames_params, &query, &json, &error);
    if (status == 0)
        status = open_sender(connection, &query, &error);
    cJSON_Delete(json);
    if (status < 0)
        http_refuse(connection, status == -EINVAL || status == -ENOENT ? 400 : 503, error.message, NULL);
}
