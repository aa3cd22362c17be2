/*
 * A light of Home Assistant's JSON schema, in the daemon's terms. The display's light is the output and the
 * layer "main". A zone's light is a layer of its own over a black one, so that dimming it shows nothing else.
 */
#pragma once

#include "net/mqtt/caller.h"
#include "net/mqtt/settings.h"

struct light {
    /* Empty for the display. */
    char zone[NAME_SIZE];
    /* "display", or "zone_" and an id: a topic level, and part of the entity's id. */
    char key[8 + MQTT_ID_SIZE];
    char layer[NAME_SIZE], backdrop[NAME_SIZE];
    bool is_mono;
    /* A zone's layer as layers.list last gave it, to bring it back after it was off. */
    cJSON *last_layer;
};

/* `zone` is NULL for the display. */
void light_init(struct light *light, const char *zone, bool is_mono);
void light_finish(struct light *light);

/*
 * The payload of the state topic, from `output` of status.get and `layers` of layers.list.
 * It also clears the backdrop of a layer that somebody else has cleared.
 */
cJSON *light_observe(struct light *light, struct caller *caller, const cJSON *output, const cJSON *layers);

/* Carries out a payload of the command topic. `effects` is the list of effects.list. */
int light_command(struct light *light, struct caller *caller, const cJSON *effects, const cJSON *payload,
                  struct error *error);
