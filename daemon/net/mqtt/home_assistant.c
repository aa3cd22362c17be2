#include "net/mqtt/home_assistant.h"

#include <mosquitto.h>
#include <stdlib.h>
#include <string.h>

#include "net/mqtt/entities.h"
#include "net/mqtt/retained.h"

/* Changes are gathered this long, so that a dragged slider does not flood the broker. */
enum { REFRESH_MS = 100 };

struct home_assistant {
    const struct mqtt_settings *settings;
    struct broker *broker;
    struct caller caller;
    uv_timer_t timer;
    struct retained configs, states;
    /* The results of info.get and effects.list, kept so that a broker that comes and goes costs little. */
    cJSON *info, *effects;
    bool is_info_stale;
    /* The presets when the entities were last described. NULL to describe them again. */
    cJSON *presets;
    struct light *lights;
    size_t light_count;
};

/* Marks the canvas's pixels that are RGB, from those of info.get. Returns whether there is any. */
static bool find_colored(const cJSON *pixels, bool colored[LIMIT_CANVAS_PIXELS])
{
    bool has_any = false;
    const cJSON *pixel;
    cJSON_ArrayForEach(pixel, pixels) {
        double index;
        if (!json_member(json_member(pixel, "sinks"), "mono") &&
            json_to_number(json_member(pixel, "index"), &index))
            has_any = colored[(size_t)index % LIMIT_CANVAS_PIXELS] = true;
    }
    return has_any;
}

static bool is_zone_mono(const cJSON *zone, const bool colored[LIMIT_CANVAS_PIXELS])
{
    const cJSON *index;
    cJSON_ArrayForEach(index, json_member(zone, "pixels")) {
        if (colored[(size_t)index->valueint % LIMIT_CANVAS_PIXELS])
            return false;
    }
    return true;
}

static void free_lights(struct home_assistant *self)
{
    for (size_t i = 0; i < self->light_count; i++)
        light_finish(&self->lights[i]);
    free(self->lights);
}

static struct light *find_light(struct home_assistant *self, const char *command_topic)
{
    for (size_t i = 0; i < self->light_count; i++) {
        if (strcmp(entity_topic(self->settings, self->lights[i].key, "set").text, command_topic) == 0)
            return &self->lights[i];
    }
    return NULL;
}

static void make_lights(struct home_assistant *self)
{
    const cJSON *zones = json_member(self->info, "zones");
    struct light *lights = calloc((size_t)cJSON_GetArraySize(zones) + 1, sizeof *lights);
    bool *colored = calloc(LIMIT_CANVAS_PIXELS, sizeof *colored);
    if (!lights || !colored) {
        free(lights);
        free(colored);
        return;
    }
    size_t count = 0;
    light_init(&lights[count++], NULL, !find_colored(json_member(self->info, "pixels"), colored));
    const cJSON *zone;
    cJSON_ArrayForEach(zone, zones) {
        struct light *light = &lights[count++];
        light_init(light, caller_text(zone, "name"), is_zone_mono(zone, colored));
        struct light *old = find_light(self, entity_topic(self->settings, light->key, "set").text);
        if (old) {
            light->last_layer = old->last_layer;
            old->last_layer = NULL;
        }
    }
    free(colored);
    free_lights(self);
    self->lights = lights;
    self->light_count = count;
}

static void read_info(struct home_assistant *self)
{
    struct error error;
    cJSON_Delete(self->info);
    self->info = caller_ask(&self->caller, "info.get", NULL, &error);
    make_lights(self);
    cJSON_DeleteItemFromObjectCaseSensitive(self->info, "pixels");
    cJSON_DeleteItemFromObjectCaseSensitive(self->info, "zones");
    self->is_info_stale = false;
}

