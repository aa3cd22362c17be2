#include "net/mqtt/entities.h"

#include <stdio.h>
#include <string.h>

#include "net/mqtt/retained.h"

struct topic entity_topic(const struct mqtt_settings *settings, const char *key, const char *leaf)
{
    struct topic topic;
    snprintf(topic.text, sizeof topic.text, "%s/%s/%s", settings->topic, key, leaf);
    return topic;
}

struct topic entity_config_topic(const struct mqtt_settings *settings, const char *component, const char *key)
{
    struct topic topic;
    snprintf(topic.text, sizeof topic.text, "%s/%s/lp586xd_%s/%s/config", settings->discovery_prefix,
             component, settings->id, key);
    return topic;
}

/* Adds what all entities share to `config`, which it takes. */
static void add_entity(cJSON *messages, const struct entity_facts *facts, const char *component,
                       const char *key, cJSON *config)
{
    const struct mqtt_settings *settings = facts->settings;
    char id[MQTT_TOPIC_SIZE];
    snprintf(id, sizeof id, "lp586xd_%s_%s", settings->id, key);
    cJSON_AddStringToObject(config, "unique_id", id);
    cJSON_AddStringToObject(config, "state_topic", entity_topic(settings, key, "state").text);
    cJSON_AddStringToObject(config, "availability_topic", settings->status_topic);
    json_add(config, "origin", json_literal("{'name':'lp586xd','sw_version':'" LP586XD_VERSION "'}"));
    cJSON *device = json_add(config, "device", json_literal("{'sw_version':'" LP586XD_VERSION "'}"));
    snprintf(id, sizeof id, "lp586xd_%s", settings->id);
    json_add(cJSON_AddArrayToObject(device, "identifiers"), NULL, cJSON_CreateString(id));
    cJSON_AddStringToObject(device, "name", settings->name);
    cJSON_AddStringToObject(device, "model",
                            caller_text(cJSON_GetArrayItem(json_member(facts->info, "chips"), 0), "model"));
    retained_add_json(messages, entity_config_topic(settings, component, key).text, config);
}

void entity_add_light(cJSON *messages, const struct entity_facts *facts, const struct light *light)
{
    cJSON *config = json_literal("{'schema':'json','brightness':true,'effect':true,'flash':false}");
    /* An entity with no name goes by its device's. */
    json_add(config, "name", light->zone[0] ? cJSON_CreateString(light->zone) : cJSON_CreateNull());
    cJSON_AddStringToObject(config, "command_topic", entity_topic(facts->settings, light->key, "set").text);
    json_add(config, "supported_color_modes", json_literal(light->is_mono ? "['brightness']" : "['rgb']"));
    cJSON *names = cJSON_AddArrayToObject(config, "effect_list");
    const cJSON *effect;
    cJSON_ArrayForEach(effect, facts->effects) {
        /* A light cannot say which image, so that effect would only be dark. */
        if (!caller_find_named(json_member(effect, "params"), "image"))
            json_add(names, NULL, cJSON_CreateString(caller_text(effect, "name")));
    }
    add_entity(messages, facts, "light", light->key, config);
}

void entity_add_preset_selector(cJSON *messages, const struct entity_facts *facts)
{
    cJSON *config = json_literal("{'name':'Preset','icon':'mdi:palette'}");
    cJSON_AddStringToObject(config, "command_topic", entity_topic(facts->settings, "preset", "set").text);
    cJSON *options = cJSON_AddArrayToObject(config, "options");
    const cJSON *preset;
    cJSON_ArrayForEach(preset, facts->presets)
        json_add(options, NULL, cJSON_CreateString(caller_text(preset, "name")));
    add_entity(messages, facts, "select", "preset", config);
}

void entity_add_problem_sensor(cJSON *messages, const struct entity_facts *facts)
{
    cJSON *config =
        json_literal("{'name':'Hardware','device_class':'problem','entity_category':'diagnostic'}");
    cJSON_AddStringToObject(config, "json_attributes_topic",
                            entity_topic(facts->settings, "problem", "attributes").text);
    add_entity(messages, facts, "binary_sensor", "problem", config);
}
