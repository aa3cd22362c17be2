/* The methods that speak of the daemon as a whole. */
#include <stdlib.h>

#include "api/chip_describe.h"
#include "parts.h"

static int add_pixels(cJSON *list, const struct canvas *canvas, const struct board *board,
                      struct error *error)
{
    cJSON **objects = calloc(canvas_size(canvas), sizeof(cJSON *));
    if (!objects)
        return error_no_memory(error);
    for (size_t i = 0; i < canvas_size(canvas); i++) {
        const struct canvas_pixel *pixel = &canvas->pixels[i];
        if (!pixel->fitted)
            continue;
        objects[i] = json_add(list, NULL, cJSON_CreateObject());
        json_add_int(objects[i], "index", (int64_t)i);
        json_add_rounded(objects[i], "x", pixel->x, 6);
        json_add_rounded(objects[i], "y", pixel->y, 6);
    }
    for (size_t i = 0; i < board->count; i++)
        chip_describe_wiring(&board->chips[i].chip, objects);
    free(objects);
    return 0;
}

static void add_rectangle(cJSON *object, int x, int y, int width, int height)
{
    json_add_int(object, "x", x);
    json_add_int(object, "y", y);
    json_add_int(object, "width", width);
    json_add_int(object, "height", height);
}

static int get_info(void *context, struct api_call *call)
{
    struct parts *parts = context;
    const struct canvas *canvas = &parts->config->canvas;
    const struct board *board = output_board(parts->output);
    const struct output_settings *settings = output_settings(parts->output);
    cJSON *info = call->result;
    cJSON_AddStringToObject(info, "version", LP586XD_VERSION);
    cJSON_AddBoolToObject(info, "simulated", output_sim(parts->output) != NULL);
    json_add_int(info, "width", canvas->width);
    json_add_int(info, "height", canvas->height);
    cJSON_AddNumberToObject(info, "fps", settings->fps);
    cJSON_AddStringToObject(info, "pacing", settings->pacing == PACING_FIXED ? "fixed" : "adaptive");
    add_rectangle(cJSON_AddObjectToObject(info, "canvas"), canvas->whole.x, canvas->whole.y,
                  canvas->whole.width, canvas->whole.height);
    cJSON *chips = cJSON_AddArrayToObject(info, "chips");
    for (size_t i = 0; i < board->count; i++) {
        const struct canvas_part *part = &canvas->parts[i];
        add_rectangle(json_add(chips, NULL, chip_describe_part(&board->chips[i].chip)), part->x, part->y,
                      part->width, part->height);
    }
    json_add(info, "zones", zones_describe(parts->reloaded ? parts->reloaded_zones : parts->config->zones));
    return add_pixels(cJSON_AddArrayToObject(info, "pixels"), canvas, board, &call->error);
}

static void add_frames(cJSON *frames, const struct meter *meter, const struct meter_window *recent)
{
    json_add_int(frames, "shown", (int64_t)meter->shown);
    json_add_int(frames, "missed", (int64_t)meter->missed);
    json_add_rounded(frames, "fps", meter_window_fps(recent), 4);
    json_add_int(frames, "lateness_us", recent->lateness_ns / (int64_t)MAX(recent->frames, 1) / NS_PER_US);
    json_add_int(frames, "max_lateness_us", recent->worst_lateness_ns / NS_PER_US);
    cJSON_AddBoolToObject(frames, "overloaded", meter_window_is_overloaded(recent));
}

