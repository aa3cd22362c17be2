/*
 * The work of effect.render. It is done on the loop, where images cannot vanish under it, but in slices that
 * are short beside a frame.
 */
#pragma once

#include <uv.h>

#include "api/api.h"
#include "protocol/frame_format.h"
#include "scene/scene.h"

struct thumbnail_params {
    char effect[64];
    const cJSON *params;
    int width, height;
    bool ring, mono;
    int frames;
    double fps, time_ms;
    int64_t seed;
    struct frame_format format;
};

struct thumbnail;

struct thumbnails {
    struct scene *scene;
    uv_idle_t idle;
    struct thumbnail *first, *last;
    size_t count;
};

void thumbnails_init(struct thumbnails *thumbnails, uv_loop_t *loop, struct scene *scene);

/* Refuses the calls that wait, and closes its handle. */
void thumbnails_close(struct thumbnails *thumbnails);

/* Takes a call whose parameters are a struct thumbnail_params. Returns API_DEFERRED, or a failure. */
int thumbnails_render(struct thumbnails *thumbnails, struct api_call *call);
