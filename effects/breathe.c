#include "effects/support/define.h"

struct settings {
    struct rgb color;
    float period_s, low, speed;
};

static const struct param table[] = {
    {SETTING_COLOR("#00a0ff")},
    {SETTING_NUMBER(period_s, 0.1, 3600, 4), .unit = "s", .help = "The length of one breath"},
    {SETTING_NUMBER(low, 0, 1, 0), .help = "The lightness between breaths"},
    {SETTING_SPEED(1)},
    {0},
};

static void render(const struct effect_frame *frame, struct rgba *pixels)
{
    const struct settings *settings = frame->params;
    const struct shape *shape = frame->shape;
    float breath = swell(phase(frame->time_s / settings->period_s));
    fill(shape, pixels, glowing(settings->color, mix(settings->low, 1, breath)));
}

const struct effect breathe_effect = {
    .name = "breathe",
    .description = "A colour that swells and fades, evenly to the eye",
    .group = "status",
    EFFECT_PARTS,
};