static void add_hardware(cJSON *status, const struct board *board, const struct meter_window *recent)
{
    cJSON *power = cJSON_AddObjectToObject(status, "power");
    json_add_rounded(power, "estimated_ma", board_current_ma(board), 6);
    cJSON_AddBoolToObject(power, "limited", board->limited);
    json_add(power, "limit_ma",
             board->power_limit_ma > 0 ? cJSON_CreateNumber(board->power_limit_ma) : cJSON_CreateNull());
    cJSON *chips = cJSON_AddArrayToObject(status, "chips"), *buses = cJSON_AddArrayToObject(status, "buses");
    for (size_t i = 0, next_bus = 0; i < board->count; i++) {
        const struct chip *chip = &board->chips[i].chip;
        json_add(chips, NULL, chip_describe_health(chip));
        if (chip->settings.bus != next_bus)
            continue;
        char name[sizeof chip->settings.port.device];
        port_settings_bus(&chip->settings.port, name, sizeof name);
        cJSON *bus = json_add(buses, NULL, cJSON_CreateObject());
        cJSON_AddStringToObject(bus, "name", name);
        double load = (double)recent->busy_ns[next_bus++] / (double)MAX(recent->length_ns, 1);
        json_add_rounded(bus, "load", MIN(load, 1), 3);
    }
}

static int get_status(void *context, struct api_call *call)
{
    struct parts *parts = context;
    const struct board *board = output_board(parts->output);
    const struct meter *meter = output_meter(parts->output);
    int64_t now_ns = clock_steady_ns();
    struct meter_window recent = meter_recent(meter, now_ns);
    struct error reason;
    cJSON_AddBoolToObject(call->result, "healthy", health_check(board, &reason));
    json_add_int(call->result, "uptime_s", (now_ns - parts->started_ns) / NS_PER_S);
    add_frames(cJSON_AddObjectToObject(call->result, "frames"), meter, &recent);
    add_hardware(call->result, board, &recent);
    scene_api_add_status(parts->scene_api, call->result);
    server_add_status(parts->server, call->result);
    if (parts->inputs)
        inputs_add_status(parts->inputs, call->result);
    mqtt_add_status(parts->mqtt, call->result);
    return 0;
}

static int get_clock(void *context, struct api_call *call)
{
    const struct parts *parts = context;
    enum clock_kind kind = parts->config->clock;
    json_add_int(call->result, "now_us", clock_now(kind).clock_ns / NS_PER_US);
    cJSON_AddStringToObject(call->result, "clock", kind == CLOCK_KIND_REALTIME ? "realtime" : "monotonic");
    cJSON_AddNumberToObject(call->result, "fps", output_settings(parts->output)->fps);
    return 0;
}

static const struct api_method methods[] = {
    {"info.get", "Describes the canvas, the chips, the zones and where each LED is", .read_only = true,
     .result = SCHEMA_OBJECT("'version':" SCHEMA_TEXT ",'simulated':" SCHEMA_BOOL ",'width':" SCHEMA_INT
                             ",'height':" SCHEMA_INT ",'fps':" SCHEMA_NUMBER ",'pacing':" SCHEMA_TEXT
                             ",'canvas':{'type':'object'},'chips':{'type':'array'},'zones':{'type':'array'},"
                             "'pixels':{'type':'array'}"),
     .is_remembered = true, .run = get_info},
    {"status.get", "Tells how the frames, the power, the chips and the clients are doing", .read_only = true,
     .result =
         SCHEMA_OBJECT("'healthy':" SCHEMA_BOOL ",'uptime_s':" SCHEMA_INT ",'frames':{'type':'object'},"
                       "'power':{'type':'object'},'buses':{'type':'array'},'chips':" SCHEMA_LIST(
                           SCHEMA_OBJECT("'name':" SCHEMA_TEXT ",'state':{'enum':['ok','standby','offline']},"
                                         "'resets':" SCHEMA_INT ",'faults':" FAULTS_SCHEMA))),
     .run = get_status},
    {"clock.get", "Reads the daemon's clock, which timed frames and acks use", .read_only = true,
     .result = SCHEMA_OBJECT("'now_us':" SCHEMA_INT ",'clock':" SCHEMA_TEXT ",'fps':" SCHEMA_NUMBER),
     .run = get_clock},
    {0},
};

void status_add_methods(struct parts *parts)
{
    api_add_methods(parts->api, methods, parts);
}
