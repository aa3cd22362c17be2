#include "net/mqtt/light.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/color.h"
#include "protocol/params.h"

/* Above the display's own layer, and below streams. */
enum { ZONE_PRIORITY = 10 };

enum { STATE_OFF, STATE_ON };

struct command {
    int state;
    /* Negative if it is not given. */
    double brightness;
    const cJSON *color;
    char effect[NAME_SIZE];
    double transition, flash;

    /* What those come to. */
    double rgb[3];
    int fade_ms;
};

static const struct param command_params[] = {
    {PARAM(struct command, state, PARAM_CHOICE), PARAM_CHOICES("OFF", "ON"), .fallback = "ON"},
    {PARAM(struct command, brightness, PARAM_NUMBER), .max = 255},
    {PARAM(struct command, color, PARAM_JSON)},
    {PARAM(struct command, effect, PARAM_TEXT), .min = 1},
    {PARAM(struct command, transition, PARAM_NUMBER), .max = 86400, .unit = "s"},
    /* Ignored: older versions of Home Assistant offer it for every light. */
    {PARAM(struct command, flash, PARAM_NUMBER), .max = 86400, .unit = "s"},
    {0},
};

static const struct param color_params[] = {
    {PARAM_NAMED("r", struct command, rgb[0], PARAM_NUMBER), .max = 255, .required = true},
    {PARAM_NAMED("g", struct command, rgb[1], PARAM_NUMBER), .max = 255, .required = true},
    {PARAM_NAMED("b", struct command, rgb[2], PARAM_NUMBER), .max = 255, .required = true},
    {0},
};

void light_init(struct light *light, const char *zone, bool is_mono)
{
    *light = (struct light){.key = "display", .layer = "main", .is_mono = is_mono};
    if (!zone)
        return;
    char id[MQTT_ID_SIZE];
    mqtt_make_id(id, zone);
    snprintf(light->zone, sizeof light->zone, "%s", zone);
    snprintf(light->key, sizeof light->key, "zone_%s", id);
    snprintf(light->layer, sizeof light->layer, "light %s", id);
    snprintf(light->backdrop, sizeof light->backdrop, "light %s backdrop", id);
}

void light_finish(struct light *light)
{
    cJSON_Delete(light->last_layer);
    light->last_layer = NULL;
}

static cJSON *layer_params(const char *name, int fade_ms)
{
    cJSON *params = cJSON_CreateObject();
    cJSON_AddStringToObject(params, "name", name);
    json_add_int(params, "fade_ms", fade_ms);
    return params;
}

static void add_color(cJSON *state, const cJSON *layer)
{
    struct rgb color;
    if (!color_parse(caller_text(json_member(layer, "params"), "color"), &color))
        color = (struct rgb){1, 1, 1};
    cJSON *object = cJSON_AddObjectToObject(state, "color");
    json_add_int(object, "r", lroundf(srgb_encode(color.r) * 255));
    json_add_int(object, "g", lroundf(srgb_encode(color.g) * 255));
    json_add_int(object, "b", lroundf(srgb_encode(color.b) * 255));
}

cJSON *light_observe(struct light *light, struct caller *caller, const cJSON *output, const cJSON *layers)
{
    const cJSON *layer = caller_find_named(layers, light->layer);
    bool is_on = light->zone[0] ? layer != NULL : cJSON_IsTrue(json_member(output, "on"));
    double level = 1;
    if (light->zone[0]) {
        struct error error;
        if (layer) {
            cJSON_Delete(light->last_layer);
            light->last_layer = cJSON_Duplicate(layer, true);
        } else if (caller_find_named(layers, light->backdrop)) {
            caller_tell(caller, "layer.clear", layer_params(light->backdrop, 0), &error);
        }
        layer = light->last_layer;
        json_to_number(json_member(layer, "opacity"), &level);
        level = lightness_encode((float)level);
    } else {
        json_to_number(json_member(output, "brightness"), &level);
    }
    cJSON *state = cJSON_CreateObject();
    cJSON_AddStringToObject(state, "state", is_on ? "ON" : "OFF");
    /* Home Assistant has no light that is on at brightness 0. */
    json_add_int(state, "brightness", MAX(lround(level * 255), 1));
    cJSON_AddStringToObject(state, "color_mode", light->is_mono ? "brightness" : "rgb");
    if (!light->is_mono)
        add_color(state, layer);
    const char *effect = caller_text(layer, "effect");
    json_add(state, "effect", effect[0] ? cJSON_CreateString(effect) : cJSON_CreateNull());
    return state;
}

