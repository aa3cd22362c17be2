#include "scene/scene_private.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define SECONDS_PER_DAY 86400

int scene_create(struct scene **scene, const struct canvas *canvas, const struct zones *zones, double fps,
                 const struct scene_host *host, struct error *error)
{
    struct scene *made = *scene = calloc(1, sizeof *made);
    if (!made)
        return error_no_memory(error);
    made->canvas = canvas;
    made->zones = zones;
    made->host = *host;
    made->period_ns = llround(NS_PER_S / fps);
    made->composed_ns = made->local_checked_s = INT64_MIN;
    made->output = (struct scene_output){.on = true, .brightness = 1};
    made->level_from = 1;
    int status = stack_init(&made->stack, canvas, error);
    if (status < 0) {
        scene_destroy(made);
        *scene = NULL;
    }
    return status;
}

void scene_destroy(struct scene *scene)
{
    if (scene)
        stack_finish(&scene->stack);
    free(scene);
}

static void follow_zone(struct look *look, const struct zones *zones)
{
    struct zone *zone;
    struct error ignored;
    if (!look->zone || !cJSON_IsString(look->zone->spec) ||
        zones_resolve(zones, look->zone->spec, &zone, &ignored) < 0)
        return;
    bool fits = !look->picture || look->picture->count == zone->shape.length;
    zone_release(fits ? look->zone : zone);
    if (fits)
        look->zone = zone;
}

void scene_reconfigure(struct scene *scene, const struct zones *zones, double fps)
{
    scene->zones = zones;
    scene->period_ns = llround(NS_PER_S / fps);
    for (size_t i = 0; i < scene->stack.count; i++) {
        struct layer *layer = scene->stack.layers[i];
        for (size_t k = 0; k < layer->look_count; k++)
            follow_zone(&layer->looks[k], zones);
    }
    scene_commit(scene, SCENE_CHANGED_LAYERS);
}

void scene_bind_images(struct scene *scene, const struct image_finder *finder)
{
    scene->images = finder ? *finder : (struct image_finder){0};
    for (size_t i = 0; i < scene->stack.count; i++) {
        struct layer *layer = scene->stack.layers[i];
        for (size_t k = 0; k < layer->look_count; k++)
            animation_bind_images(&layer->looks[k].animation, &scene->images);
    }
    if (finder && scene->stack.count)
        scene->host.wake(scene->host.context);
}

const struct image_finder *scene_image_finder(const struct scene *scene)
{
    return &scene->images;
}

void scene_observe(struct scene *scene, struct scene_observer *observer)
{
    observer->next = scene->observers;
    scene->observers = observer;
}

void scene_unobserve(struct scene *scene, struct scene_observer *observer)
{
    struct scene_observer **link = &scene->observers;
    while (*link && *link != observer)
        link = &(*link)->next;
    if (*link)
        *link = observer->next;
}

void scene_notify(struct scene *scene, unsigned changes)
{
    for (struct scene_observer *observer = scene->observers; observer; observer = observer->next)
        observer->changed(observer, changes);
}

void scene_commit(struct scene *scene, unsigned changes)
{
    stack_settle(&scene->stack);
    scene_notify(scene, changes);
    scene->host.wake(scene->host.context);
}

struct instant scene_now(const struct scene *scene)
{
    struct instant now = scene->host.now(scene->host.context);
    return scene->composed_ns > now.steady_ns ? instant_after(now, scene->composed_ns - now.steady_ns) : now;
}

bool scene_is_shared(const struct scene *scene, struct instant now)
{
    const struct canvas *canvas = scene->canvas;
    bool is_realtime = now.clock_ns == now.wall_ns;
    return is_realtime || canvas->whole.width != canvas->width || canvas->whole.height != canvas->height;
}

double scene_time_of_day_s(struct scene *scene, struct instant at)
{
    int64_t second = at.wall_ns / NS_PER_S;
    struct tm local;
    if (second != scene->local_checked_s && localtime_r(&(time_t){(time_t)second}, &local)) {
        scene->local_checked_s = second;
        scene->local_offset_s = local.tm_gmtoff;
    }
    int64_t whole_s = (second + scene->local_offset_s + SECONDS_PER_DAY) % SECONDS_PER_DAY;
    return (double)whole_s + (double)(at.wall_ns % NS_PER_S) / NS_PER_S;
}

