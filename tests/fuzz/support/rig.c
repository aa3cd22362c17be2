#include "tests/fuzz/support/rig.h"

#include <stdlib.h>
#include <string.h>

#include "api/session.h"
#include "base/text.h"
#include "scene/layers.h"
#include "tests/fuzz/support/fuzz.h"

static const struct instant start = {1000 * NS_PER_S, 1000 * NS_PER_S, 1800000000 * NS_PER_S};

static struct instant read_clock(void *context)
{
    return *(const struct instant *)context;
}

static void ignore_wake(void *context)
{
    (void)context;
}

static struct scene *create_scene(const struct config *config, struct instant *now)
{
    struct scene *scene;
    struct error error;
    struct scene_host host = {now, read_clock, ignore_wake};
    require(scene_create(&scene, &config->canvas, config->zones, config->output.fps, &host, &error) == 0);
    return scene;
}

static void show(struct scene *scene, const struct canvas *canvas, struct instant at)
{
    struct rgb16 *frame = malloc(canvas_size(canvas) * sizeof *frame);
    require(scene_compose(scene, at, frame) >= at.steady_ns);
    scene_shown(scene, at);
    free(frame);
}

void rig_init(struct rig *rig, const char *directory)
{
    static struct config *demo;
    struct error error;
    if (!demo)
        require(config_parse(&demo, config_demo, "demo", NULL, &error) == 0);
    *rig = (struct rig){.config = demo, .now = start};
    require(uv_loop_init(&rig->loop) == 0 && api_create(&rig->api, &error) == 0);
    rig->scene = create_scene(demo, &rig->now);
    struct state_options state = {&rig->loop, rig->scene, directory, NULL, true};
    require(state_create(&rig->state, &state, &error) == 0);
    require(scene_api_create(&rig->scene_api, rig->api, &rig->loop, rig->scene, rig->state, &error) == 0);
}

void rig_finish(struct rig *rig)
{
    scene_api_stop(rig->scene_api);
    state_stop(rig->state);
    uv_run(&rig->loop, UV_RUN_DEFAULT);
    scene_api_destroy(rig->scene_api);
    state_destroy(rig->state);
    scene_destroy(rig->scene);
    api_destroy(rig->api);
    require(uv_loop_close(&rig->loop) == 0);
}

void rig_step(struct rig *rig, int64_t duration_ms)
{
    rig->now = instant_after(rig->now, duration_ms * NS_PER_MS);
    uv_run(&rig->loop, UV_RUN_NOWAIT);
    show(rig->scene, &rig->config->canvas, rig->now);
}

static void require_json(void *context, const char *event, const char *text, size_t size)
{
    (void)context;
    (void)event;
    cJSON *json = cJSON_ParseWithLength(text, size);
    require(json && utf8_is_valid(text, size));
    cJSON_Delete(json);
}

static void take_answer(void *context, void *tag, const char *text, size_t size)
{
    bool *is_answered = tag;
    require(!*is_answered);
    *is_answered = true;
    if (text)
        require_json(context, NULL, text, size);
}

void rig_call(struct rig *rig, const char *text, size_t size)
{
    struct api_session_options options = {.peer = "fuzz", .on_answer = take_answer, .on_event = require_json};
    struct api_session *session;
    struct error error;
    require(api_session_open(&session, rig->api, &options, &error) == 0);
    bool is_answered = false;
    api_session_receive(session, text, size, &is_answered);
    while (!is_answered)
        uv_run(&rig->loop, UV_RUN_ONCE);
    rig_step(rig, 8);
    api_session_close(session);
}

void rig_look(struct rig *rig)
{
    static const char batch[] = "[{\"jsonrpc\":\"2.0\",\"id\":1,\"method\":\"layers.list\"},"
                                "{\"jsonrpc\":\"2.0\",\"id\":2,\"method\":\"presets.list\"},"
                                "{\"jsonrpc\":\"2.0\",\"id\":3,\"method\":\"playlists.list\"},"
                                "{\"jsonrpc\":\"2.0\",\"id\":4,\"method\":\"schedule.get\"},"
                                "{\"jsonrpc\":\"2.0\",\"id\":5,\"method\":\"images.list\"},"
                                "{\"jsonrpc\":\"2.0\",\"id\":6,\"method\":\"storage.get\"}]";
    rig_call(rig, batch, strlen(batch));
    rig_step(rig, 700);
    rig_step(rig, INT64_C(400) * 86400 * 1000);
}

void rig_show_startup(const struct config *config)
{
    struct instant now = start;
    struct scene *scene = create_scene(config, &now);
    struct error error;
    require(layers_start_up(scene, config->startup, &error) == 0);
    show(scene, &config->canvas, now);
    scene_destroy(scene);
}
