#include "state/presets.h"

#include <stdlib.h>
#include <string.h>

#include "protocol/params.h"
#include "scene/layers.h"

enum { PRESET_MAX_BYTES = 1024 * 1024, MEMORY_MAX_BYTES = 64 * 1024 * 1024 };

static const struct param preset_params[] = {
    {PARAM(struct preset, name, PARAM_TEXT), .min = 1, .required = true},
    {PARAM(struct preset, layers, PARAM_JSON), .required = true},
    {PARAM(struct preset, brightness, PARAM_NUMBER), .max = 1},
    {0},
};

static int read_preset(const cJSON *json, struct preset *preset, struct error *error)
{
    int status = params_read(preset_params, json, preset, error);
    if (status == 0 && !cJSON_IsArray(preset->layers))
        return error_at(error, preset->layers, "layers: %s is not a list", json_brief(preset->layers).text);
    if (!json_member(json, "brightness") || cJSON_IsNull(json_member(json, "brightness")))
        preset->brightness = -1;
    return status;
}

static size_t count_memory(const cJSON *json)
{
    size_t bytes = sizeof *json + (json->valuestring ? strlen(json->valuestring) : 0);
    for (const cJSON *child = json->child; child; child = child->next)
        bytes += count_memory(child);
    return bytes;
}

/* The layers are checked when it is loaded: a zone that is missing today may be back tomorrow. */
static int prepare(void *context, struct shelf_item *item, struct error *error)
{
    struct preset preset;
    (void)context;
    item->memory_bytes = count_memory(item->content.json);
    return read_preset(item->content.json, &preset, error);
}

static void changed(void *context)
{
    struct presets *presets = context;
    if (!shelf_find(&presets->shelf, presets->current, NULL))
        presets->current[0] = '\0';
    state_listener_tell(presets->listener, STATE_PRESETS);
}

static const struct shelf_kind preset_kind = {
    .noun = "preset",
    .folder = "presets",
    .extension = ".json",
    .format = {.name = "lp586xd-preset", .max_bytes = PRESET_MAX_BYTES},
    .max_count = LIMIT_PRESETS,
    .max_memory_bytes = MEMORY_MAX_BYTES,
    .prepare = prepare,
    .changed = changed,
};

int presets_init(struct presets *presets, struct store *store, struct scene *scene,
                 const struct state_listener *listener, struct error *error)
{
    *presets = (struct presets){.scene = scene, .listener = listener};
    return shelf_init(&presets->shelf, &preset_kind, store, presets, error);
}

void presets_finish(struct presets *presets)
{
    shelf_finish(&presets->shelf);
}

void presets_set_current(struct presets *presets, const char *name)
{
    presets->revision++;
    if (strcmp(presets->current, name) == 0)
        return;
    snprintf(presets->current, sizeof presets->current, "%s", name);
    state_listener_tell(presets->listener, STATE_PRESETS);
}

struct saving {
    struct presets *presets;
    struct shelf_reply reply;
    bool is_from_scene;
    uint64_t revision;
};

static void end_saving(void *context, int status, const struct error *error, const struct shelf_item *item)
{
    struct saving *saving = context;
    struct presets *presets = saving->presets;
    bool is_showing = saving->is_from_scene && saving->revision == presets->revision;
    if (item && (is_showing || strcmp(presets->current, item->name) == 0)) {
        snprintf(presets->current, sizeof presets->current, "%s", is_showing ? item->name : "");
        state_listener_tell(presets->listener, STATE_PRESETS | STATE_LIVE);
    }
    saving->reply.done(saving->reply.context, status, error, item);
    free(saving);
}

int presets_save(struct presets *presets, const struct preset *preset, struct shelf_reply reply,
                 struct error *error)
{
    int status = preset->layers ? layers_check(presets->scene, preset->layers, error) : 0;
    if (status < 0)
        return status;
    struct saving *saving = malloc(sizeof *saving);
    cJSON *json = cJSON_CreateObject();
    if (!saving || !cJSON_AddStringToObject(json, "name", preset->name) ||
        (preset->brightness >= 0 && !cJSON_AddNumberToObject(json, "brightness", preset->brightness)) ||
        !json_add(json, "layers",
                  preset->layers ? cJSON_Duplicate(preset->layers, true)
                                 : layers_save(presets->scene, true))) {
        cJSON_Delete(json);
        free(saving);
        return error_no_memory(error);
    }
    *saving = (struct saving){presets, reply, !preset->layers, presets->revision};
    shelf_put(&presets->shelf, (struct store_content){.json = json},
              (struct shelf_reply){end_saving, saving});
    return 0;
}

int presets_load(struct presets *presets, const char *name, int fade_ms, struct error *error)
{
    const struct shelf_item *item = shelf_find(&presets->shelf, name, error);
    if (!item)
        return -ENOENT;
    struct preset preset;
    char source[NAME_SIZE + sizeof "preset "];
    snprintf(source, sizeof source, "preset %s", name);
    int status = read_preset(item->content.json, &preset, error);
    if (status == 0)
        status = layers_replace(presets->scene, preset.layers, source, fade_ms, error);
    if (status < 0) {
        error_add_context(error, "preset \"%s\"", name);
        return status;
    }
    if (preset.brightness >= 0)
        scene_set_output(presets->scene,
                         (struct scene_output){scene_get_output(presets->scene).on, preset.brightness},
                         fade_ms);
    presets_set_current(presets, item->name);
    return 0;
}

static cJSON *summarize(const struct shelf_item *item)
{
    cJSON *object = cJSON_CreateObject();
    cJSON_AddStringToObject(object, "name", item->name);
    cJSON *effects = cJSON_AddArrayToObject(object, "effects");
    const cJSON *layer;
    cJSON_ArrayForEach(layer, json_member(item->content.json, "layers")) {
        const char *effect = cJSON_GetStringValue(json_member(layer, "effect"));
        json_add(effects, NULL, effect ? cJSON_CreateString(effect) : cJSON_CreateNull());
    }
    json_add(object, "brightness", cJSON_Duplicate(json_member(item->content.json, "brightness"), false));
    return object;
}

cJSON *presets_describe(const struct presets *presets)
{
    cJSON *object = cJSON_CreateObject();
    cJSON *list = cJSON_AddArrayToObject(object, "presets");
    for (size_t i = 0; i < presets->shelf.count; i++)
        json_add(list, NULL, summarize(presets->shelf.items[i]));
    json_add(object, "current",
             presets->current[0] ? cJSON_CreateString(presets->current) : cJSON_CreateNull());
    return object;
}
