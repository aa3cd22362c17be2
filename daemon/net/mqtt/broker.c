#include "net/mqtt/broker.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/log.h"
#include "base/text.h"
#include "net/mqtt/dial.h"

enum {
    RETRY_MIN_MS = 250,
    RETRY_MAX_MS = 8000,
    UPKEEP_MS = 1000,
    GOODBYE_MS = 500,
    /* A broker that takes so little of what is published is given up, to bound the memory. */
    BACKLOG_BYTES_MAX = 8 * 1024 * 1024,
};

struct broker {
    const struct mqtt_settings *settings;
    struct broker_listener listener;
    /* Times the next attempt, the keep-alive while connected, or the goodbye. */
    uv_timer_t timer;
    uv_async_t dialled;
    struct dial *dial;
    struct mosquitto *client;
    /* A copy of the client's socket, which libmosquitto may close at any call. */
    int fd;
    uv_poll_t poll;
    size_t backlog_bytes;
    int retry_ms;
    int64_t connection_count, connected_ns;
    bool is_stopping;
    char failure[sizeof(struct error)];
};

static void start_dial(uv_timer_t *timer);

static void retry_later(struct broker *broker, const char *reason)
{
    if (strcmp(reason, broker->failure) != 0)
        log_warning("mqtt: no connection to %s, and trying on: %s", broker->settings->broker, reason);
    snprintf(broker->failure, sizeof broker->failure, "%s", reason);
    text_mend(broker->failure);
    broker->retry_ms = CLAMP(broker->retry_ms * 2, RETRY_MIN_MS, RETRY_MAX_MS);
    uv_timer_start(&broker->timer, start_dial, (uint64_t)broker->retry_ms, 0);
}

static void hang_up(struct broker *broker, const char *reason)
{
    uv_close((uv_handle_t *)&broker->poll, NULL);
    close(broker->fd);
    mosquitto_destroy(broker->client);
    broker->client = NULL;
    /* Two gateways with one id throw each other out, and should not do so at full speed. */
    if (clock_steady_ns() - broker->connected_ns > RETRY_MAX_MS * NS_PER_MS)
        broker->retry_ms = 0;
    if (broker->is_stopping)
        uv_close((uv_handle_t *)&broker->timer, NULL);
    else
        retry_later(broker, reason);
}

static void on_socket(uv_poll_t *poll, int status, int events);

static void watch(struct broker *broker)
{
    bool has_backlog = mosquitto_want_write(broker->client);
    if (!has_backlog)
        broker->backlog_bytes = 0;
    uv_poll_start(&broker->poll, UV_READABLE | (has_backlog ? UV_WRITABLE : 0), on_socket);
}

/* Follows every call that lets libmosquitto work. */
static void settle(struct broker *broker, int code)
{
    if (code || mosquitto_socket(broker->client) < 0)
        hang_up(broker, dial_explain(code ? code : MOSQ_ERR_KEEPALIVE));
    else if (broker->backlog_bytes > BACKLOG_BYTES_MAX)
        hang_up(broker, "the broker does not take what is published");
    else
        watch(broker);
}

static void on_socket(uv_poll_t *poll, int status, int events)
{
    struct broker *broker = poll->data;
    int code = status < 0 || (events & UV_READABLE) ? mosquitto_loop_read(broker->client, 1) : 0;
    if (!code && mosquitto_socket(broker->client) >= 0 && mosquitto_want_write(broker->client))
        code = mosquitto_loop_write(broker->client, 1);
    settle(broker, !code && status < 0 ? MOSQ_ERR_CONN_LOST : code);
}

static void keep_alive(uv_timer_t *timer)
{
    struct broker *broker = timer->data;
    settle(broker, mosquitto_loop_misc(broker->client));
}

static void on_message(struct mosquitto *client, void *context, const struct mosquitto_message *message)
{
    (void)client;
    struct broker *broker = context;
    struct broker_message copy = {message->topic, message->payload ? message->payload : "",
                                  (size_t)message->payloadlen, message->retain};
    if (!broker->is_stopping)
        broker->listener.on_message(broker->listener.context, &copy);
}

