#include "effects/support/define.h"

struct settings {
    struct palette palette;
    float density, speed;
};

static const struct param table[] = {
    {SETTING_PALETTE("starlight")},
    {SETTING_NUMBER(density, 0, 1, 0.4), .help = "The share of the pixels that are lit at a time"},
    {SETTING_SPEED(1)},
    {0},
};

static void render(const struct effect_frame *frame, struct rgba *pixels)
{
    const struct settings *settings = frame->params;
    const struct shape *shape = frame->shape;
    const struct split paces[] = {split(frame->time_s * 0.37), split(frame->time_s * 0.49),
                                  split(frame->time_s * 0.61), split(frame->time_s * 0.83)};
    for (size_t i = 0; i < shape->count; i++) {
        uint32_t star = hash(frame->seed, shape->points[i].index);
        struct split life =
            split_add(paces[star % ARRAY_SIZE(paces)], (float)(int32_t)(star >> 8) * 0x1p-24F);
        float luck = chance(star, life.whole);
        pixels[i] = (struct rgba){0};
        if (luck < settings->density) {
            float lightness = smooth(life.part / 0.2F) * smooth((1 - life.part) / 0.8F);
            pixels[i] = glowing(palette_ink(&settings->palette, shape, luck / settings->density), lightness);
        }
    }
}

const struct effect twinkle_effect = {
    .name = "twinkle",
    .description = "Stars that kindle and fade, each in its own time",
    .group = "ambient",
    EFFECT_PARTS,
};
