/* Changes to many layers at once: the start-up list, presets, and clearing all. */
#include "scene/layers_private.h"

#include <string.h>

#include "protocol/params.h"

static int read_request(const struct param *table, const cJSON *json, struct layer_request *request,
                        struct error *error)
{
    *request = (struct layer_request){.json = json};
    return params_read(table, json, request, error);
}

static int check_is_list(const cJSON *list, struct error *error)
{
    if (cJSON_IsArray(list))
        return 0;
    return error_at(error, list,
                    "%s is not allowed; give a list of layers, such as [{\"effect\": \"rainbow\"}]",
                    json_brief(list).text);
}

int layers_set_stored(struct scene *scene, const cJSON *json, const char *source, struct error *error)
{
    const struct layer_caller caller = {.source = source, .is_stored = true};
    struct layer_request request;
    int status = read_request(stored_layer_params, json, &request, error);
    return status < 0 ? status : layers_set(scene, &request, &caller, error);
}

int layers_start_up(struct scene *scene, const cJSON *startup, struct error *error)
{
    if (!startup || cJSON_IsNull(startup))
        return 0;
    int status = check_is_list(startup, error);
    size_t index = 0;
    for (const cJSON *item = startup->child; item && status == 0; item = item->next, index++) {
        status = layers_set_stored(scene, item, "startup", error);
        if (status < 0) {
            error->node = error->node ? error->node : item;
            error_add_place(error, "[%zu]", index);
        }
    }
    return status;
}

static struct instant dawn_of_time(void *context)
{
    (void)context;
    return (struct instant){0};
}

static void stay_asleep(void *context)
{
    (void)context;
}

int scene_check_startup(const struct canvas *canvas, const struct zones *zones, const cJSON *startup,
                        struct error *error)
{
    const struct scene_host host = {.now = dawn_of_time, .wake = stay_asleep};
    struct scene *scene;
    int status = scene_create(&scene, canvas, zones, 1, &host, error);
    if (status == 0)
        status = layers_start_up(scene, startup, error);
    scene_destroy(scene);
    return status;
}

/* A preset's layers, made but not yet in the stack. */
struct cast {
    size_t count;
    struct layer *layers[LIMIT_LAYERS];
    int priorities[LIMIT_LAYERS];
};

static void cast_finish(struct cast *cast)
{
    while (cast->count)
        layer_destroy(cast->layers[--cast->count]);
}

static bool cast_has(const struct cast *cast, const char *name)
{
    for (size_t i = 0; i < cast->count; i++) {
        if (strcmp(cast->layers[i]->name, name) == 0)
            return true;
    }
    return false;
}

static int cast_add(struct cast *cast, const struct scene *scene, const cJSON *json, const char *source,
                    struct error *error)
{
    static const struct look nothing;
    struct layer_request request;
    int status = read_request(preset_layer_params, json, &request, error);
    if (status < 0)
        return status;
    if (cast->count == LIMIT_LAYERS)
        return error_at(error, json, "there are more layers than the limit of %d", LIMIT_LAYERS);
    if (cast_has(cast, request.name))
        return error_at(error, json, "two layers are named \"%s\"; give each a name of its own",
                        request.name);
    struct layer *layer = layer_create(request.name, source);
    if (!layer)
        return error_no_memory(error);
    cast->priorities[cast->count] = request.priority;
    cast->layers[cast->count++] = layer;
    return layers_make_look(scene, &request, &nothing, scene->stack.easel.at, &layer->looks[0], error);
}

static int cast_init(struct cast *cast, struct scene *scene, const cJSON *list, const char *source,
                     struct error *error)
{
    cast->count = 0;
    scene_catch_up(scene);
    int status = check_is_list(list, error);
    if (status < 0)
        return error_within(error, status, "layers");
    size_t index = 0;
    for (const cJSON *item = list->child; item; item = item->next, index++) {
        status = cast_add(cast, scene, item, source, error);
        if (status < 0)
            return error_within(error, status, "layers[%zu]", index);
    }
    return 0;
}

int layers_check(struct scene *scene, const cJSON *list, struct error *error)
{
    struct cast cast;
    int status = cast_init(&cast, scene, list, NULL, error);
    cast_finish(&cast);
    return status;
}

static bool makes_way(const struct layer *layer, const struct cast *cast)
{
    return !layer->gone && (layer_is_replaceable(layer) || cast_has(cast, layer->name));
}

static int check_way(const struct stack *stack, const struct cast *cast, struct error *error)
{
    size_t count = cast->count;
    for (size_t i = 0; i < stack->count; i++) {
        const struct layer *layer = stack->layers[i];
        if (layer->stream && makes_way(layer, cast))
            return error_set(error, -EEXIST,
                             "its layer \"%s\" has the name of a stream from %s; clear that first",
                             layer->name, layer->source);
        count += !layer->gone && !makes_way(layer, cast);
    }
    if (count > LIMIT_LAYERS)
        return error_set(error, -ENOSPC, "it would make %zu layers, and the limit is %d", count,
                         LIMIT_LAYERS);
    return 0;
}

int layers_replace(struct scene *scene, const cJSON *list, const char *source, int fade_ms,
                   struct error *error)
{
    struct stack *stack = &scene->stack;
    struct cast cast;
    int status = cast_init(&cast, scene, list, source, error);
    if (status == 0)
        status = check_way(stack, &cast, error);
    if (status < 0) {
        cast_finish(&cast);
        return status;
    }
    stack_rearrange(stack, fade_begin(stack->easel.at, fade_ms));
    for (size_t i = 0; i < stack->count; i++) {
        if (makes_way(stack->layers[i], &cast)) {
            scene_retire_layer(stack->layers[i]);
            stack_withdraw(stack, stack->layers[i]);
        }
    }
    for (size_t i = 0; i < cast.count; i++)
        stack_add(stack, cast.layers[i], cast.priorities[i], true);
    scene_commit(scene, SCENE_CHANGED_LAYERS);
    return 0;
}

size_t layers_clear_all(struct scene *scene, int fade_ms)
{
    struct stack *stack = &scene->stack;
    stack_rearrange(stack, fade_begin(scene_catch_up(scene), fade_ms));
    size_t count = stack_live_count(stack);
    for (size_t i = 0; i < stack->count; i++) {
        scene_retire_layer(stack->layers[i]);
        stack_withdraw(stack, stack->layers[i]);
    }
    scene_commit(scene, SCENE_CHANGED_LAYERS | SCENE_EDITED_LASTING | SCENE_EDITED_REPLACEABLE);
    return count;
}
