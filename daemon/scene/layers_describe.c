/* Layers as JSON: for clients to read, and for saving. */
#include "scene/layers_private.h"

#include "protocol/params.h"

size_t layers_count(const struct scene *scene)
{
    return stack_live_count(&scene->stack);
}

const struct canvas *layers_canvas(const struct scene *scene)
{
    return scene->canvas;
}

/* The members that a preset takes back, but for a frame's data. NULL without memory. */
static cJSON *write_settings(const struct scene *scene, const struct layer *layer)
{
    const struct look *look = layer_look(layer);
    const struct animation *animation = &look->animation;
    const cJSON *zone = look->zone->spec;
    cJSON *object = cJSON_CreateObject();
    bool written = cJSON_AddStringToObject(object, "name", layer->name) &&
                   json_add(object, "zone", zone ? cJSON_Duplicate(zone, true) : cJSON_CreateNull()) &&
                   json_add_int(object, "priority", stack_rank(&scene->stack, layer).priority) &&
                   json_add_rounded(object, "opacity", look->opacity, 7) &&
                   cJSON_AddStringToObject(object, "blend", blend_names[look->blend]);
    if (written && animation->effect)
        written = cJSON_AddStringToObject(object, "effect", animation->effect->name) &&
                  json_add(object, "params", params_write(animation->effect->params, animation->params)) &&
                  json_add_int(object, "seed", animation->seed);
    if (written && animation->effect && animation_held_ms(animation) != 0)
        written = cJSON_AddNumberToObject(object, "offset_ms", animation_held_ms(animation));
    if (written)
        return object;
    cJSON_Delete(object);
    return NULL;
}

static void add_start(cJSON *object, const struct animation *animation)
{
    int64_t start_us;
    if (animation->effect && animation_start_us(animation, &start_us))
        json_add_int(object, "start_us", start_us);
}

static bool save_layer(const struct scene *scene, const struct layer *layer, bool for_preset, cJSON *list)
{
    const struct look *look = layer_look(layer);
    cJSON *object = json_add(list, NULL, write_settings(scene, layer));
    if (!object || (look->picture && !picture_write_data(look->picture, object)))
        return false;
    if (for_preset)
        return true;
    /* A gateway that restarts falls back into step with the others. Alone, a start means nothing next time.
     */
    if (scene_is_shared(scene, scene->stack.easel.at))
        add_start(object, &look->animation);
    return cJSON_AddBoolToObject(object, "pinned", layer->pinned) &&
           json_add_int(object, "fade_out_ms", layer->fade_out_ms);
}

cJSON *layers_save(struct scene *scene, bool for_preset)
{
    scene_catch_up(scene);
    cJSON *list = cJSON_CreateArray();
    for (size_t i = 0; i < scene->stack.count; i++) {
        const struct layer *layer = scene->stack.layers[i];
        bool wanted = for_preset ? layer_is_replaceable(layer) : layer_lasts(layer);
        if (wanted && !save_layer(scene, layer, for_preset, list)) {
            cJSON_Delete(list);
            return NULL;
        }
    }
    return list;
}

static cJSON *describe(const struct scene *scene, const struct layer *layer, struct instant now)
{
    const struct look *look = layer_look(layer);
    cJSON *object = write_settings(scene, layer);
    add_start(object, &look->animation);
    cJSON_AddStringToObject(object, "kind", layer->stream ? "stream" : look->picture ? "frame" : "effect");
    cJSON_AddStringToObject(object, "source", layer->source);
    json_add_int(object, "width", look->zone->width);
    json_add_int(object, "height", look->zone->height);
    if (layer->has_ttl)
        json_add_int(object, "ttl_ms", (NS_PER_MS - 1 - elapsed_ns(layer->expiry, now)) / NS_PER_MS);
    else
        cJSON_AddNullToObject(object, "ttl_ms");
    json_add_int(object, "fade_out_ms", layer->fade_out_ms);
    cJSON_AddBoolToObject(object, "owned", layer->owner || layer->stream);
    cJSON_AddBoolToObject(object, "pinned", layer->pinned);
    cJSON_AddBoolToObject(object, "lasting", layer_lasts(layer));
    cJSON_AddBoolToObject(object, "active", !look->picture || look->picture->visible);
    if (layer->stream)
        json_add(object, "stream", stream_describe(layer->stream));
    return object;
}

cJSON *layers_describe(struct scene *scene)
{
    struct instant now = scene_catch_up(scene);
    cJSON *list = cJSON_CreateArray();
    for (size_t i = 0; i < scene->stack.count; i++) {
        if (!scene->stack.layers[i]->gone)
            json_add(list, NULL, describe(scene, scene->stack.layers[i], now));
    }
    return list;
}

void layers_catch_up(struct scene *scene)
{
    scene_catch_up(scene);
}

int layers_describe_one(struct scene *scene, const char *name, bool with_data, cJSON **description,
                        struct error *error)
{
    struct layer *layer;
    if (layers_find(scene, name, &layer, error) < 0)
        return error_within(error, -ENOENT, "name");
    *description = describe(scene, layer, scene->stack.easel.at);
    if (with_data && layer_look(layer)->picture)
        picture_write_data(layer_look(layer)->picture, *description);
    return 0;
}
