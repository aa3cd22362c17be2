/* Colour stops, mixed in OKLab once so that a pixel costs one look-up. */
#pragma once

#include "effects/support/paint.h"

enum {
    PALETTE_STOPS_MAX = 16,
    /* With 120, evenly spaced stops mostly fall on an entry of the table. */
    PALETTE_STEPS = 120,
};

struct palette_stop {
    float position;
    struct rgb color;
};

struct named_palette {
    const char *name;
    /* Evenly spaced, as users write colours. NULL ends them. */
    const char *colors[8];
};

/* One with no name ends the list. */
extern const struct named_palette named_palettes[];

/* The value of a PARAM_PALETTE. */
struct palette {
    /* NULL for a user's own stops. */
    const struct named_palette *named;
    size_t stop_count;
    /* At least one, in order of position from 0 to 1. */
    struct palette_stop stops[PALETTE_STOPS_MAX];
    struct rgb table[PALETTE_STEPS + 1];
};

/* Fills the table from the stops. */
void palette_prepare(struct palette *palette);

void palette_init_named(struct palette *palette, const struct named_palette *named);

/* Where stop `index` of `count` evenly spaced ones is. */
static inline float palette_even_position(size_t index, size_t count)
{
    return count > 1 ? (float)index / (float)(count - 1) : 0;
}

/* Past either end the colour stays that of the end. */
static inline struct rgb palette_at(const struct palette *palette, float position)
{
    float place = unit(position) * PALETTE_STEPS;
    int step = (int)place;
    return rgb_mix(palette->table[step], palette->table[step + (step < PALETTE_STEPS)], place - (float)step);
}

/* The colour for a field's value. Hues would leave mono LEDs flat, so there the value is the lightness. */
static inline struct rgb palette_shade(const struct palette *palette, const struct shape *shape, float value)
{
    return shape->mono ? rgb_scale(RGB_WHITE, light(value)) : palette_at(palette, value);
}

/* The colour for something whose form is in its lightness. Mono LEDs get white. */
static inline struct rgb palette_ink(const struct palette *palette, const struct shape *shape, float position)
{
    return shape->mono ? RGB_WHITE : palette_at(palette, position);
}