static double level_at(const struct scene *scene, struct instant at)
{
    double target = scene->output.on ? scene->output.brightness : 0;
    double progress = fade_progress(&scene->level_fade, at);
    return progress >= 1 ? target : scene->level_from + (target - scene->level_from) * progress;
}

float scene_gain(const struct scene *scene, struct instant at)
{
    return lightness_decode((float)level_at(scene, at));
}

struct scene_output scene_get_output(const struct scene *scene)
{
    return scene->output;
}

void scene_set_output(struct scene *scene, struct scene_output output, int fade_ms)
{
    struct instant now = scene_catch_up(scene);
    double level = level_at(scene, now);
    scene->output = output;
    scene->level_fade = fade_begin(now, fade_ms);
    scene->level_from = fade_ms ? level : level_at(scene, now);
    scene_commit(scene, SCENE_CHANGED_OUTPUT);
}

int scene_check_room(const struct scene *scene, struct error *error)
{
    if (stack_live_count(&scene->stack) < LIMIT_LAYERS)
        return 0;
    return error_set(error, -ENOSPC, "there are %d layers, which is the limit; clear one first",
                     LIMIT_LAYERS);
}

unsigned scene_edit_changes(const struct layer *layer)
{
    return SCENE_CHANGED_LAYERS | (layer_lasts(layer) ? SCENE_EDITED_LASTING : 0) |
           (layer_is_replaceable(layer) ? SCENE_EDITED_REPLACEABLE : 0);
}

void scene_retire_layer(struct layer *layer)
{
    if (layer->stream)
        stream_dismiss(layer->stream);
    layer->stream = NULL;
    layer->gone = true;
}

void scene_remove_layer(struct layer *layer, struct fade fade)
{
    scene_retire_layer(layer);
    layer_change(layer, (struct look){0}, fade);
}

/* Moves on to a moment. Returns the steady time at which the next ttl ends. */
static int64_t advance(struct scene *scene, struct instant at)
{
    struct stack *stack = &scene->stack;
    stack->easel.at = at;
    stack->easel.time_of_day_s = scene_time_of_day_s(scene, at);
    int64_t next_ns = TIME_NEVER;
    for (size_t i = 0; i < stack->count; i++) {
        struct layer *layer = stack->layers[i];
        if (layer->gone || !layer->has_ttl)
            continue;
        int64_t left_ns = -elapsed_ns(layer->expiry, at);
        if (left_ns > 0) {
            next_ns = MIN(next_ns, at.steady_ns + left_ns);
        } else {
            scene_remove_layer(layer, fade_begin(layer->expiry, layer->fade_out_ms));
            scene_notify(scene, SCENE_CHANGED_LAYERS);
        }
    }
    stack_settle(stack);
    return next_ns;
}

struct instant scene_catch_up(struct scene *scene)
{
    struct instant now = scene_now(scene);
    advance(scene, now);
    return now;
}

int64_t scene_compose(struct scene *scene, struct instant at, struct rgb16 *frame)
{
    struct stack *stack = &scene->stack;
    scene->composed_ns = at.steady_ns;
    int64_t next_ns = advance(scene, at);
    int64_t own_ns = fade_next_ns(&scene->level_fade, at);
    next_ns = MIN(next_ns, own_ns);
    for (size_t i = 0; i < stack->count; i++) {
        own_ns = stack->layers[i]->stream ? stream_advance(stack->layers[i]->stream, at) : TIME_NEVER;
        next_ns = MIN(next_ns, own_ns);
    }
    float gain = scene_gain(scene, at);
    if (gain == 0) {
        memset(frame, 0, stack->easel.size * sizeof *frame);
        return next_ns;
    }
    own_ns = stack_draw(stack);
    for (size_t i = 0; i < stack->easel.size; i++)
        frame[i] = light_quantize(stack->picture[i], gain);
    return MIN(next_ns, own_ns);
}

bool scene_awaits_shown(const struct scene *scene)
{
    for (size_t i = 0; i < scene->stack.count; i++) {
        if (scene->stack.layers[i]->stream && stream_is_acknowledged(scene->stack.layers[i]->stream))
            return true;
    }
    return false;
}

void scene_shown(struct scene *scene, struct instant at)
{
    for (size_t i = 0; i < scene->stack.count; i++) {
        if (scene->stack.layers[i]->stream)
            stream_shown(scene->stack.layers[i]->stream, at);
    }
}
