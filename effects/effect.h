/*
 * An effect is a pure function of time, position, parameters and seed. So it looks the same at any frame
 * rate, tests exactly, and stays in step across gateways. It keeps no state and allocates nothing.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/color.h"
#include "base/limits.h"
#include "base/param.h"
#include "effects/shape.h"

struct effect_frame {
    const struct shape *shape;
    /* The effect's own struct, filled from its table. */
    const void *params;
    /*
     * Seconds since the effect began, each multiplied by the `speed` in force then, so that a change of speed
     * never makes the picture jump. An effect does not read its speed. This can be years, or negative:
     * reduce it in double precision before it becomes a float.
     */
    double time_s;
    /* Local time, in seconds since midnight. */
    double time_of_day_s;
    uint32_t seed;
};

struct effect {
    const char *name;
    const char *description;
    /* "status", "ambient", "content" or "bring-up". */
    const char *group;
    /* An effect that moves has a float member "speed", a multiplier, in this table. */
    const struct param *params;
    size_t params_size;
    /* Writes one pixel for each of the shape's points. Where it draws nothing, lower layers show. */
    void (*render)(const struct effect_frame *frame, struct rgba *pixels);
    /* Whether the picture is the same at all times with these parameters. NULL means that it never is. */
    bool (*is_still)(const void *params);
    /* The time from which the picture stays as it is, or INFINITY. NULL means that it goes on for ever. */
    double (*end_s)(const void *params);
};

/* A decoded PNG or GIF: see effects/support/image.h. */
struct image;

/* The value of a PARAM_IMAGE. The caller of render() finds the image by its name; NULL draws nothing. */
struct image_param {
    char name[NAME_SIZE];
    const struct image *image;
};

/* Every effect, in the order of the gallery. NULL ends the list. */
extern const struct effect *const effect_list[];

/* NULL if there is none of this name. */
const struct effect *effect_find(const char *name);

/* The "speed" in an effect's parameters, or 1 if it has none. */
double effect_speed(const struct effect *effect, const void *params);
