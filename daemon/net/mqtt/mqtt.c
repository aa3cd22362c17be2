/* Joins the broker to Home Assistant's entities and to JSON-RPC. */
#include "net/mqtt/mqtt.h"

#include <stdlib.h>
#include <string.h>

#include "api/session.h"
#include "base/clock.h"
#include "base/log.h"
#include "base/text.h"
#include "net/mqtt/home_assistant.h"

struct mqtt {
    struct mqtt_settings settings;
    struct broker *broker;
    struct home_assistant *assistant;
    /* NULL unless JSON-RPC is wanted. */
    struct api_session *session;
    char own_rpc_topic[MQTT_TOPIC_SIZE], reply_topic[MQTT_TOPIC_SIZE];
    int64_t refused_count, logged_ns;
    char last_refusal[sizeof(struct error)];
};

int mqtt_check(const cJSON *json, const char *origin, char *summary, size_t size, struct error *error)
{
    if (size)
        summary[0] = '\0';
    if (!json || cJSON_IsNull(json))
        return 0;
    struct mqtt_settings settings;
    int status = mqtt_settings_read(&settings, json, origin, error);
    if (status == 0 && size)
        snprintf(summary, size, "mqtt: %s%s, topics under %s%s%s%s\n", settings.broker,
                 settings.tls ? " over TLS" : "", settings.topic,
                 settings.discovery ? ", with discovery" : "", settings.rpc_topic[0] ? ", JSON-RPC on " : "",
                 settings.rpc_topic);
    return status;
}

static void on_connect(void *context)
{
    struct mqtt *mqtt = context;
    if (mqtt->session) {
        broker_subscribe(mqtt->broker, mqtt->settings.rpc_topic);
        if (strcmp(mqtt->own_rpc_topic, mqtt->settings.rpc_topic) != 0)
            broker_subscribe(mqtt->broker, mqtt->own_rpc_topic);
    }
    home_assistant_connect(mqtt->assistant);
}

/* A command has no answer, so its sender learns of a refusal from the log and the status. */
static void note_refusal(struct mqtt *mqtt, const char *topic, const struct error *error)
{
    mqtt->refused_count++;
    snprintf(mqtt->last_refusal, sizeof mqtt->last_refusal, "%s: %s", topic, error->message);
    text_mend(mqtt->last_refusal);
    if (clock_steady_ns() - mqtt->logged_ns < NS_PER_S)
        return;
    mqtt->logged_ns = clock_steady_ns();
    log_warning("mqtt: refused a command on %s", mqtt->last_refusal);
}

static void on_message(void *context, const struct broker_message *message)
{
    struct mqtt *mqtt = context;
    struct error error;
    bool is_shared = strcmp(message->topic, mqtt->settings.rpc_topic) == 0;
    if (!mqtt->session || (!is_shared && strcmp(message->topic, mqtt->own_rpc_topic) != 0)) {
        if (home_assistant_receive(mqtt->assistant, message, &error) < 0)
            note_refusal(mqtt, message->topic, &error);
        return;
    }
    /* A stored request on the shared topic is how a gateway that starts late joins the others. */
    if (message->size && (is_shared || !message->is_retained))
        api_session_receive(mqtt->session, message->payload, message->size, NULL);
}

static void on_answer(void *context, void *tag, const char *text, size_t size)
{
    (void)tag;
    (void)size;
    struct mqtt *mqtt = context;
    if (text)
        broker_publish(mqtt->broker, mqtt->reply_topic, text, false);
}

static int start(struct mqtt *mqtt, uv_loop_t *loop, struct api *api, struct error *error)
{
    const struct mqtt_settings *settings = &mqtt->settings;
    snprintf(mqtt->own_rpc_topic, sizeof mqtt->own_rpc_topic, "%s/rpc", settings->topic);
    snprintf(mqtt->reply_topic, sizeof mqtt->reply_topic, "%s/rpc/reply", settings->topic);
    struct broker_listener listener = {mqtt, on_connect, on_message};
    int status = broker_create(&mqtt->broker, loop, settings, &listener, error);
    if (status == 0)
        status = home_assistant_create(&mqtt->assistant, loop, api, mqtt->broker, settings, error);
    if (status < 0 || !settings->rpc_topic[0])
        return status;
    struct api_session_options options = {.peer = "mqtt", .context = mqtt, .on_answer = on_answer};
    return api_session_open(&mqtt->session, api, &options, error);
}

int mqtt_create(struct mqtt **mqtt, uv_loop_t *loop, struct api *api, const cJSON *json, const char *origin,
                struct error *error)
{
    *mqtt = NULL;
    if (!json || cJSON_IsNull(json))
        return 0;
    struct mqtt *self = *mqtt = calloc(1, sizeof *self);
    if (!self)
        return error_no_memory(error);
    int status = mqtt_settings_read(&self->settings, json, origin, error);
    return status < 0 ? status : start(self, loop, api, error);
}

void mqtt_add_status(const struct mqtt *mqtt, cJSON *status)
{
    if (!mqtt || !mqtt->broker) {
        cJSON_AddNullToObject(status, "mqtt");
        return;
    }
    cJSON *object = cJSON_AddObjectToObject(status, "mqtt");
    broker_describe(mqtt->broker, object);
    cJSON_AddStringToObject(object, "topic", mqtt->settings.topic);
    json_add_int(object, "refused", mqtt->refused_count);
    json_add(object, "last_refusal",
             mqtt->refused_count ? cJSON_CreateString(mqtt->last_refusal) : cJSON_CreateNull());
}

void mqtt_stop(struct mqtt *mqtt)
{
    if (!mqtt)
        return;
    if (mqtt->session)
        api_session_close(mqtt->session);
    mqtt->session = NULL;
    home_assistant_stop(mqtt->assistant);
    broker_stop(mqtt->broker);
}

void mqtt_destroy(struct mqtt *mqtt)
{
    if (!mqtt)
        return;
    home_assistant_destroy(mqtt->assistant);
    broker_destroy(mqtt->broker);
    explicit_bzero(mqtt->settings.password, sizeof mqtt->settings.password);
    free(mqtt);
}