static void publish_configs(struct home_assistant *self, const cJSON *presets)
{
    if (self->is_info_stale)
        read_info(self);
    else if (self->presets && cJSON_Compare(presets, self->presets, true))
        return;
    cJSON_Delete(self->presets);
    self->presets = cJSON_Duplicate(presets, true);
    cJSON *messages = cJSON_CreateObject();
    if (self->settings->discovery) {
        struct entity_facts facts = {self->settings, self->info, json_member(self->effects, "effects"),
                                     presets};
        for (size_t i = 0; i < self->light_count; i++)
            entity_add_light(messages, &facts, &self->lights[i]);
        entity_add_preset_selector(messages, &facts);
        entity_add_problem_sensor(messages, &facts);
    }
    retained_update(&self->configs, self->broker, messages);
}

static void add_problem_state(const struct mqtt_settings *settings, const cJSON *status, cJSON *messages)
{
    cJSON *attributes = cJSON_CreateObject();
    cJSON *offline = cJSON_AddArrayToObject(attributes, "offline_chips");
    int fault_count = 0;
    const cJSON *chip;
    cJSON_ArrayForEach(chip, json_member(status, "chips")) {
        if (strcmp(caller_text(chip, "state"), "offline") == 0)
            json_add(offline, NULL, cJSON_CreateString(caller_text(chip, "name")));
        fault_count += cJSON_GetArraySize(json_member(chip, "faults"));
    }
    json_add_int(attributes, "led_faults", fault_count);
    bool has_problem =
        fault_count || cJSON_GetArraySize(offline) || cJSON_IsFalse(json_member(status, "healthy"));
    retained_add_json(messages, entity_topic(settings, "problem", "attributes").text, attributes);
    cJSON_AddStringToObject(messages, entity_topic(settings, "problem", "state").text,
                            has_problem ? "ON" : "OFF");
}

static void publish_states(struct home_assistant *self, const char *preset)
{
    struct error error;
    cJSON *status = caller_ask(&self->caller, "status.get", NULL, &error);
    cJSON *layers = caller_ask(&self->caller, "layers.list", NULL, &error);
    cJSON *messages = cJSON_CreateObject();
    for (struct light *light = self->lights; light < self->lights + self->light_count; light++)
        retained_add_json(messages, entity_topic(self->settings, light->key, "state").text,
                          light_observe(light, &self->caller, json_member(status, "output"),
                                        json_member(layers, "layers")));
    /* "None" is Home Assistant's word for no selection. */
    cJSON_AddStringToObject(messages, entity_topic(self->settings, "preset", "state").text,
                            preset[0] ? preset : "None");
    add_problem_state(self->settings, status, messages);
    retained_update(&self->states, self->broker, messages);
    cJSON_Delete(status);
    cJSON_Delete(layers);
}

static void refresh(uv_timer_t *timer)
{
    struct home_assistant *self = timer->data;
    if (!broker_is_connected(self->broker))
        return;
    struct error error;
    cJSON *presets = caller_ask(&self->caller, "presets.list", NULL, &error);
    publish_configs(self, json_member(presets, "presets"));
    publish_states(self, caller_text(presets, "current"));
    cJSON_Delete(presets);
}

static void refresh_soon(struct home_assistant *self)
{
    if (broker_is_connected(self->broker) && !uv_is_active((uv_handle_t *)&self->timer))
        uv_timer_start(&self->timer, refresh, REFRESH_MS, 0);
}

static void on_event(void *context, const char *event)
{
    struct home_assistant *self = context;
    if (strcmp(event, "config.reloaded") == 0)
        self->is_info_stale = true;
    refresh_soon(self);
}

static void forget_published(struct home_assistant *self)
{
    retained_forget(&self->configs);
    retained_forget(&self->states);
    cJSON_Delete(self->presets);
    self->presets = NULL;
}

