#include "scene/blend.h"

const char *const blend_names[] = {"normal", "add", "multiply", "screen", "max", NULL};

double light_luminance(struct rgb light)
{
    return 0.2126 * light.r + 0.7152 * light.g + 0.0722 * light.b;
}

/*
 * CIE's f(), of which L* is a linear function, and its inverse. They are in double precision because a
 * float's rounding would make a fade of an hour tremble by a level.
 */
#define KNEE (6.0 / 29)
#define FOOT (4.0 / 29)

static double compress(double luminance)
{
    return luminance > KNEE * KNEE * KNEE ? cbrt(luminance) : luminance / (3 * KNEE * KNEE) + FOOT;
}

static double expand(double level)
{
    return level > KNEE ? level * level * level : (level - FOOT) * (3 * KNEE * KNEE);
}

static double even_weight(struct rgb from, struct rgb to, double progress)
{
    double first = light_luminance(from);
    double last = light_luminance(to);
    if (progress <= 0 || progress >= 1 || fabs(last - first) < 1e-6)
        return progress;
    double level = compress(first);
    level += (compress(last) - level) * progress;
    return (expand(level) - first) / (last - first);
}

static struct rgb mix(struct rgb from, struct rgb to, double weight)
{
    return (struct rgb){(float)(from.r + ((double)to.r - from.r) * weight),
                        (float)(from.g + ((double)to.g - from.g) * weight),
                        (float)(from.b + ((double)to.b - from.b) * weight)};
}

struct rgb light_fade(struct rgb from, struct rgb to, double progress)
{
    return mix(from, to, even_weight(from, to, progress));
}

struct veil veil_fade(struct veil from, struct veil to, struct rgb below, double progress)
{
    double weight = even_weight(veil_apply(from, below), veil_apply(to, below), progress);
    return (struct veil){mix(from.keep, to.keep, weight), mix(from.add, to.add, weight)};
}
