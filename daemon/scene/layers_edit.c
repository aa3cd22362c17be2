/* Changes to one layer at a time. */
#include "scene/layers_private.h"

#include <inttypes.h>
#include <stdio.h>

#include "base/text.h"

#define START_AHEAD_MAX_NS (FADE_MAX_MS * NS_PER_MS)

int layers_find(const struct scene *scene, const char *name, struct layer **layer, struct error *error)
{
    const struct stack *stack = &scene->stack;
    *layer = stack_find(stack, name, false);
    if (*layer)
        return 0;
    char known[512] = "";
    size_t count = stack_live_count(stack);
    for (size_t i = 0, listed = 0; i < stack->count; i++) {
        if (!stack->layers[i]->gone)
            text_append_item(known, sizeof known, stack->layers[i]->name, listed++, count);
    }
    return error_set(error, -ENOENT, "there is no layer \"%s\"%s%s", name, count ? "; give " : "", known);
}

int layers_make_look(const struct scene *scene, const struct layer_request *request, const struct look *old,
                     struct instant now, struct look *look, struct error *error)
{
    /* Gateways get one message at different moments, so only a fixed start can be the same for all. */
    const struct look_context context = {scene->zones, now.clock_ns,
                                         scene_is_shared(scene, now) ? 0 : now.clock_ns};
    int status = layer_request_make_look(request, old, &context, look, error);
    if (status == 0)
        animation_bind_images(&look->animation, &scene->images);
    return status;
}

static int64_t find_wait_ns(const struct layer_request *request, const struct layer_caller *caller,
                            struct instant now)
{
    bool waits = layer_request_has_start(request) && !caller->is_stored;
    return waits ? MAX(request->start_us * NS_PER_US - now.clock_ns, 0) : 0;
}

/* `layer` is NULL if it is to be made. */
static int check_request(const struct scene *scene, const struct layer *layer,
                         const struct layer_request *request, const struct layer_caller *caller,
                         struct instant now, struct error *error)
{
    if (layer && layer->stream && (request->effect[0] || request->pixels || request->data || request->owned))
        return error_set(error, -EINVAL,
                         "name: \"%s\" is a stream from %s; clear it first, or give another name",
                         layer->name, layer->source);
    if (request->owned && !caller->session_id)
        return error_at(error, json_member(request->json, "owned"),
                        "owned: true needs a connection that lasts; call over the WebSocket, or give ttl_ms");
    if (find_wait_ns(request, caller, now) > START_AHEAD_MAX_NS)
        return error_at(error, json_member(request->json, "start_us"),
                        "start_us: %" PRId64 " is more than a day ahead of the daemon's clock, %" PRId64
                        "; see clock.get",
                        request->start_us, now.clock_ns / NS_PER_US);
    return layer ? 0 : scene_check_room(scene, error);
}

/* A layer that a preset is still fading in would hardly show a change, so that fade ends with this one. */
static void overtake_preset(struct stack *stack, const struct layer *layer, struct fade fade)
{
    if (!layer->ranks[0].present)
        stack_rearrange(stack, fade);
}

/* Takes up a layer of the same name that is fading out, so that the new look fades from what shows now. */
static struct layer *make_layer(struct stack *stack, const struct layer_request *request, struct fade fade)
{
    struct layer *layer = stack_find(stack, request->name, true);
    if (layer) {
        layer->gone = layer->pinned = layer->has_ttl = false;
        layer->owner = layer->fade_out_ms = 0;
        stack_move(stack, layer, request->priority, stack_make_serial(stack, NULL, true), fade);
        return layer;
    }
    layer = layer_create(request->name, NULL);
    if (layer)
        stack_add(stack, layer, request->priority, false);
    return layer;
}