int home_assistant_create(struct home_assistant **assistant, uv_loop_t *loop, struct api *api,
                          struct broker *broker, const struct mqtt_settings *settings, struct error *error)
{
    struct home_assistant *self = *assistant = calloc(1, sizeof *self);
    if (!self)
        return error_no_memory(error);
    self->settings = settings;
    self->broker = broker;
    uv_timer_init(loop, &self->timer);
    self->timer.data = self;
    int status = caller_init(&self->caller, api, on_event, self, error);
    if (status < 0)
        return status;
    read_info(self);
    self->effects = caller_ask(&self->caller, "effects.list", NULL, error);
    if (!self->effects)
        return -EIO;
    return caller_tell(&self->caller, "events.subscribe",
                       json_literal("{'events':['layer*','output*','preset*','chip*','config*']}"), error);
}

static struct topic birth_topic(const struct mqtt_settings *settings)
{
    struct topic topic;
    snprintf(topic.text, sizeof topic.text, "%s/status", settings->discovery_prefix);
    return topic;
}

void home_assistant_connect(struct home_assistant *assistant)
{
    const struct mqtt_settings *settings = assistant->settings;
    broker_subscribe(assistant->broker, entity_topic(settings, "+", "set").text);
    if (settings->discovery) {
        broker_subscribe(assistant->broker, birth_topic(settings).text);
        /* To find the lights of zones that an earlier configuration had. */
        broker_subscribe(assistant->broker, entity_config_topic(settings, "light", "+").text);
    }
    forget_published(assistant);
    refresh(&assistant->timer);
}

static int command_light(struct home_assistant *self, const struct broker_message *message,
                         struct error *error)
{
    struct light *light = find_light(self, message->topic);
    if (!light)
        return error_set(error, -ENOENT, "there is no such light");
    if (message->size > LIMIT_JSON_BYTES)
        return error_set(error, -EFBIG, "the command is longer than %d bytes", LIMIT_JSON_BYTES);
    cJSON *payload;
    int status = json_parse(&payload, message->payload, message->size, error);
    if (status < 0)
        return status;
    status = light_command(light, &self->caller, json_member(self->effects, "effects"), payload, error);
    cJSON_Delete(payload);
    return status;
}

static bool matches(struct topic filter, const char *topic)
{
    bool is_match = false;
    return mosquitto_topic_matches_sub(filter.text, topic, &is_match) == MOSQ_ERR_SUCCESS && is_match;
}

int home_assistant_receive(struct home_assistant *assistant, const struct broker_message *message,
                           struct error *error)
{
    const struct mqtt_settings *settings = assistant->settings;
    if (message->is_retained) {
        if (matches(entity_config_topic(settings, "light", "+"), message->topic) &&
            !retained_has(&assistant->configs, message->topic))
            broker_publish(assistant->broker, message->topic, "", true);
        /* A stored command is stale: at each new connection it would undo what has happened since. */
        return 0;
    }
    if (matches(birth_topic(settings), message->topic) && strcmp(message->payload, "online") == 0) {
        forget_published(assistant);
        refresh_soon(assistant);
    }
    /* An empty message only deletes a stored one. */
    if (!message->size || !matches(entity_topic(settings, "+", "set"), message->topic))
        return 0;
    if (!matches(entity_topic(settings, "preset", "set"), message->topic))
        return command_light(assistant, message, error);
    if (message->size >= NAME_SIZE || strlen(message->payload) != message->size)
        return error_set(error, -EINVAL, "the payload must be a preset's name");
    cJSON *params = cJSON_CreateObject();
    cJSON_AddStringToObject(params, "name", message->payload);
    return caller_tell(&assistant->caller, "preset.load", params, error);
}

void home_assistant_stop(struct home_assistant *assistant)
{
    if (!assistant || uv_is_closing((uv_handle_t *)&assistant->timer))
        return;
    caller_finish(&assistant->caller);
    uv_close((uv_handle_t *)&assistant->timer, NULL);
}

void home_assistant_destroy(struct home_assistant *assistant)
{
    if (!assistant)
        return;
    free_lights(assistant);
    retained_finish(&assistant->configs);
    retained_finish(&assistant->states);
    cJSON_Delete(assistant->info);
    cJSON_Delete(assistant->effects);
    cJSON_Delete(assistant->presets);
    free(assistant);
}