static void on_dialled(uv_async_t *async)
{
    struct broker *broker = async->data;
    struct error error;
    struct mosquitto *client = dial_finish(broker->dial, &error);
    broker->dial = NULL;
    if (!client) {
        retry_later(broker, error.message);
        return;
    }
    broker->fd = fcntl(mosquitto_socket(client), F_DUPFD_CLOEXEC, 0);
    int status = broker->fd < 0 ? error_errno() : uv_poll_init(async->loop, &broker->poll, broker->fd);
    if (status < 0) {
        if (broker->fd >= 0)
            close(broker->fd);
        mosquitto_destroy(client);
        retry_later(broker, strerror(-status));
        return;
    }
    broker->poll.data = broker;
    broker->client = client;
    broker->connection_count++;
    broker->connected_ns = clock_steady_ns();
    broker->failure[0] = '\0';
    mosquitto_user_data_set(client, broker);
    mosquitto_message_callback_set(client, on_message);
    /* Makes publishing only queue, so that the connection cannot end in the middle of a caller. */
    mosquitto_threaded_set(client, true);
    uv_timer_start(&broker->timer, keep_alive, UPKEEP_MS, UPKEEP_MS);
    log_info("mqtt: connected to %s", broker->settings->broker);
    watch(broker);
    broker->listener.on_connect(broker->listener.context);
    broker_publish(broker, broker->settings->status_topic, "online", true);
}

static void start_dial(uv_timer_t *timer)
{
    struct broker *broker = timer->data;
    struct error error;
    if (dial_start(&broker->dial, broker->settings, &broker->dialled, &error) < 0)
        retry_later(broker, error.message);
}

int broker_create(struct broker **broker, uv_loop_t *loop, const struct mqtt_settings *settings,
                  const struct broker_listener *listener, struct error *error)
{
    struct broker *self = calloc(1, sizeof *self);
    if (!self)
        return error_no_memory(error);
    int status = uv_async_init(loop, &self->dialled, on_dialled);
    if (status < 0) {
        free(self);
        return error_set(error, status, "cannot start MQTT: %s", uv_strerror(status));
    }
    mosquitto_lib_init();
    self->settings = settings;
    self->listener = *listener;
    uv_timer_init(loop, &self->timer);
    self->timer.data = self->dialled.data = self;
    uv_timer_start(&self->timer, start_dial, 0, 0);
    *broker = self;
    return 0;
}

bool broker_is_connected(const struct broker *broker)
{
    return broker->client && !broker->is_stopping;
}

void broker_subscribe(struct broker *broker, const char *filter)
{
    if (!broker_is_connected(broker))
        return;
    mosquitto_subscribe(broker->client, NULL, filter, 0);
    watch(broker);
}

void broker_publish(struct broker *broker, const char *topic, const char *payload, bool retain)
{
    if (!broker_is_connected(broker) || broker->backlog_bytes > BACKLOG_BYTES_MAX)
        return;
    size_t size = strlen(payload);
    mosquitto_publish(broker->client, NULL, topic, (int)size, payload, 0, retain);
    broker->backlog_bytes += strlen(topic) + size;
    watch(broker);
}

void broker_describe(const struct broker *broker, cJSON *object)
{
    cJSON_AddStringToObject(object, "broker", broker->settings->broker);
    cJSON_AddBoolToObject(object, "connected", broker_is_connected(broker));
    json_add_int(object, "connections", broker->connection_count);
    json_add(object, "error", broker->failure[0] ? cJSON_CreateString(broker->failure) : cJSON_CreateNull());
}

/* Without a DISCONNECT, the broker publishes the last will, which says the same. */
static void give_up_goodbye(uv_timer_t *timer)
{
    hang_up(timer->data, "");
}

void broker_stop(struct broker *broker)
{
    if (!broker || broker->is_stopping)
        return;
    broker_publish(broker, broker->settings->status_topic, "offline", true);
    broker->is_stopping = true;
    if (broker->dial)
        dial_cancel(broker->dial);
    uv_close((uv_handle_t *)&broker->dialled, NULL);
    if (!broker->client) {
        uv_close((uv_handle_t *)&broker->timer, NULL);
        return;
    }
    if (broker->backlog_bytes <= BACKLOG_BYTES_MAX)
        mosquitto_disconnect(broker->client);
    uv_timer_start(&broker->timer, give_up_goodbye, GOODBYE_MS, 0);
    watch(broker);
}

void broker_destroy(struct broker *broker)
{
    if (!broker)
        return;
    /* mosquitto_lib_cleanup() is left out: it would pull OpenSSL from under a thread that still hangs. */
    dial_destroy(broker->dial);
    free(broker);
}
