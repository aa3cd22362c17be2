#include "effects/support/define.h"

struct settings {
    float value;
    struct rgb color;
    float track;
    enum direction direction;
};

static const struct param table[] = {
    {SETTING_NUMBER(value, 0, 1, 0.5), .help = "How much is done"},
    {SETTING_COLOR("#20ff60")},
    {SETTING_NUMBER(track, 0, 1, 0), .help = "The lightness of the part still to do"},
    {SETTING_DIRECTION("right")},
    {0},
};

static void render(const struct effect_frame *frame, struct rgba *pixels)
{
    const struct settings *settings = frame->params;
    const struct shape *shape = frame->shape;
    struct track track = track_along(shape, settings->direction);
    float end = track_reach(&track, settings->value);
    for (size_t i = 0; i < shape->count; i++) {
        float done = overlap(track_at(&track, shape->points[i]), 0, end);
        pixels[i] = glowing(settings->color, mix(settings->track, 1, done));
    }
}

const struct effect progress_effect = {
    .name = "progress",
    .description = "A bar filled up to a value",
    .group = "status",
    EFFECT_PARTS,
    .is_still = effect_always_still,
};
