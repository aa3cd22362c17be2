#include "effects/support/define.h"

#define PERIOD_S 6.0

struct settings {
    float repeats, saturation;
    enum direction direction;
    float speed;
};

static const struct param table[] = {
    {SETTING_NUMBER(repeats, 0, 32, 1), .help = "Wheels along the shape; with 0 all pixels change together"},
    {SETTING_NUMBER(saturation, 0, 1, 1), .help = "Less makes it pastel"},
    {SETTING_DIRECTION("right")},
    {SETTING_SPEED(1)},
    {0},
};

/* Full for a third of the wheel, dark for a third, and without corners between. */
static float primary(float hue, float saturation)
{
    return light(1 - saturation * smooth(3 * zigzag(hue) - 1));
}

static void render(const struct effect_frame *frame, struct rgba *pixels)
{
    const struct settings *settings = frame->params;
    const struct shape *shape = frame->shape;
    struct track track = track_along(shape, settings->direction);
    float start = phase(frame->time_s / PERIOD_S);
    float per_pixel = settings->repeats / track.length;
    float saturation = settings->saturation;
    for (size_t i = 0; i < shape->count; i++) {
        float hue = (track_at(&track, shape->points[i]) - 0.5F) * per_pixel - start;
        if (shape->mono)
            pixels[i] = opaque(rgb_scale(RGB_WHITE, light(1 - saturation * zigzag(hue))));
        else
            pixels[i] = (struct rgba){primary(hue, saturation), primary(hue - 1.0F / 3, saturation),
                                      primary(hue - 2.0F / 3, saturation), 1};
    }
}

const struct effect rainbow_effect = {
    .name = "rainbow",
    .description = "The wheel of hues, flowing along the shape",
    .group = "ambient",
    EFFECT_PARTS,
};
