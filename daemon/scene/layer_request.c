#include "scene/layer_request.h"

#include <stdint.h>

#define MEMBER(member, kind) PARAM(struct layer_request, member, kind)
#define INCLUDE(table)                            \
    {                                             \
        .type = PARAM_INCLUDE, .members = (table) \
    }

static const struct param place_params[] = {
    {MEMBER(name, PARAM_TEXT), .min = 1, .fallback = "main",
     .help = "The layer, which is made if it is new."},
    {MEMBER(zone, PARAM_JSON), .schema = ZONE_SCHEMA,
     .help = "A zone's or a chip's name, or a zone written out. Without one, the whole canvas."},
    {MEMBER(priority, PARAM_INT), .min = -1000000, .max = 1000000, .fallback = "0",
     .help = "Higher is on top."},
    {MEMBER(opacity, PARAM_NUMBER), .max = 1, .fallback = "1", .help = "The layer's share of the light."},
    {MEMBER(blend, PARAM_CHOICE), .choices = blend_names, .fallback = "normal",
     .help = "How the layer meets the light below."},
    {0},
};

static const struct param effect_params[] = {
    {MEMBER(effect, PARAM_TEXT), .min = 1, .help = "A name from effects.list. A new layer needs one."},
    {MEMBER(params, PARAM_JSON), .schema = "{'type':['object','null']}",
     .help = "The effect's parameters. They merge with the present ones, unless the effect changes."},
    {MEMBER(seed, PARAM_INT), .max = UINT32_MAX,
     .help = "Picks the effect's random pattern. Without one, it follows from the layer's name."},
    {MEMBER(offset_ms, PARAM_NUMBER), .min = -OFFSET_MAX_MS, .max = OFFSET_MAX_MS, .unit = "ms",
     .help = "Starts the effect again, this far into its time. At speed 0 it picks the picture."},
    {0},
};

static const struct param start_params[] = {
    {MEMBER(start_us, PARAM_INT), .min = START_MIN_US, .max = START_MAX_US, .unit = "us",
     .help = "When the effect starts, on the daemon's clock. The change waits for a time to come."},
    {0},
};

static const struct param picture_params[] = {
    {MEMBER(pixels, PARAM_JSON), .schema = "{'type':'array','items':{'type':['string','array','null']}}",
     .help = "A colour for each of the zone's pixels; null is transparent."},
    {MEMBER(data, PARAM_JSON), .schema = "{'type':'string','contentEncoding':'base64'}",
     .help = "A raw frame in base64, in place of pixels."},
    {MEMBER(format, PARAM_INCLUDE), .members = frame_format_params},
    {0},
};

static const struct param life_params[] = {
    {MEMBER(ttl_ms, PARAM_INT), .max = 366.0 * FADE_MAX_MS, .unit = "ms",
     .help = "Removes the layer after this long. 0 or null keeps it."},
    FADE_PARAM(struct layer_request),
    {MEMBER(fade_out_ms, PARAM_INT), .max = FADE_MAX_MS, .fallback = "0", .unit = "ms",
     .help = "The fade when the ttl or the layer's connection ends."},
    {MEMBER(owned, PARAM_BOOL), .fallback = "false", .help = "Removes the layer when this connection ends."},
    {MEMBER(pinned, PARAM_BOOL), .fallback = "false", .help = "Presets neither save nor replace the layer."},
    {0},
};

const struct param layer_set_params[] = {
    INCLUDE(place_params), INCLUDE(effect_params), INCLUDE(start_params), INCLUDE(life_params), {0},
};
const struct param frame_set_params[] = {
    INCLUDE(place_params), INCLUDE(picture_params), INCLUDE(life_params), {0}};
const struct param stored_layer_params[] = {INCLUDE(layer_set_params), INCLUDE(picture_params), {0}};
const struct param preset_layer_params[] = {
    INCLUDE(place_params),
    INCLUDE(effect_params),
    INCLUDE(picture_params),
    {0},
};

bool layer_request_gives(const struct layer_request *request, const char *key)
{
    return json_member(request->json, key);
}

static bool gives_value(const struct layer_request *request, const char *key)
{
    return layer_request_gives(request, key) && !cJSON_IsNull(json_member(request->json, key));
}

