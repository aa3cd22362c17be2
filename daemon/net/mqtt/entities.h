/* The discovery messages that tell Home Assistant of the daemon's entities, and the topics that they name. */
#pragma once

#include "net/mqtt/light.h"

struct topic {
    char text[MQTT_TOPIC_SIZE];
};

/* TOPIC/KEY/LEAF, such as lp586xd/hall/display/set. */
struct topic entity_topic(const struct mqtt_settings *settings, const char *key, const char *leaf);

/* Where Home Assistant looks for an entity's description. */
struct topic entity_config_topic(const struct mqtt_settings *settings, const char *component,
                                 const char *key);

/* What the messages are made of: the results of info.get, and the lists of effects.list and presets.list. */
struct entity_facts {
    const struct mqtt_settings *settings;
    const cJSON *info, *effects, *presets;
};

/* Each adds one message to `messages`, an object of payloads by topic. */
void entity_add_light(cJSON *messages, const struct entity_facts *facts, const struct light *light);
void entity_add_preset_selector(cJSON *messages, const struct entity_facts *facts);
void entity_add_problem_sensor(cJSON *messages, const struct entity_facts *facts);
