#include "tests/support/scene_rig.h"

#include <stdio.h>
#include <stdlib.h>

#include "protocol/params.h"

static struct instant read_now(void *context)
{
    return ((const struct scene_rig *)context)->now;
}

static void count_wake(void *context)
{
    ((struct scene_rig *)context)->wakes++;
}

void rig_lay_out(struct scene_rig *rig, int width, int height)
{
    assert_in_range(width * height, 1, RIG_PIXELS_MAX);
    *rig = (struct scene_rig){
        .part = {"a", .width = width, .height = height},
        .canvas = {width, height, rig->pixels, 1, &rig->part, {width, height, 0, 0}},
        .now = {1000 * NS_PER_S, 1000 * NS_PER_S, 1800000000 * NS_PER_S},
    };
    for (int y = 0; y < height; y++) {
        for (int x = 0; x < width; x++)
            rig->pixels[y * width + x] = (struct canvas_pixel){(float)x, (float)y, .fitted = true};
    }
}

void rig_create_scene(struct scene_rig *rig, const char *zones)
{
    const struct scene_host host = {rig, read_now, count_wake};
    cJSON *json = zones ? test_json(zones) : NULL;
    assert_ok(zones_create(&rig->zones, &rig->canvas, json, &rig->error), &rig->error);
    cJSON_Delete(json);
    assert_ok(scene_create(&rig->scene, &rig->canvas, rig->zones, RIG_FPS, &host, &rig->error), &rig->error);
}

void rig_finish(struct scene_rig *rig)
{
    scene_destroy(rig->scene);
    zones_destroy(rig->zones);
}

int rig_set_up(void **state)
{
    struct scene_rig *rig = *state = malloc(sizeof *rig);
    if (!rig)
        return -1;
    rig_lay_out(rig, 6, 1);
    rig_create_scene(rig, "{'wan':{'pixels':[1]}}");
    return 0;
}

int rig_tear_down(void **state)
{
    rig_finish(*state);
    free(*state);
    return 0;
}

int rig_try(struct scene_rig *rig, const char *request)
{
    cJSON *json = test_json(request);
    struct layer_request values = {.json = json};
    int status = params_read(stored_layer_params, json, &values, &rig->error);
    if (status == 0)
        status = layers_set(rig->scene, &values, &(struct layer_caller){"test", 1, false}, &rig->error);
    cJSON_Delete(json);
    return status;
}

void rig_set(struct scene_rig *rig, const char *format, ...)
{
    char request[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(request, sizeof request, format, arguments);
    va_end(arguments);
    assert_ok(rig_try(rig, request), &rig->error);
}

void rig_replace(struct scene_rig *rig, const char *layers, int fade_ms)
{
    cJSON *json = test_json(layers);
    assert_ok(layers_replace(rig->scene, json, "test", fade_ms, &rig->error), &rig->error);
    cJSON_Delete(json);
}

struct rgb16 rig_compose(struct scene_rig *rig, int64_t after_ms)
{
    rig->now = instant_after(rig->now, after_ms * NS_PER_MS);
    rig->next_ns = scene_compose(rig->scene, rig->now, rig->frame);
    scene_shown(rig->scene, rig->now);
    return rig->frame[0];
}

void rig_step_clock(struct scene_rig *rig, int64_t by_s)
{
    rig->now.clock_ns += by_s * NS_PER_S;
    rig->now.wall_ns += by_s * NS_PER_S;
}

void check_pixel(struct rgb16 pixel, struct rgb16 expected, const char *file, int line)
{
    if (pixel.r == expected.r && pixel.g == expected.g && pixel.b == expected.b)
        return;
    print_error("the pixel is %u, %u, %u, and not %u, %u, %u\n", pixel.r, pixel.g, pixel.b, expected.r,
                expected.g, expected.b);
    _fail(file, line);
}