bool layer_request_has_start(const struct layer_request *request)
{
    return gives_value(request, "start_us");
}

bool layer_request_changes_look(const struct layer_request *request)
{
    static const char *const keys[] = {"zone", "opacity",   "blend",    "effect", "params",
                                       "seed", "offset_ms", "start_us", "pixels", "data"};
    for (size_t i = 0; i < ARRAY_SIZE(keys); i++) {
        if (layer_request_gives(request, keys[i]))
            return true;
    }
    return false;
}

/* FNV-1a: the same on every gateway, and different for two candles side by side. */
static uint32_t seed_from_name(const char *name)
{
    uint32_t hash = 2166136261U;
    for (; *name; name++)
        hash = (hash ^ (uint8_t)*name) * 16777619U;
    return hash;
}

static int make_animation(const struct layer_request *request, const struct animation *old,
                          const struct look_context *context, struct animation *animation,
                          struct error *error)
{
    const struct effect *effect = layer_request_gives(request, "effect") ? NULL : old->effect;
    int status = request->effect[0] ? animation_find_effect(request->effect, &effect, error) : 0;
    if (status < 0) {
        error->node = json_member(request->json, "effect");
        return status;
    }
    if (!effect)
        return error_at(error, request->json,
                        "\"effect\" is missing, and the layer \"%s\" needs one; see effects.list",
                        request->name);
    bool merges = effect == old->effect && !cJSON_IsNull(json_member(request->json, "params"));
    status = animation_init(animation, effect, merges ? old->params : NULL, request->params, error);
    if (status < 0)
        return status;

    if (gives_value(request, "seed"))
        animation->seed = (uint32_t)request->seed;
    else if (old->effect && !layer_request_gives(request, "seed"))
        animation->seed = old->seed;
    else
        animation->seed = seed_from_name(request->name);

    bool restarts = layer_request_gives(request, "start_us") || layer_request_gives(request, "offset_ms");
    animation->anchor_s = request->offset_ms / 1000;
    if (layer_request_has_start(request))
        animation->anchor_ns = request->start_us * NS_PER_US;
    else if (effect == old->effect && !restarts)
        animation_continue(animation, old, context->clock_ns);
    else
        animation->anchor_ns = context->default_start_ns;
    return 0;
}

static int make_picture(const struct layer_request *request, struct picture *old, struct look *look,
                        struct error *error)
{
    size_t count = look->zone->shape.length;
    if (!!request->pixels + !!request->data + !!request->effect[0] > 1)
        return error_at(error, request->json, "give only one of \"pixels\", \"data\" and \"effect\"");
    if (request->pixels || request->data) {
        int status = request->pixels
                         ? picture_read_colors(&look->picture, count, request->pixels, error)
                         : picture_read_data(&look->picture, count, request->data, request->format, error);
        return status < 0 ? error_within(error, status, "%s", request->pixels ? "pixels" : "data") : 0;
    }
    if (request->params)
        return error_at(error, request->params,
                        "params: the layer \"%s\" shows frames, which have no parameters", request->name);
    if (old->count != count)
        return error_at(error, request->zone,
                        "zone: it has %zu pixels, but the frames of the layer \"%s\" have %zu", count,
                        request->name, old->count);
    look->picture = picture_hold(old);
    return 0;
}

int layer_request_make_look(const struct layer_request *request, const struct look *old,
                            const struct look_context *context, struct look *look, struct error *error)
{
    *look = (struct look){
        .opacity = old->zone && !layer_request_gives(request, "opacity") ? old->opacity : request->opacity,
        .blend = old->zone && !layer_request_gives(request, "blend") ? old->blend : request->blend,
    };
    int status = 0;
    if (old->zone && !layer_request_gives(request, "zone"))
        look->zone = zone_hold(old->zone);
    else
        status = zones_resolve(context->zones, request->zone, &look->zone, error);
    if (status < 0)
        return error_within(error, status, "zone");

    if (request->pixels || request->data || (old->picture && !request->effect[0]))
        status = make_picture(request, old->picture, look, error);
    else
        status = make_animation(request, &old->animation, context, &look->animation, error);
    if (status < 0)
        look_finish(look);
    return status;
}
