#include "net/websocket.h"

#include <libwebsockets.h>
#include <netinet/tcp.h>
#include <string.h>

#include "net/server_private.h"
#include "net/transport_limits.h"

enum { PINGS_PER_TIMEOUT = 3, KEPT_OUTPUT_BYTES = 1024 * 1024, FRAGMENT_BYTES = 64 * 1024 };

/* In the queue, a message is this, then the room that libwebsockets wants for its header, then the data. */
struct record {
    size_t size;
    bool is_binary;
};

/* The number that libwebsockets keeps for a close frame, without a public name. */
#define WRITE_CLOSE ((enum lws_write_protocol)4)

#define RECORD_OVERHEAD (sizeof(struct record) + LWS_PRE)

static uint64_t timeout_ms(const struct connection *connection)
{
    return connection->server->options.access->client_timeout_ms;
}

void websocket_accept(struct connection *connection, size_t limit)
{
    connection->phase = PHASE_WEBSOCKET;
    connection->input_limit = limit;
    connection->websocket.heard_ms = connection_now_ms(connection);
    connection_set_deadline(connection,
                            connection->websocket.heard_ms + timeout_ms(connection) / PINGS_PER_TIMEOUT);
    /* A ping that the other machine does not acknowledge then ends a half-open connection. */
    if (connection->arrival.entrance != ENTRANCE_UNIX)
        setsockopt(connection->arrival.fd, IPPROTO_TCP, TCP_USER_TIMEOUT, &(unsigned){timeout_ms(connection)},
                   sizeof(unsigned));
}

static void ask_to_write(struct connection *connection)
{
    if (connection->websocket.is_open)
        lws_callback_on_writable(connection->wsi);
}

void websocket_on_open(struct connection *connection)
{
    connection->websocket.is_open = true;
    if (connection->handler->on_turn)
        websocket_ask_turn(connection);
}

void websocket_ask_turn(struct connection *connection)
{
    if (connection->phase != PHASE_WEBSOCKET || connection->websocket.wants_turn)
        return;
    connection->websocket.wants_turn = connection->websocket.is_open;
    ask_to_write(connection);
}

void websocket_close(struct connection *connection, enum close_code code, const char *reason)
{
    if (connection->phase != PHASE_WEBSOCKET)
        return;
    connection->phase = PHASE_CLOSING;
    connection->websocket.close_code = code;
    connection->websocket.close_reason = reason;
    connection_set_deadline(connection, connection_now_ms(connection) + WEBSOCKET_CLOSING_MS);
    ask_to_write(connection);
}

static struct record first_record(const struct buffer *output)
{
    struct record record;
    memcpy(&record, output->memory + output->start, sizeof record);
    return record;
}

uint8_t *websocket_queue(struct connection *connection, size_t size, bool is_binary)
{
    struct buffer *output = &connection->output;
    if (connection->phase != PHASE_WEBSOCKET)
        return NULL;
    bool was_empty = output->size == 0;
    /* The message that is being sent does not count, since one answer can be longer than the limit. */
    size_t waiting = was_empty ? 0 : output->size - first_record(output).size;
    uint8_t *room =
        waiting <= WEBSOCKET_QUEUE_BYTES_MAX ? buffer_extend(output, RECORD_OVERHEAD + size) : NULL;
    if (!room) {
        connection->server->counts.refusals[REFUSAL_LIMIT]++;
        buffer_finish(output);
        websocket_close(connection, CLOSE_POLICY, "too much is waiting to be read");
        return NULL;
    }
    memcpy(room, &(struct record){size, is_binary}, sizeof(struct record));
    if (was_empty && !connection->websocket.wants_turn)
        ask_to_write(connection);
    return room + RECORD_OVERHEAD;
}

void websocket_send_text(struct connection *connection, const char *text, size_t size)
{
    uint8_t *room = websocket_queue(connection, size, false);
    if (room)
        memcpy(room, text, size);
    if (connection->output.size > WEBSOCKET_PAUSE_BYTES)
        server_shed_output(connection);
}

/* A client that asks faster than it reads is made to wait, and loses nothing. */
static void pace(struct connection *connection)
{
    connection_pause(connection,
                     connection->websocket.is_held ||
                         connection->output.size > (connection->is_paused ? 0 : WEBSOCKET_PAUSE_BYTES));
}

void websocket_hold(struct connection *connection, bool is_held)
{
    connection->websocket.is_held = is_held;
    if (!is_held)
        ask_to_write(connection);
}

void websocket_note_life(struct connection *connection)
{
    connection->websocket.heard_ms = connection_now_ms(connection);
    connection->websocket.pings = 0;
}

