#include "state/live.h"

#include <stdlib.h>
#include <string.h>

#include "base/log.h"
#include "protocol/params.h"
#include "scene/layers.h"

#define LIVE_FILE "live.json"

enum { SETTLE_MS = 3000, UNSAVED_MAX_MS = 5 * 60 * 1000, RETRY_MS = 60 * 1000 };

static const struct store_format live_format = {.name = "lp586xd-live", .max_bytes = 16 * 1024 * 1024};

struct snapshot {
    bool on;
    double brightness;
    char preset[NAME_SIZE], playlist[NAME_SIZE];
    int64_t schedule_done_s;
    const cJSON *layers;
};

static const struct param snapshot_params[] = {
    {PARAM(struct snapshot, on, PARAM_BOOL), .fallback = "true"},
    {PARAM(struct snapshot, brightness, PARAM_NUMBER), .max = 1, .fallback = "1"},
    {PARAM(struct snapshot, preset, PARAM_TEXT), .min = 1},
    {PARAM(struct snapshot, playlist, PARAM_TEXT), .min = 1},
    {PARAM(struct snapshot, schedule_done_s, PARAM_INT), .max = 1e12},
    {PARAM(struct snapshot, layers, PARAM_JSON), .required = true},
    {0},
};

static struct presets *presets_of(const struct live *live)
{
    return live->schedule->playlists->presets;
}

static struct store *store_of(const struct live *live)
{
    return presets_of(live)->shelf.store;
}

void live_init(struct live *live, uv_loop_t *loop, struct schedule *schedule)
{
    *live = (struct live){.schedule = schedule};
    uv_timer_init(loop, &live->timer);
}

void live_finish(struct live *live)
{
    free(live->saved_text);
    *live = (struct live){0};
}

struct restoring {
    struct live *live;
    /* The first layer that could not be restored. */
    bool is_partial;
    struct error why;
};

static void restore_layers(struct restoring *restoring, const cJSON *layers)
{
    size_t index = 0;
    for (const cJSON *layer = layers->child; layer; layer = layer->next, index++) {
        struct error error;
        if (layers_set_stored(presets_of(restoring->live)->scene, layer, "restored", &error) < 0 &&
            !restoring->is_partial) {
            restoring->is_partial = true;
            error_format(&restoring->why, NULL, LIVE_FILE ": layers[%zu] is left out: %s", index,
                         error.message);
        }
    }
}

static int take_loaded(void *context, struct store_content *content, struct error *error)
{
    struct restoring *restoring = context;
    struct schedule *schedule = restoring->live->schedule;
    struct presets *presets = presets_of(restoring->live);
    struct snapshot snapshot;
    int status = params_read(snapshot_params, content->json, &snapshot, error);
    if (status < 0)
        return status;
    if (!cJSON_IsArray(snapshot.layers))
        return error_at(error, snapshot.layers, "layers: %s is not a list", json_brief(snapshot.layers).text);
    scene_set_output(presets->scene, (struct scene_output){snapshot.on, snapshot.brightness}, 0);
    restore_layers(restoring, snapshot.layers);
    if (shelf_find(&presets->shelf, snapshot.preset, NULL))
        presets_set_current(presets, snapshot.preset);
    if (snapshot.playlist[0] && playlists_play(schedule->playlists, snapshot.playlist, 0, 0, error) < 0)
        log_warning("the playlist does not go on: %s", error->message);
    schedule->done_s = snapshot.schedule_done_s;
    return 0;
}

bool live_restore(struct live *live)
{
    struct restoring restoring = {.live = live};
    bool restored = store_load(store_of(live), LIVE_FILE, &live_format, take_loaded, &restoring);
    /* The next write would lose the layer for good, when only its zone may be missing. */
    if (restoring.is_partial) {
        store_set_aside(store_of(live), LIVE_FILE, restoring.why.message);
        live_touch(live);
    }
    return restored;
}

static int print(struct live *live, struct error *error)
{
    const struct presets *presets = presets_of(live);
    struct scene_output output = scene_get_output(presets->scene);
    cJSON *layers = layers_save(presets->scene, false);
    struct snapshot snapshot = {output.on, output.brightness, "", "", live->schedule->done_s, layers};
    memcpy(snapshot.preset, presets->current, NAME_SIZE);
    memcpy(snapshot.playlist, live->schedule->playlists->playing, NAME_SIZE);
    cJSON *json = layers ? params_write(snapshot_params, &snapshot) : NULL;
    int status = store_print(&live_format, json, &live->text, error);
    cJSON_Delete(json);
    cJSON_Delete(layers);
    if (status < 0)
        error_add_context(error, "cannot write " LIVE_FILE);
    return status;
}

static int begin_write(struct job *job)
{
    struct live *live = CONTAINER_OF(job, struct live, job);
    live->is_unsaved = false;
    int status = print(live, &job->error);
    return status == 0 && live->saved_text && strcmp(live->text, live->saved_text) == 0 ? -EALREADY : status;
}

static int work_write(struct job *job)
{
    struct live *live = CONTAINER_OF(job, struct live, job);
    return store_write(store_of(live), LIVE_FILE, live->text, NULL, 0, &job->error);
}

static void save(uv_timer_t *timer);

static void end_write(struct job *job, int status)
{
    struct live *live = CONTAINER_OF(job, struct live, job);
    bool failed = status < 0 && status != -EALREADY;
    if (status != -EALREADY)
        store_record(store_of(live), status, &job->error);
    free(live->saved_text);
    if (failed)
        free(live->text);
    live->saved_text = failed ? NULL : live->text;
    live->text = NULL;
    live->is_writing = false;
    if (live->is_closed) {
        save(&live->timer);
    } else if (live->is_unsaved) {
        live_touch(live);
    } else if (failed) {
        live_touch(live);
        uv_timer_start(&live->timer, save, RETRY_MS, 0);
    }
}

static void save(uv_timer_t *timer)
{
    struct live *live = CONTAINER_OF(timer, struct live, timer);
    if (!live->is_unsaved || live->is_writing)
        return;
    live->is_writing = true;
    live->job = (struct job){.begin = begin_write, .work = work_write, .end = end_write};
    job_queue_submit(store_queue(store_of(live)), &live->job);
}

void live_touch(struct live *live)
{
    if (!live->schedule)
        return;
    uint64_t now_ms = uv_now(live->timer.loop);
    if (!live->is_unsaved)
        live->unsaved_since_ms = now_ms;
    live->is_unsaved = true;
    if (live->is_closed)
        save(&live->timer);
    else
        uv_timer_start(&live->timer, save, now_ms - live->unsaved_since_ms < UNSAVED_MAX_MS ? SETTLE_MS : 0,
                       0);
}

void live_close(struct live *live)
{
    if (!live->schedule)
        return;
    live->is_closed = true;
    uv_close((uv_handle_t *)&live->timer, NULL);
    save(&live->timer);
}
