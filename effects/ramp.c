#include "effects/support/define.h"

enum spread { SPREAD_PIXELS, SPREAD_TIME };

struct settings {
    int from, to;
    enum spread over;
    float period_s;
    struct rgb color;
    float speed;
};

static const struct param table[] = {
    {SETTING_INT(from, 0, 65535, 0), .help = "The first level, in linear light"},
    {SETTING_INT(to, 0, 65535, 65535), .help = "The last level"},
    {SETTING(over, PARAM_CHOICE), PARAM_CHOICES("pixels", "time"), .fallback = "pixels",
     .help = "From the first pixel to the last, or all pixels together, there and back"},
    {SETTING_NUMBER(period_s, 0.1, 86400, 20), .unit = "s", .help = "The time there and back"},
    {SETTING_COLOR("white")},
    {SETTING_SPEED(1)},
    {0},
};

static void render(const struct effect_frame *frame, struct rgba *pixels)
{
    const struct settings *settings = frame->params;
    const struct shape *shape = frame->shape;
    double in_time = 1 - fabs(2 * wrap(frame->time_s / settings->period_s, 1) - 1);
    double per_pixel = 1.0 / (MAX(shape->length, 2) - 1);
    for (size_t i = 0; i < shape->count; i++) {
        double share = settings->over == SPREAD_TIME ? in_time : shape->points[i].index * per_pixel;
        int level = (int)(settings->from + (settings->to - settings->from) * share + 0.5);
        pixels[i] = opaque(rgb_scale(settings->color, (float)level / 65535));
    }
}

static bool is_still(const void *params)
{
    const struct settings *settings = params;
    return settings->over == SPREAD_PIXELS || settings->from == settings->to;
}

const struct effect ramp_effect = {
    .name = "ramp",
    .description = "Exact 16-bit levels in equal steps, to check depth and flicker",
    .group = "bring-up",
    EFFECT_PARTS,
    .is_still = is_still,
};
