/* How a change spreads over its time. The curves are those of CSS. */
#pragma once

enum easing_kind {
    EASING_LINEAR,
    EASING_EASE,
    EASING_IN,
    EASING_OUT,
    EASING_IN_OUT,
    EASING_STEP,
    EASING_BOUNCE,
    EASING_BEZIER,
};

/* The names of the kinds before EASING_BEZIER. NULL ends them. */
extern const char *const easing_names[];

struct easing {
    enum easing_kind kind;
    /* For EASING_BEZIER: x1, y1, x2, y2, with each x from 0 to 1. */
    float points[4];
};

/* 0 at the start and 1 at the end, exactly. A Bézier curve may overshoot in between. */
float easing_apply(const struct easing *easing, float progress);