static void set_life(struct layer *layer, const struct layer_request *request,
                     const struct layer_caller *caller, struct instant start)
{
    if (layer_request_gives(request, "ttl_ms")) {
        layer->has_ttl = request->ttl_ms > 0;
        layer->expiry = instant_after(start, request->ttl_ms * NS_PER_MS);
    }
    if (layer_request_gives(request, "fade_out_ms"))
        layer->fade_out_ms = request->fade_out_ms;
    if (layer_request_gives(request, "owned"))
        layer->owner = request->owned ? caller->session_id : 0;
    if (layer_request_gives(request, "pinned"))
        layer->pinned = request->pinned;
    if (!layer->stream) {
        snprintf(layer->source, sizeof layer->source, "%s", caller->source ? caller->source : "");
        text_mend(layer->source);
    }
}

int layers_set(struct scene *scene, const struct layer_request *request, const struct layer_caller *caller,
               struct error *error)
{
    static const struct look nothing;
    struct stack *stack = &scene->stack;
    struct instant now = scene_catch_up(scene);
    struct layer *layer = stack_find(stack, request->name, false);
    struct look look = {0};
    int status = check_request(scene, layer, request, caller, now, error);
    if (status == 0 && (!layer || layer_request_changes_look(request)))
        status = layers_make_look(scene, request, layer ? layer_look(layer) : &nothing, now, &look, error);
    if (status == 0 && look.animation.effect && !caller->is_stored)
        status = animation_check_images(&look.animation, request->params, error);
    if (status < 0) {
        look_finish(&look);
        return status;
    }

    struct fade fade = fade_begin(instant_after(now, find_wait_ns(request, caller, now)), request->fade_ms);
    unsigned changes = layer ? scene_edit_changes(layer) : 0;
    if (!layer)
        layer = make_layer(stack, request, fade);
    else if (layer_request_gives(request, "priority"))
        stack_move(stack, layer, request->priority, stack_rank(stack, layer).serial, fade);
    if (!layer) {
        look_finish(&look);
        return error_no_memory(error);
    }
    if (look.zone) {
        overtake_preset(stack, layer, fade);
        stack_change_look(stack, layer, look, fade);
    }
    set_life(layer, request, caller, fade.start);
    scene_commit(scene, changes | scene_edit_changes(layer));
    return 0;
}

int layers_move(struct scene *scene, const char *name, const char *neighbor, bool above, int fade_ms,
                struct error *error)
{
    struct stack *stack = &scene->stack;
    struct instant now = scene_catch_up(scene);
    struct layer *layer;
    struct layer *other;
    if (layers_find(scene, name, &layer, error) < 0)
        return error_within(error, -ENOENT, "name");
    if (layers_find(scene, neighbor, &other, error) < 0)
        return error_within(error, -ENOENT, "%s", above ? "above" : "below");
    uint64_t serial = stack_make_serial(stack, other, above);
    stack_move(stack, layer, stack_rank(stack, other).priority, serial, fade_begin(now, fade_ms));
    scene_commit(scene, scene_edit_changes(layer));
    return 0;
}

bool layers_clear(struct scene *scene, const char *name, int fade_ms)
{
    struct fade fade = fade_begin(scene_catch_up(scene), fade_ms);
    struct layer *layer = stack_find(&scene->stack, name, false);
    if (!layer)
        return false;
    unsigned changes = scene_edit_changes(layer);
    overtake_preset(&scene->stack, layer, fade);
    scene_remove_layer(layer, fade);
    scene_commit(scene, changes);
    return true;
}

void layers_end_session(struct scene *scene, uint64_t session_id)
{
    struct instant now = scene_catch_up(scene);
    bool removed = false;
    for (size_t i = 0; i < scene->stack.count && session_id; i++) {
        struct layer *layer = scene->stack.layers[i];
        if (!layer->gone && layer->owner == session_id) {
            scene_remove_layer(layer, fade_begin(now, layer->fade_out_ms));
            removed = true;
        }
    }
    if (removed)
        scene_commit(scene, SCENE_CHANGED_LAYERS);
}
