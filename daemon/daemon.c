#include "daemon.h"

#include <signal.h>
#include <stdlib.h>

#include "api/metrics.h"
#include "api/sim_api.h"
#include "base/log.h"
#include "output/loop_priority.h"
#include "parts.h"
#include "service.h"

static const int handled_signals[] = {SIGTERM, SIGINT, SIGHUP};

struct daemon {
    struct parts parts;
    struct daemon_options options;
    uv_loop_t loop;
    uv_signal_t signals[ARRAY_SIZE(handled_signals)];
    uv_timer_t watchdog;
    struct loop_priority priority;
    bool serving, stopping;
    int status;
};

static void stop(struct daemon *daemon)
{
    struct parts *parts = &daemon->parts;
    if (daemon->stopping)
        return;
    daemon->stopping = true;
    service_stopping();
    loop_priority_stop(&daemon->priority);
    output_stop(parts->output);
    chip_api_stop(&parts->chip_api);
    mqtt_stop(parts->mqtt);
    inputs_stop(parts->inputs);
    server_stop(parts->server);
    scene_api_stop(parts->scene_api);
    state_stop(parts->state);
    uv_close((uv_handle_t *)&daemon->watchdog, NULL);
    /* They stay open until the end, so that a second signal does not cut the saving short. */
    for (size_t i = 0; i < ARRAY_SIZE(daemon->signals); i++)
        uv_unref((uv_handle_t *)&daemon->signals[i]);
}

static void fail(struct daemon *daemon, int status, const struct error *error)
{
    log_error("%s", error->message);
    daemon->status = status;
    stop(daemon);
}

static void reload(struct daemon *daemon)
{
    struct error error;
    char restart[1024] = "", outcome[1200];
    service_reloading();
    int status = reload_apply(&daemon->parts, daemon->options.listen, restart, sizeof restart, &error);
    if (status < 0)
        snprintf(outcome, sizeof outcome, "reload failed, so the old configuration stays: %s", error.message);
    else if (restart[0])
        snprintf(outcome, sizeof outcome, "reloaded; these need a restart: %s", restart);
    else
        snprintf(outcome, sizeof outcome, "reloaded");
    log_write(status < 0 ? LEVEL_ERROR : restart[0] ? LEVEL_WARNING : LEVEL_INFO, "%s", outcome);
    service_ready(outcome);

    cJSON *event = cJSON_CreateObject();
    cJSON_AddBoolToObject(event, "applied", status == 0);
    cJSON_AddStringToObject(event, "message", outcome);
    api_emit(daemon->parts.api, "config.reloaded", event);
}

static void on_signal(uv_signal_t *handle, int number)
{
    struct daemon *daemon = handle->data;
    if (number != SIGHUP)
        stop(daemon);
    else if (daemon->serving && !daemon->stopping)
        reload(daemon);
}

static void on_watchdog(uv_timer_t *timer)
{
    struct daemon *daemon = timer->data;
    if (output_is_alive(daemon->parts.output))
        service_feed_watchdog();
}

/* Nothing is served until every chip has had one attempt at set-up. */
static void serve(struct daemon *daemon)
{
    struct parts *parts = &daemon->parts;
    const struct config *config = parts->config;
    struct inputs_options inputs = {config->inputs, &config->canvas, config->zones};
    struct error error;
    daemon->serving = true;
    int status = inputs_create(&parts->inputs, &daemon->loop, parts->scene, &inputs, &error);
    if (status == 0)
        status = mqtt_create(&parts->mqtt, &daemon->loop, parts->api, config->mqtt, config->path, &error);
    if (status == 0)
        status = server_start(parts->server, &error);
    if (status < 0) {
        fail(daemon, status, &error);
        return;
    }
    loop_priority_start(&daemon->priority, &daemon->loop);
    service_ready("running");
    /* A third of the time-out lets one turn be missed, as a bus that is stuck for a second may cause. */
    uint64_t interval_ms = service_watchdog_ms() / 3;
    if (interval_ms)
        uv_timer_start(&daemon->watchdog, on_watchdog, interval_ms, interval_ms);
}

static struct instant tell_time(void *context)
{
    return clock_now(((struct daemon *)context)->parts.config->clock);
}

static void wake_output(void *context)
{
    struct daemon *daemon = context;
    if (daemon->parts.output)
        output_wake(daemon->parts.output);
}

static int64_t compose(void *context, struct instant at, struct rgb16 *frame)
{
    return scene_compose(((struct daemon *)context)->parts.scene, at, frame);
}

static void on_shown(void *context, struct instant at)
{
    scene_shown(((struct daemon *)context)->parts.scene, at);
}

static bool awaits_shown(void *context)
{
    return scene_awaits_shown(((struct daemon *)context)->parts.scene);
}

static void on_progress(void *context)
{
    struct daemon *daemon = context;
    struct parts *parts = &daemon->parts;
    health_report(&parts->health, output_board(parts->output), parts->api, clock_steady_ns());
    chip_api_poll(&parts->chip_api);
    server_frame_shown(parts->server);
    if (!daemon->serving && output_is_ready(parts->output))
        serve(daemon);
}

