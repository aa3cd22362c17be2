/* Shapes to draw effects on, and a short way to draw one, for tests and tools. */
#pragma once

#include "effects/effect.h"

enum { RIG_POINTS_MAX = 1024, RIG_PARAMS_BYTES = 4096 };

struct rig {
    const struct effect *effect;
    _Alignas(max_align_t) char params[RIG_PARAMS_BYTES];
    struct shape shape;
    struct shape_point points[RIG_POINTS_MAX];
    struct rgba pixels[RIG_POINTS_MAX];
    char picture[2 * RIG_POINTS_MAX];
    uint32_t seed;
};

/* `params` is JSON written with ' for ". Ends the program if the effect or a parameter is wrong. */
void rig_set_effect(struct rig *rig, const char *name, const char *params);

/* A line or a ring has `width` pixels. */
void rig_set_shape(struct rig *rig, enum shape_kind kind, uint32_t width, uint32_t height);

/* `time_s` is also the time of day. */
const struct rgba *rig_render(struct rig *rig, double time_s);

/* Gives the effect its image, if it takes one. */
void rig_set_image(struct rig *rig, const struct image *image);

/* Sets both the shape and the effect. */
void rig_start(struct rig *rig, enum shape_kind kind, uint32_t width, uint32_t height, const char *name,
               const char *params);

/* Renders, and gives the coverage as text: # for full, + for some, . for none, and a space between rows. */
const char *rig_picture(struct rig *rig, double time_s);
