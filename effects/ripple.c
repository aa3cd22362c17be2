#include "effects/support/define.h"

#define LIFE_S 3.0

enum { DROPS_MAX = 6 };

struct settings {
    struct palette palette;
    int drops;
    float speed;
};

static const struct param table[] = {
    {SETTING_PALETTE("candy")},
    {SETTING_INT(drops, 1, DROPS_MAX, 2), .help = "Rings at a time"},
    {SETTING_SPEED(1)},
    {0},
};

static void render(const struct effect_frame *frame, struct rgba *pixels)
{
    const struct settings *settings = frame->params;
    const struct shape *shape = frame->shape;
    struct track track = track_along(shape, DIRECTION_RIGHT);
    bool strip = shape_is_strip(shape);
    float reach = strip ? 0.55F * track.length : 0.45F * magnitude(shape->width, shape->height);
    float sharpness = 1 / (1 + reach / 30);
    fill(shape, pixels, (struct rgba){0});
    for (int drop = 0; drop < settings->drops; drop++) {
        struct split life = split(frame->time_s / LIFE_S + (double)drop / settings->drops);
        uint32_t seed = hash(hash(frame->seed, drop), life.whole);
        float x = mix(0.15F, 0.85F, chance(seed, 0)) * (strip ? track.length : shape->width - 1);
        float y = mix(0.15F, 0.85F, chance(seed, 1)) * (shape->height - 1);
        float radius = reach * life.part * (1.4F - 0.4F * life.part);
        float strength = smooth(life.part * 20) * (1 - life.part * life.part);
        struct rgb color = palette_ink(&settings->palette, shape, chance(seed, 2));
        for (size_t i = 0; i < shape->count; i++) {
            struct shape_point point = shape->points[i];
            float distance = strip ? track_at(&track, point) - x : magnitude(point.x - x, point.y - y);
            if (shape->kind == SHAPE_RING)
                distance = loop_offset(distance, track.length);
            float crest = 1.15F - fabsf(fabsf(distance) - radius) * sharpness;
            if (crest > 0)
                pixels[i] = over(glowing(color, strength * unit(crest)), pixels[i]);
        }
    }
}

const struct effect ripple_effect = {
    .name = "ripple",
    .description = "Rings that spread from drops on still water",
    .group = "ambient",
    EFFECT_PARTS,
};
