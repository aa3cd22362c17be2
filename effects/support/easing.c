#include "effects/support/easing.h"

#include <stddef.h>

const char *const easing_names[] = {"linear",      "ease", "ease-in", "ease-out",
                                    "ease-in-out", "step", "bounce",  NULL};

static float cubic(float first, float second, float t)
{
    float rest = 1 - t;
    return 3 * rest * t * (rest * first + t * second) + t * t * t;
}

/* Halving the interval cannot fail where the curve is level, as Newton's method can. */
static float bezier(const float points[4], float x)
{
    float t = 0.5F;
    float step = 0.25F;
    for (int i = 0; i < 22; i++) {
        t += cubic(points[0], points[2], t) < x ? step : -step;
        step /= 2;
    }
    return cubic(points[1], points[3], t);
}

/* A dropped ball that keeps half its speed, and rests after three bounces. */
static float bounce(float progress)
{
    float from_top = progress * 2.75F;
    float half_flight = 1;
    while (from_top > half_flight && half_flight > 0.125F) {
        from_top -= 1.5F * half_flight;
        half_flight /= 2;
    }
    return 1 - half_flight * half_flight + from_top * from_top;
}

float easing_apply(const struct easing *easing, float progress)
{
    static const float curves[][4] = {
        [EASING_EASE] = {0.25F, 0.1F, 0.25F, 1},
        [EASING_IN] = {0.42F, 0, 1, 1},
        [EASING_OUT] = {0, 0, 0.58F, 1},
        [EASING_IN_OUT] = {0.42F, 0, 0.58F, 1},
    };
    if (progress <= 0 || progress >= 1)
        return progress >= 1 ? 1 : 0;
    switch (easing->kind) {
    case EASING_LINEAR:
        return progress;
    case EASING_STEP:
        return 0;
    case EASING_BOUNCE:
        return bounce(progress);
    case EASING_BEZIER:
        return bezier(easing->points, progress);
    default:
        return bezier(curves[easing->kind], progress);
    }
}
