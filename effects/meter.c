#include "effects/support/define.h"

struct settings {
    float value, peak;
    struct palette palette;
    float track;
    enum direction direction;
};

static const struct param table[] = {
    {SETTING_NUMBER(value, 0, 1, 0.7), .help = "The level"},
    {SETTING_NUMBER(peak, 0, 1, 0), .help = "Where a mark one pixel long ends; 0 for none"},
    {SETTING_PALETTE("traffic")},
    {SETTING_NUMBER(track, 0, 1, 0.15), .help = "The lightness of the scale above the level"},
    {SETTING_DIRECTION("up")},
    {0},
};

static void render(const struct effect_frame *frame, struct rgba *pixels)
{
    const struct settings *settings = frame->params;
    const struct shape *shape = frame->shape;
    struct track track = track_along(shape, settings->direction);
    float level = track_reach(&track, settings->value);
    float peak = track_reach(&track, settings->peak);
    for (size_t i = 0; i < shape->count; i++) {
        float at = track_at(&track, shape->points[i]);
        float lit = unit(overlap(at, 0, level) + overlap(at, greater(peak - 1, level), peak));
        struct rgb color = palette_ink(&settings->palette, shape, track_share(&track, shape->points[i]));
        pixels[i] = glowing(color, mix(settings->track, 1, lit));
    }
}

const struct effect meter_effect = {
    .name = "meter",
    .description = "A level meter, coloured by height, with a peak mark",
    .group = "status",
    EFFECT_PARTS,
    .is_still = effect_always_still,
};
