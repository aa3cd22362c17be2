#include "tests/support/effect_rig.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "protocol/params.h"

void rig_set_effect(struct rig *rig, const char *name, const char *params)
{
    struct error error = {.message = "no such effect, or not JSON"};
    cJSON *json = json_literal(params);
    rig->effect = effect_find(name);
    if (!json || !rig->effect || rig->effect->params_size > sizeof rig->params ||
        params_read(rig->effect->params, json, rig->params, &error) < 0) {
        fprintf(stderr, "%s %s: %s\n", name, params, error.message);
        abort();
    }
    cJSON_Delete(json);
}

void rig_set_shape(struct rig *rig, enum shape_kind kind, uint32_t width, uint32_t height)
{
    uint32_t count = width * height;
    rig->shape = (struct shape){.kind = kind,
                                .width = (float)width,
                                .height = (float)height,
                                .length = count,
                                .count = count,
                                .points = rig->points};
    float radius = (float)count / (2 * (float)M_PI);
    if (kind == SHAPE_RING)
        rig->shape.width = rig->shape.height = 2 * radius + 1;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t row = i / width;
        float angle = (float)i / radius;
        rig->points[i] = kind == SHAPE_RING
                             ? (struct shape_point){radius * (1 + sinf(angle)), radius * (1 - cosf(angle)), i}
                             : (struct shape_point){(float)(i % width), (float)row, i};
    }
}

const struct rgba *rig_render(struct rig *rig, double time_s)
{
    struct effect_frame frame = {&rig->shape, rig->params, time_s, time_s - 86400 * floor(time_s / 86400),
                                 rig->seed};
    rig->effect->render(&frame, rig->pixels);
    return rig->pixels;
}

void rig_set_image(struct rig *rig, const struct image *image)
{
    for (const struct param *param = rig->effect->params; param->type != PARAM_END; param++) {
        if (param->type == PARAM_IMAGE)
            ((struct image_param *)(rig->params + param->offset))->image = image;
    }
}

void rig_start(struct rig *rig, enum shape_kind kind, uint32_t width, uint32_t height, const char *name,
               const char *params)
{
    rig_set_shape(rig, kind, width, height);
    rig_set_effect(rig, name, params);
}

const char *rig_picture(struct rig *rig, double time_s)
{
    const struct rgba *pixels = rig_render(rig, time_s);
    char *out = rig->picture;
    for (size_t i = 0; i < rig->shape.count; i++) {
        if (i > 0 && rig->shape.kind == SHAPE_PLANE && rig->points[i].x == 0)
            *out++ = ' ';
        *out++ = ".+#"[(pixels[i].a > 1e-6F) + (pixels[i].a > 0.999F)];
    }
    *out = 0;
    return rig->picture;
}