static int read_command(struct command *command, const cJSON *payload, struct error *error)
{
    int status = params_read(command_params, payload, command, error);
    if (status < 0)
        return status;
    if (command->color && (status = params_read(color_params, command->color, command, error)) < 0)
        return error_within(error, status, "color");
    const cJSON *brightness = json_member(payload, "brightness");
    if (!brightness || cJSON_IsNull(brightness))
        command->brightness = -1;
    if (command->brightness == 0)
        command->state = STATE_OFF;
    command->fade_ms = (int)lround(command->transition * 1000);
    return 0;
}

static bool takes_color(const cJSON *effects, const char *effect)
{
    return caller_find_named(json_member(caller_find_named(effects, effect), "params"), "color");
}

/* Parameters for layer.set. `old` is the layer as it is or last was, or NULL. */
static cJSON *make_look(const struct light *light, const struct command *command, const cJSON *effects,
                        const cJSON *old, bool is_showing)
{
    const char *old_effect = caller_text(old, "effect");
    const char *effect = command->effect[0] ? command->effect : old_effect;
    /* A colour alone tints the effect if that has one, and else takes its place. */
    if (!effect[0] || (command->color && !command->effect[0] && !takes_color(effects, effect)))
        effect = "solid";
    cJSON *params = layer_params(light->layer, command->fade_ms);
    cJSON_AddStringToObject(params, "effect", effect);
    bool comes_back = !is_showing && strcmp(effect, old_effect) == 0;
    cJSON *settings =
        json_add(params, "params",
                 comes_back ? cJSON_Duplicate(json_member(old, "params"), true) : cJSON_CreateObject());
    if (command->color && takes_color(effects, effect)) {
        cJSON_DeleteItemFromObjectCaseSensitive(settings, "color");
        json_add(settings, "color", cJSON_CreateDoubleArray(command->rgb, 3));
    }
    return params;
}

static int command_display(const struct light *light, struct caller *caller, const struct command *command,
                           const cJSON *effects, const cJSON *layers, struct error *error)
{
    /* A light that is switched on must shine, so an empty scene gets white. */
    if (command->state == STATE_ON && (command->color || command->effect[0] || !cJSON_GetArraySize(layers))) {
        const cJSON *old = caller_find_named(layers, light->layer);
        int status = caller_tell(caller, "layer.set", make_look(light, command, effects, old, true), error);
        if (status < 0)
            return status;
    }
    cJSON *params = cJSON_CreateObject();
    cJSON_AddBoolToObject(params, "on", command->state == STATE_ON);
    if (command->brightness > 0)
        cJSON_AddNumberToObject(params, "brightness", command->brightness / 255);
    json_add_int(params, "fade_ms", command->fade_ms);
    return caller_tell(caller, "output.set", params, error);
}

static cJSON *place_in_zone(cJSON *params, const struct light *light, int priority)
{
    cJSON_AddStringToObject(params, "zone", light->zone);
    json_add_int(params, "priority", priority);
    return params;
}

static int command_zone(struct light *light, struct caller *caller, const struct command *command,
                        const cJSON *effects, const cJSON *layers, struct error *error)
{
    const cJSON *showing = caller_find_named(layers, light->layer);
    if (command->state == STATE_OFF) {
        cJSON_Delete(light_observe(light, caller, NULL, layers));
        int status = caller_tell(caller, "layer.clear", layer_params(light->layer, command->fade_ms), error);
        return status < 0 ? status
                          : caller_tell(caller, "layer.clear",
                                        layer_params(light->backdrop, command->fade_ms), error);
    }
    const cJSON *old = showing ? showing : light->last_layer;
    cJSON *params = place_in_zone(make_look(light, command, effects, old, showing), light, ZONE_PRIORITY);
    double opacity = 1;
    json_to_number(json_member(old, "opacity"), &opacity);
    cJSON_AddNumberToObject(params, "opacity",
                            command->brightness > 0 ? lightness_decode((float)command->brightness / 255)
                                                    : opacity);
    int status = caller_tell(caller, "layer.set", params, error);
    if (status < 0 || caller_find_named(layers, light->backdrop))
        return status;
    params = place_in_zone(layer_params(light->backdrop, command->fade_ms), light, ZONE_PRIORITY - 1);
    cJSON_AddStringToObject(params, "effect", "solid");
    json_add(params, "params", json_literal("{'color':'black'}"));
    return caller_tell(caller, "layer.set", params, error);
}

int light_command(struct light *light, struct caller *caller, const cJSON *effects, const cJSON *payload,
                  struct error *error)
{
    struct command command;
    int status = read_command(&command, payload, error);
    if (status < 0)
        return status;
    cJSON *listing = caller_ask(caller, "layers.list", NULL, error);
    const cJSON *layers = json_member(listing, "layers");
    if (!listing)
        return -EIO;
    status = light->zone[0] ? command_zone(light, caller, &command, effects, layers, error)
                            : command_display(light, caller, &command, effects, layers, error);
    cJSON_Delete(listing);
    return status;
}
