#include "effects/support/define.h"

struct settings {
    struct palette palette;
    float scale, speed;
};

static const struct param table[] = {
    {SETTING_PALETTE("neon")},
    {SETTING_NUMBER(scale, 0.1, 10, 1), .help = "The size of the pattern"},
    {SETTING_SPEED(1)},
    {0},
};

static void render(const struct effect_frame *frame, struct rgba *pixels)
{
    const struct settings *settings = frame->params;
    const struct shape *shape = frame->shape;
    float per_pixel = 1 / (settings->scale * (4 + 0.7F * greater(shape->width, shape->height)));
    /* The rates share no short period, so the picture does not seem to repeat. */
    float first = phase(frame->time_s * 0.131 + chance(frame->seed, 0));
    float second = phase(frame->time_s * 0.097 + chance(frame->seed, 1));
    float rings = phase(frame->time_s * 0.173);
    float eye_x = 0.5F * sine(phase(frame->time_s * 0.043));
    float eye_y = 0.3F * cosine(phase(frame->time_s * 0.059));
    for (size_t i = 0; i < shape->count; i++) {
        struct offset at = from_centre(shape, shape->points[i]);
        float x = at.x * per_pixel;
        float y = at.y * per_pixel;
        float sum = sine(x + 0.4F * y + first) + sine(1.2F * y - 0.5F * x + second) +
                    sine(1.4F * magnitude(x - eye_x, y - eye_y) - rings);
        pixels[i] = opaque(palette_shade(&settings->palette, shape, zigzag(0.25F + 0.135F * sum)));
    }
}

const struct effect plasma_effect = {
    .name = "plasma",
    .description = "Waves that cross and fold into bands of colour",
    .group = "ambient",
    EFFECT_PARTS,
};
