#include "state/state.h"

#include <stdlib.h>

#include "base/log.h"
#include "scene/layers.h"
#include "state/images.h"
#include "state/live.h"

struct state {
    struct scene *scene;
    struct store *store;
    struct images *images;
    struct presets presets;
    struct playlists playlists;
    struct schedule schedule;
    /* All zero if the live state is not kept. */
    struct live live;
    /* What the parts tell, and whom the state tells in turn. */
    struct state_listener inner, outer;
    struct scene_observer observer;
    /* What happens while the state is put back is no change to it. */
    bool is_running;
    bool is_stopped;
};

static void on_part_changed(void *context, unsigned topics)
{
    struct state *state = context;
    if (!state->is_running)
        return;
    if (topics & STATE_LIVE)
        live_touch(&state->live);
    state_listener_tell(&state->outer, topics);
}

static void on_scene_changed(struct scene_observer *observer, unsigned changes)
{
    struct state *state = CONTAINER_OF(observer, struct state, observer);
    if (changes & SCENE_EDITED_REPLACEABLE) {
        playlists_stop(&state->playlists);
        presets_set_current(&state->presets, "");
    }
    if (changes & (SCENE_EDITED_LASTING | SCENE_CHANGED_OUTPUT) && !state->playlists.is_stepping)
        live_touch(&state->live);
}

static int load(struct state *state, const struct state_options *options, struct error *error)
{
    int status = store_create(&state->store, options->loop, options->directory, &state->inner, error);
    if (status == 0)
        status = images_create(&state->images, state->store, state->scene, &state->inner, error);
    if (status == 0)
        status = presets_init(&state->presets, state->store, state->scene, &state->inner, error);
    if (status == 0)
        status = playlists_init(&state->playlists, options->loop, &state->presets, error);
    if (status == 0)
        schedule_init(&state->schedule, options->loop, &state->playlists);
    return status;
}

static void start(struct state *state, const struct state_options *options)
{
    bool keeps_live = options->restore && options->directory;
    if (keeps_live)
        live_init(&state->live, options->loop, &state->schedule);
    struct error error;
    if (!(keeps_live && live_restore(&state->live)) &&
        layers_start_up(state->scene, options->startup, &error) < 0)
        log_warning("startup%s", error.message);
    state->is_running = true;
    scene_observe(state->scene, &state->observer);
    schedule_start(&state->schedule);
}

int state_create(struct state **state, const struct state_options *options, struct error *error)
{
    struct state *made = *state = calloc(1, sizeof *made);
    if (!made)
        return error_no_memory(error);
    made->scene = options->scene;
    made->inner = (struct state_listener){made, on_part_changed};
    made->observer.changed = on_scene_changed;
    int status = load(made, options, error);
    if (status == 0)
        start(made, options);
    return status;
}

void state_stop(struct state *state)
{
    if (!state || state->is_stopped)
        return;
    state->is_stopped = true;
    live_close(&state->live);
    schedule_close(&state->schedule);
    playlists_close(&state->playlists);
}

void state_destroy(struct state *state)
{
    if (!state)
        return;
    scene_unobserve(state->scene, &state->observer);
    live_finish(&state->live);
    playlists_finish(&state->playlists);
    presets_finish(&state->presets);
    images_destroy(state->images);
    store_destroy(state->store);
    free(state);
}

struct images *state_images(struct state *state)
{
    return state->images;
}

struct presets *state_presets(struct state *state)
{
    return &state->presets;
}

struct playlists *state_playlists(struct state *state)
{
    return &state->playlists;
}

struct schedule *state_schedule(struct state *state)
{
    return &state->schedule;
}

const struct store *state_store(const struct state *state)
{
    return state->store;
}

void state_listen(struct state *state, const struct state_listener *listener)
{
    state->outer = listener ? *listener : (struct state_listener){0};
}
