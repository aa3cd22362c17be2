/* The arithmetic of one pixel over another, in linear light. */
#pragma once

#include <math.h>

#include "base/color.h"
#include "base/macros.h"

enum blend { BLEND_NORMAL, BLEND_ADD, BLEND_MULTIPLY, BLEND_SCREEN, BLEND_MAX };

/* In the order of the enum, and ending with NULL. */
extern const char *const blend_names[];

/*
 * What a layer does to one pixel: it keeps a part of the light below, and adds its own. Every blend mode has
 * this form, which lets any two be cross-faded, and tells how much of the result each layer gave.
 */
struct veil {
    struct rgb keep, add;
};

#define VEIL_CLEAR ((struct veil){.keep = {1, 1, 1}})

static inline void blend_channel(enum blend blend, float own, float alpha, float below, float *keep,
                                 float *add)
{
    *keep = 1 - alpha;
    *add = own;
    if (blend == BLEND_ADD) {
        *keep = 1;
        *add = MIN(own, 1 - below);
    } else if (blend == BLEND_MULTIPLY) {
        *keep += own;
        *add = 0;
    } else if (blend == BLEND_SCREEN) {
        *keep = 1 - own;
    } else if (blend == BLEND_MAX && own <= below * alpha) {
        *keep = 1;
        *add = 0;
    }
}

static inline struct veil blend_veil(enum blend blend, struct rgba own, float opacity, struct rgb below)
{
    struct veil veil;
    float alpha = own.a * opacity;
    blend_channel(blend, own.r * opacity, alpha, below.r, &veil.keep.r, &veil.add.r);
    blend_channel(blend, own.g * opacity, alpha, below.g, &veil.keep.g, &veil.add.g);
    blend_channel(blend, own.b * opacity, alpha, below.b, &veil.keep.b, &veil.add.b);
    return veil;
}

static inline struct rgb veil_apply(struct veil veil, struct rgb below)
{
    return (struct rgb){below.r * veil.keep.r + veil.add.r, below.g * veil.keep.g + veil.add.g,
                        below.b * veil.keep.b + veil.add.b};
}

static inline uint16_t level_quantize(float level)
{
    /* Written so that NaN is dark. */
    return level > 0 ? (uint16_t)lrintf(MIN(level, 65535)) : 0;
}

/* The only rounding on a pixel's way. With a gain of 1, a 16-bit level comes back as it went in. */
static inline struct rgb16 light_quantize(struct rgb light, float gain)
{
    float scale = gain * 65535;
    return (struct rgb16){level_quantize(light.r * scale), level_quantize(light.g * scale),
                          level_quantize(light.b * scale)};
}

double light_luminance(struct rgb light);

/*
 * A cross-fade, `progress` of the way. The light is mixed linearly, so hue holds and no channel turns back,
 * in the proportion that moves CIE lightness evenly.
 */
struct rgb light_fade(struct rgb from, struct rgb to, double progress);

/* The veil that gives light_fade() of what the two veils make of `below`. */
struct veil veil_fade(struct veil from, struct veil to, struct rgb below, double progress);
