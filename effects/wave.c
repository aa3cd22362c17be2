#include "effects/support/define.h"

struct settings {
    struct palette palette;
    float level;
    int waves;
    float speed;
};

static const struct param table[] = {
    {SETTING_PALETTE("ocean")},
    {SETTING_NUMBER(level, 0, 1, 0.55), .help = "How high the water stands"},
    {SETTING_INT(waves, 1, 32, 1), .help = "Crests along the shape"},
    {SETTING_SPEED(1)},
    {0},
};

static void render(const struct effect_frame *frame, struct rgba *pixels)
{
    const struct settings *settings = frame->params;
    const struct shape *shape = frame->shape;
    struct track track = track_along(shape, DIRECTION_RIGHT);
    bool strip = shape_is_strip(shape);
    float per_pixel = (float)settings->waves / track.length;
    float roll = phase(frame->time_s * 0.37);
    float chop = phase(frame->time_s * 0.53);
    for (size_t i = 0; i < shape->count; i++) {
        float x = track_at(&track, shape->points[i]) * per_pixel;
        float surface = 0.72F * sine(x - roll) + 0.28F * sine(2 * x + chop);
        float shade = settings->level + 0.45F * surface;
        float wet = 1;
        if (!strip) {
            float depth = shape->points[i].y + 0.5F - shape->height * (1 - settings->level - 0.27F * surface);
            wet = depth + 0.5F;
            shade = 0.1F + 0.9F / (1 + 7 * greater(depth - 0.3F, 0) / shape->height);
        }
        pixels[i] = glowing(palette_shade(&settings->palette, shape, shade), wet);
    }
}

const struct effect wave_effect = {
    .name = "wave",
    .description = "A rolling sea seen from the side; on a strip, its swell from above",
    .group = "ambient",
    EFFECT_PARTS,
};
