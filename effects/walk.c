#include "effects/support/define.h"

enum step { STEP_PIXEL, STEP_CHANNEL, STEP_ROW, STEP_COLUMN };

struct settings {
    enum step by;
    int step_ms;
    struct rgb color;
    float speed;
};

static const struct param table[] = {
    {SETTING(by, PARAM_CHOICE), PARAM_CHOICES("pixel", "channel", "row", "column"), .fallback = "pixel",
     .help = "What one step lights; channel shows each pixel's red, green and blue in turn"},
    {SETTING_INT(step_ms, 1, 3600000, 250), .unit = "ms", .help = "The length of a step"},
    {SETTING_COLOR("white")},
    {SETTING_SPEED(1)},
    {0},
};

static uint32_t place_of(struct shape_point point, enum step by)
{
    if (by == STEP_ROW || by == STEP_COLUMN)
        return round_down((by == STEP_ROW ? point.y : point.x) + 0.5F);
    return point.index;
}

static void render(const struct effect_frame *frame, struct rgba *pixels)
{
    const struct settings *settings = frame->params;
    const struct shape *shape = frame->shape;
    struct shape_point last = {shape->width - 1, shape->height - 1, MAX(shape->length, 1) - 1};
    uint32_t channels = settings->by == STEP_CHANNEL && !shape->mono ? 3 : 1;
    double steps = (place_of(last, settings->by) + 1.0) * channels;
    uint32_t step = (uint32_t)wrap(frame->time_s * 1000 / settings->step_ms, steps);
    struct rgb color = settings->color;
    if (channels == 3)
        color = (struct rgb){step % 3 == 0 ? color.r : 0, step % 3 == 1 ? color.g : 0,
                             step % 3 == 2 ? color.b : 0};
    for (size_t i = 0; i < shape->count; i++) {
        pixels[i] =
            opaque(rgb_scale(color, place_of(shape->points[i], settings->by) == step / channels ? 1 : 0));
    }
}

const struct effect walk_effect = {
    .name = "walk",
    .description = "Lights one pixel, channel, row or column at a time, to check the wiring",
    .group = "bring-up",
    EFFECT_PARTS,
};