static void read_preview(void *context, struct rgb16 *frame)
{
    output_read_picture(((struct parts *)context)->output, frame);
}

static int64_t frame_due_ns(void *context)
{
    return output_compose_due_ns(((struct parts *)context)->output);
}

static void write_metrics(void *context, FILE *out)
{
    struct parts *parts = context;
    metrics_write(parts->output, out);
    inputs_write_metrics(parts->inputs, out);
}

static bool is_healthy(void *context, struct error *error)
{
    return health_check(output_board(((struct parts *)context)->output), error);
}

static int start_scene(struct daemon *daemon, struct error *error)
{
    struct parts *parts = &daemon->parts;
    const struct config *config = parts->config;
    struct scene_host host = {daemon, tell_time, wake_output};
    int status =
        scene_create(&parts->scene, &config->canvas, config->zones, config->output.fps, &host, error);
    struct state_options state = {&daemon->loop, parts->scene, daemon->options.state_directory,
                                  config->startup, config->restore};
    if (status == 0)
        status = state_create(&parts->state, &state, error);
    if (status == 0)
        status =
            scene_api_create(&parts->scene_api, parts->api, &daemon->loop, parts->scene, parts->state, error);
    return status;
}

static int start_server(struct daemon *daemon, struct error *error)
{
    struct parts *parts = &daemon->parts;
    int fds[8];
    struct server_options options = {
        .loop = &daemon->loop,
        .access = parts->config->access,
        .api = parts->api,
        .scene = parts->scene,
        .images = state_images(parts->state),
        .canvas = &parts->config->canvas,
        .inherited_fds = fds,
        .inherited_count = service_take_sockets(fds, ARRAY_SIZE(fds)),
        .context = parts,
        .read_preview = read_preview,
        .write_metrics = write_metrics,
        .is_healthy = is_healthy,
        .frame_due_ns = frame_due_ns,
    };
    return server_create(&parts->server, &options, error);
}

static int start_output(struct daemon *daemon, struct error *error)
{
    struct parts *parts = &daemon->parts;
    struct output_options options = {
        .loop = &daemon->loop,
        .hardware = &parts->config->hardware,
        .settings = &parts->config->output,
        .simulate = daemon->options.simulate,
        .clock = parts->config->clock,
        .pixel_count = canvas_size(&parts->config->canvas),
        .context = daemon,
        .compose = compose,
        .shown = on_shown,
        .awaits_shown = awaits_shown,
        .progressed = on_progress,
    };
    int status = output_create(&parts->output, &options, error);
    if (status < 0)
        return status;
    status_add_methods(parts);
    chip_api_init(&parts->chip_api, parts->api, parts->output);
    sim_api_add(parts->api, parts->output);
    if (daemon->options.simulate)
        log_info("the chips are simulated");
    return 0;
}

static void start(struct daemon *daemon)
{
    uv_timer_init(&daemon->loop, &daemon->watchdog);
    daemon->watchdog.data = daemon;
    signal(SIGPIPE, SIG_IGN);
    for (size_t i = 0; i < ARRAY_SIZE(daemon->signals); i++) {
        uv_signal_init(&daemon->loop, &daemon->signals[i]);
        daemon->signals[i].data = daemon;
        uv_signal_start(&daemon->signals[i], on_signal, handled_signals[i]);
    }
    struct error error;
    int status = api_create(&daemon->parts.api, &error);
    if (status == 0)
        status = start_scene(daemon, &error);
    if (status == 0)
        status = start_server(daemon, &error);
    if (status == 0)
        status = start_output(daemon, &error);
    if (status < 0)
        fail(daemon, status, &error);
}

static void finish(struct daemon *daemon)
{
    struct parts *parts = &daemon->parts;
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, NULL);
    for (size_t i = 0; i < ARRAY_SIZE(daemon->signals); i++)
        uv_close((uv_handle_t *)&daemon->signals[i], NULL);
    uv_run(&daemon->loop, UV_RUN_DEFAULT);

    mqtt_destroy(parts->mqtt);
    inputs_destroy(parts->inputs);
    server_destroy(parts->server);
    scene_api_destroy(parts->scene_api);
    state_destroy(parts->state);
    scene_destroy(parts->scene);
    output_destroy(parts->output);
    api_destroy(parts->api);
    zones_destroy(parts->reloaded_zones);
    config_destroy(parts->reloaded);
    uv_loop_close(&daemon->loop);
}

int daemon_run(struct config *config, const struct daemon_options *options)
{
    struct daemon *daemon = calloc(1, sizeof *daemon);
    int status = daemon ? uv_loop_init(&daemon->loop) : UV_ENOMEM;
    if (status == 0) {
        daemon->options = *options;
        daemon->parts.config = config;
        daemon->parts.started_ns = clock_steady_ns();
        start(daemon);
        uv_run(&daemon->loop, UV_RUN_DEFAULT);
        finish(daemon);
        status = daemon->status;
    } else {
        log_error("cannot start the event loop: %s", uv_strerror(status));
    }
    free(daemon);
    return status;
}