void websocket_on_receive(struct connection *connection, const uint8_t *bytes, size_t size)
{
    struct buffer *input = &connection->input;
    if (connection->phase != PHASE_WEBSOCKET)
        return;
    bool is_last = lws_is_final_fragment(connection->wsi) && !lws_remaining_packet_payload(connection->wsi);
    bool is_whole = is_last && connection->received == 0;
    connection->received += size;
    bool fits = connection->received <= connection->input_limit;
    if (connection->received > WEBSOCKET_MESSAGE_BYTES_MAX ||
        (fits && !is_whole && !buffer_append(input, bytes, size))) {
        websocket_close(connection, CLOSE_TOO_BIG, "the message is far too long");
        return;
    }
    if (!is_last)
        return;
    const uint8_t *data = !is_whole ? buffer_data(input) : size ? bytes : (const uint8_t *)"";
    struct message message = {fits ? data : NULL, connection->received, lws_frame_is_binary(connection->wsi)};
    connection->received = 0;
    /* Only whole messages count, so that a trickle of bytes holds no connection open. */
    websocket_note_life(connection);
    int64_t start_ns = clock_steady_ns();
    if (connection->handler && connection->handler->on_message)
        connection->handler->on_message(connection, &message);
    buffer_consume(input, input->size);
    server_spend(connection->server, start_ns);
    if (server_has_time(connection->server)) {
        pace(connection);
        return;
    }
    /* One read can bring thousands of messages, and frames are due meanwhile. Being writable resumes it. */
    connection_pause(connection, true);
    ask_to_write(connection);
}

/* A long message goes in fragments, one a turn. The header of each takes the place of bytes already sent. */
static bool write_next(struct connection *connection)
{
    struct buffer *output = &connection->output;
    struct record record = first_record(output);
    size_t written = connection->websocket.written, size = MIN(record.size - written, FRAGMENT_BYTES);
    bool is_last = written + size == record.size;
    int kind =
        lws_write_ws_flags(record.is_binary ? LWS_WRITE_BINARY : LWS_WRITE_TEXT, written == 0, is_last);
    if (lws_write(connection->wsi, buffer_data(output) + RECORD_OVERHEAD + written, size, kind) < 0)
        return false;
    connection->websocket.written = is_last ? 0 : written + size;
    if (is_last)
        buffer_consume(output, RECORD_OVERHEAD + record.size);
    if (!output->size && output->capacity > KEPT_OUTPUT_BYTES)
        buffer_finish(output);
    /* Its pongs wait unread, but a client that takes what is sent is alive. */
    if (connection->is_paused)
        websocket_note_life(connection);
    return true;
}

/*
 * Not through lws_close_reason(): on libuv, a debugging build such as Debian's then closes the socket
 * before the frame has gone. The client's answer, or the deadline, ends the connection.
 */
static bool write_close(struct connection *connection)
{
    const char *reason = connection->websocket.close_reason;
    if (!reason)
        return true;
    connection->websocket.close_reason = NULL;
    uint8_t room[LWS_PRE + 128];
    uint8_t *payload = room + LWS_PRE;
    payload[0] = connection->websocket.close_code >> 8;
    payload[1] = connection->websocket.close_code & 0xFF;
    size_t size = 2 + snprintf((char *)payload + 2, sizeof room - LWS_PRE - 2, "%s", reason);
    return lws_write(connection->wsi, payload, size, WRITE_CLOSE) >= 0;
}

bool websocket_on_writable(struct connection *connection)
{
    if (connection->phase == PHASE_CLOSING && !connection->output.size)
        return write_close(connection);
    if (connection->websocket.wants_turn && !connection->output.size) {
        if (connection->handler)
            connection->handler->on_turn(connection);
        connection->websocket.wants_turn = false;
    }
    bool is_written = true;
    if (connection->websocket.wants_ping) {
        /* It has a byte, because libwebsockets does not report an empty pong. */
        uint8_t room[LWS_PRE + 1] = {0};
        connection->websocket.wants_ping = false;
        is_written = lws_write(connection->wsi, room + LWS_PRE, 1, LWS_WRITE_PING) >= 0;
    } else if (connection->output.size) {
        is_written = write_next(connection);
    }
    if (connection->output.size || connection->websocket.wants_turn || connection->phase == PHASE_CLOSING)
        ask_to_write(connection);
    pace(connection);
    return is_written;
}

void websocket_on_deadline(struct connection *connection)
{
    if (connection->phase == PHASE_CLOSING) {
        connection_drop(connection);
        return;
    }
    uint64_t now_ms = connection_now_ms(connection);
    uint64_t silence_ms = now_ms - connection->websocket.heard_ms;
    uint64_t interval_ms = timeout_ms(connection) / PINGS_PER_TIMEOUT;
    if (silence_ms < interval_ms) {
        connection_set_deadline(connection, connection->websocket.heard_ms + interval_ms);
        return;
    }
    /* Counting pings, not time, spares clients when it is the daemon that has stalled. */
    if (++connection->websocket.pings >= PINGS_PER_TIMEOUT && !connection->websocket.may_be_silent) {
        connection->server->counts.refusals[REFUSAL_TIMEOUT]++;
        websocket_close(connection, CLOSE_POLICY, "no message and no pong for too long");
        return;
    }
    connection->websocket.wants_ping = true;
    ask_to_write(connection);
    connection_set_deadline(connection, now_ms + interval_ms);
}
