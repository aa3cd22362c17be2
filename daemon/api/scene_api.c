#include "api/scene_api.h"

#include <stdlib.h>

#include "api/scene_methods.h"
#include "api/thumbnails.h"
#include "scene/layers.h"
#include "state/images.h"
#include "state/schedule.h"

/* An event carries the whole of its subject, so changes that come faster than this share one. */
enum { EVENT_GAP_MS = 25 };

struct scene_api {
    struct api *api;
    struct scene *scene;
    struct state *state;
    struct thumbnails thumbnails;
    struct scene_observer observer;
    uv_timer_t timer;
    uint64_t next_event_ms;
    /* What has changed since the last events: sets of scene_change and of state_topic. */
    unsigned scene_changes, state_topics;
};

static cJSON *wrap(const char *key, cJSON *list)
{
    cJSON *object = cJSON_CreateObject();
    json_add(object, key, list);
    return object;
}

static void send_events(uv_timer_t *timer)
{
    struct scene_api *scene_api = CONTAINER_OF(timer, struct scene_api, timer);
    struct api *api = scene_api->api;
    struct state *state = scene_api->state;
    unsigned changes = scene_api->scene_changes;
    unsigned topics = scene_api->state_topics;
    scene_api->scene_changes = scene_api->state_topics = 0;
    scene_api->next_event_ms = uv_now(timer->loop) + EVENT_GAP_MS;

    if (changes & SCENE_CHANGED_LAYERS && api_wants(api, "layers.changed"))
        api_emit(api, "layers.changed", wrap("layers", layers_describe(scene_api->scene)));
    if (changes & SCENE_CHANGED_OUTPUT)
        api_emit(api, "output.changed", output_methods_describe(scene_api->scene));
    if (topics & STATE_PRESETS && api_wants(api, "presets.changed"))
        api_emit(api, "presets.changed", presets_describe(state_presets(state)));
    if (topics & STATE_PLAYLISTS && api_wants(api, "playlists.changed"))
        api_emit(api, "playlists.changed", playlists_describe(state_playlists(state)));
    if (topics & STATE_SCHEDULE)
        api_emit(api, "schedule.changed", schedule_describe(state_schedule(state)));
    if (topics & STATE_IMAGES)
        api_emit(api, "images.changed", wrap("images", images_describe(state_images(state))));
    if (topics & STATE_STORAGE)
        api_emit(api, "storage.changed", store_describe(state_store(state)));
}

/* Events go out from a timer, because a change can come in the middle of composing a frame. */
static void plan_events(struct scene_api *scene_api)
{
    uint64_t now_ms = uv_now(scene_api->timer.loop);
    if (!uv_is_active((uv_handle_t *)&scene_api->timer))
        uv_timer_start(&scene_api->timer, send_events, MAX(scene_api->next_event_ms, now_ms) - now_ms, 0);
}

static void on_scene_changed(struct scene_observer *observer, unsigned changes)
{
    struct scene_api *scene_api = CONTAINER_OF(observer, struct scene_api, observer);
    scene_api->scene_changes |= changes;
    plan_events(scene_api);
}

static void on_state_changed(void *context, unsigned topics)
{
    struct scene_api *scene_api = context;
    scene_api->state_topics |= topics;
    plan_events(scene_api);
}

static void on_session_end(void *scene, uint64_t session_id)
{
    layers_end_session(scene, session_id);
}

int scene_api_create(struct scene_api **scene_api, struct api *api, uv_loop_t *loop, struct scene *scene,
                     struct state *state, struct error *error)
{
    struct scene_api *made = *scene_api = calloc(1, sizeof *made);
    if (!made)
        return error_no_memory(error);
    *made =
        (struct scene_api){.api = api, .scene = scene, .state = state, .observer.changed = on_scene_changed};
    uv_timer_init(loop, &made->timer);
    thumbnails_init(&made->thumbnails, loop, scene);
    scene_observe(scene, &made->observer);
    state_listen(state, &(struct state_listener){made, on_state_changed});
    api_add_methods(api, layer_methods, scene);
    api_add_methods(api, output_methods, scene);
    api_add_methods(api, effect_methods, &made->thumbnails);
    api_add_methods(api, preset_methods, state);
    api_add_methods(api, storage_methods, state);
    api_on_session_end(api, on_session_end, scene);
    return 0;
}

void scene_api_stop(struct scene_api *scene_api)
{
    if (!scene_api || uv_is_closing((uv_handle_t *)&scene_api->timer))
        return;
    scene_unobserve(scene_api->scene, &scene_api->observer);
    state_listen(scene_api->state, NULL);
    uv_close((uv_handle_t *)&scene_api->timer, NULL);
    thumbnails_close(&scene_api->thumbnails);
}

void scene_api_destroy(struct scene_api *scene_api)
{
    free(scene_api);
}

void scene_api_add_status(const struct scene_api *scene_api, cJSON *status)
{
    json_add(status, "output", output_methods_describe(scene_api->scene));
    json_add_int(status, "layers", (int64_t)layers_count(scene_api->scene));
    json_add(status, "storage", store_describe(state_store(scene_api->state)));
}
