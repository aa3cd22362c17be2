/* Making pixels. Light is linear, so a ramp that should look even is worked out as a lightness. */
#pragma once

#include "base/color.h"
#include "effects/shape.h"
#include "effects/support/maths.h"

#define RGB_WHITE ((struct rgb){1, 1, 1})

/* lightness_decode() for each pixel: inline, and clamped so that both ends are exact. */
static inline float light(float lightness)
{
    float root = (lightness + 0.16F) * (1 / 1.16F);
    if (lightness <= 0.08F)
        return greater(lightness, 0) * (2700.0F / 24389);
    return lightness >= 1 ? 1 : root * root * root;
}

static inline struct rgb rgb_scale(struct rgb color, float factor)
{
    return (struct rgb){color.r * factor, color.g * factor, color.b * factor};
}

static inline struct rgb rgb_mix(struct rgb from, struct rgb to, float amount)
{
    return (struct rgb){mix(from.r, to.r, amount), mix(from.g, to.g, amount), mix(from.b, to.b, amount)};
}

/* A colour that covers a share of the pixel; lower layers show in the rest. */
static inline struct rgba covering(struct rgb color, float share)
{
    return (struct rgba){color.r * share, color.g * share, color.b * share, share};
}

static inline struct rgba opaque(struct rgb color)
{
    return covering(color, 1);
}

/* A colour at a lightness: transparent at 0 and below, opaque at 1 and above. */
static inline struct rgba glowing(struct rgb color, float lightness)
{
    return covering(color, light(lightness));
}

static inline struct rgba over(struct rgba top, struct rgba bottom)
{
    float rest = 1 - top.a;
    return (struct rgba){top.r + bottom.r * rest, top.g + bottom.g * rest, top.b + bottom.b * rest,
                         top.a + bottom.a * rest};
}

static inline void fill(const struct shape *shape, struct rgba *pixels, struct rgba pixel)
{
    for (size_t i = 0; i < shape->count; i++)
        pixels[i] = pixel;
}

/* How much of the pixel centred at `position` lies between `from` and `to`, all in pixels. */
static inline float overlap(float position, float from, float to)
{
    return unit(lesser(position + 0.5F, to) - greater(position - 0.5F, from));
}

/* The lightness at `behind` pixels behind a moving head: it rises over one pixel and falls over `tail`. */
static inline float trail(float behind, float tail)
{
    /* Falling slowly at first keeps the head bright while it is between two pixels. */
    float age = behind / tail;
    return greater(behind < 0 ? 1 + behind : 1 - age * (0.3F + 0.7F * age), 0);
}
