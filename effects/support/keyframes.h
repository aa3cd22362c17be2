/* An animation as a designer writes it: a band of colour at a few moments. */
#pragma once

#include <stddef.h>

#include "base/color.h"
#include "effects/support/easing.h"

enum { KEYFRAMES_MAX = 64 };

struct keyframe {
    int time_ms;
    struct rgb color;
    /* A lightness. */
    float brightness;
    /* The band's ends, as shares of the shape's length. */
    float from, to;
    /* Of the change that ends at this keyframe. */
    struct easing easing;
};

/* The value of a PARAM_KEYFRAMES: at least one, each later than the one before. */
struct keyframes {
    size_t count;
    struct keyframe keys[KEYFRAMES_MAX];
};
