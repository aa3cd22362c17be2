#include "api/thumbnails.h"

#include <math.h>
#include <stdlib.h>

#include "protocol/base64.h"
#include "scene/look.h"

enum { FRAME_PIXELS_MAX = 1024, PIXELS_MAX = 32768, WAITING_MAX = 256 };

#define SLICE_NS (200 * NS_PER_US)

struct thumbnail {
    struct thumbnail *next;
    struct api_call *call;
    struct zone *zone;
    struct animation animation;
    int frames_done;
    /* Allocated when its turn comes. */
    uint8_t *bytes;
};

void thumbnails_init(struct thumbnails *thumbnails, uv_loop_t *loop, struct scene *scene)
{
    *thumbnails = (struct thumbnails){.scene = scene};
    uv_idle_init(loop, &thumbnails->idle);
}

static void destroy(struct thumbnail *thumbnail)
{
    zone_release(thumbnail->zone);
    animation_finish(&thumbnail->animation);
    free(thumbnail->bytes);
    free(thumbnail);
}

static void end_first(struct thumbnails *thumbnails, int status)
{
    struct thumbnail *thumbnail = thumbnails->first;
    struct api_call *call = thumbnail->call;
    thumbnails->first = thumbnail->next;
    if (--thumbnails->count == 0)
        uv_idle_stop(&thumbnails->idle);
    destroy(thumbnail);
    api_call_finish(call, status);
}

static int refuse_late(struct api_call *call)
{
    return error_set(&call->error, -ESHUTDOWN, "the daemon is stopping");
}

void thumbnails_close(struct thumbnails *thumbnails)
{
    uv_close((uv_handle_t *)&thumbnails->idle, NULL);
    while (thumbnails->first)
        end_first(thumbnails, refuse_late(thumbnails->first->call));
}

static size_t frame_size(const struct thumbnail *thumbnail)
{
    const struct thumbnail_params *params = thumbnail->call->params;
    return thumbnail->zone->shape.count * frame_format_pixel_size(params->format);
}

static void render_frame(struct thumbnail *thumbnail, double time_of_day_s)
{
    const struct thumbnail_params *params = thumbnail->call->params;
    const struct shape *shape = &thumbnail->zone->shape;
    double passed_s = thumbnail->frames_done / params->fps;
    const struct effect_frame frame = {
        .shape = shape,
        .params = thumbnail->animation.params,
        .time_s = (params->time_ms / 1000 + passed_s) *
                  effect_speed(thumbnail->animation.effect, thumbnail->animation.params),
        .time_of_day_s = fmod(time_of_day_s + passed_s, 24 * 3600),
        .seed = (uint32_t)params->seed,
    };
    struct rgba drawn[FRAME_PIXELS_MAX];
    struct rgb16 pixels[FRAME_PIXELS_MAX];
    thumbnail->animation.effect->render(&frame, drawn);
    for (size_t i = 0; i < shape->count; i++) {
        pixels[i] = light_quantize((struct rgb){drawn[i].r, drawn[i].g, drawn[i].b}, 1);
        if (shape->mono)
            pixels[i].r = pixels[i].g = pixels[i].b = rgb16_luminance(pixels[i]);
    }
    frame_encode(params->format, pixels, shape->count,
                 thumbnail->bytes + thumbnail->frames_done++ * frame_size(thumbnail));
}

static int answer(const struct thumbnail *thumbnail)
{
    const struct thumbnail_params *params = thumbnail->call->params;
    cJSON *result = thumbnail->call->result;
    json_add_int(result, "width", thumbnail->zone->width);
    json_add_int(result, "height", thumbnail->zone->height);
    json_add_int(result, "frames", params->frames);
    cJSON_AddNumberToObject(result, "fps", params->fps);
    cJSON_AddBoolToObject(result, "still", animation_is_still(&thumbnail->animation));
    char *text = base64_encode(thumbnail->bytes, params->frames * frame_size(thumbnail));
    bool added = text && cJSON_AddStringToObject(result, "data", text);
    free(text);
    return added ? 0 : error_no_memory(&thumbnail->call->error);
}

static void render_slice(uv_idle_t *idle)
{
    struct thumbnails *thumbnails = CONTAINER_OF(idle, struct thumbnails, idle);
    struct thumbnail *thumbnail = thumbnails->first;
    const struct thumbnail_params *params = thumbnail->call->params;
    if (thumbnail->frames_done == params->frames) {
        end_first(thumbnails, answer(thumbnail));
        return;
    }
    if (!thumbnail->bytes)
        thumbnail->bytes = malloc(params->frames * frame_size(thumbnail));
    if (!thumbnail->bytes) {
        end_first(thumbnails, error_no_memory(&thumbnail->call->error));
        return;
    }
    animation_bind_images(&thumbnail->animation, scene_image_finder(thumbnails->scene));
    double time_of_day_s = scene_time_of_day_s(thumbnails->scene, scene_now(thumbnails->scene));
    int64_t end_ns = clock_steady_ns() + SLICE_NS;
    do
        render_frame(thumbnail, time_of_day_s);
    while (thumbnail->frames_done < params->frames && clock_steady_ns() < end_ns);
}

static int prepare(struct thumbnail *thumbnail, const struct scene *scene, struct error *error)
{
    const struct thumbnail_params *params = thumbnail->call->params;
    int height = params->ring ? 1 : params->height;
    if (params->width * height > FRAME_PIXELS_MAX || params->width * height * params->frames > PIXELS_MAX)
        return error_set(
            error, -EINVAL,
            "%d frames of width %d and height %d are too much; the limits are %d pixels a frame, and "
            "%d in all",
            params->frames, params->width, height, FRAME_PIXELS_MAX, PIXELS_MAX);
    const struct effect *effect;
    int status = animation_find_effect(params->effect, &effect, error);
    if (status == 0)
        status = animation_init(&thumbnail->animation, effect, NULL, params->params, error);
    if (status < 0)
        return status;
    animation_bind_images(&thumbnail->animation, scene_image_finder(scene));
    thumbnail->zone = zone_create_sample(params->width, height, params->ring, params->mono);
    return thumbnail->zone ? animation_check_images(&thumbnail->animation, params->params, error)
                           : error_no_memory(error);
}

int thumbnails_render(struct thumbnails *thumbnails, struct api_call *call)
{
    if (uv_is_closing((uv_handle_t *)&thumbnails->idle))
        return refuse_late(call);
    if (thumbnails->count == WAITING_MAX)
        return error_set(&call->error, -EBUSY, "%d renderings are waiting; try again shortly", WAITING_MAX);
    struct thumbnail *thumbnail = calloc(1, sizeof *thumbnail);
    if (!thumbnail)
        return error_no_memory(&call->error);
    thumbnail->call = call;
    int status = prepare(thumbnail, thumbnails->scene, &call->error);
    if (status < 0) {
        destroy(thumbnail);
        return status;
    }
    if (thumbnails->count++)
        thumbnails->last->next = thumbnail;
    else
        thumbnails->first = thumbnail;
    thumbnails->last = thumbnail;
    uv_idle_start(&thumbnails->idle, render_slice);
    return API_DEFERRED;
}
