#include "effects/support/define.h"

struct settings {
    struct palette palette;
    float speed;
};

static const struct param table[] = {
    {SETTING_PALETTE("aurora")},
    {SETTING_SPEED(1)},
    {0},
};

static void render(const struct effect_frame *frame, struct rgba *pixels)
{
    const struct settings *settings = frame->params;
    const struct shape *shape = frame->shape;
    struct track track = track_along(shape, DIRECTION_RIGHT);
    bool strip = shape_is_strip(shape);
    float fold_per_pixel = 1 / (2 + 0.2F * track.length);
    float ray_per_pixel = lesser(0.6F, 30 / track.length);
    float sharpness = greater(shape->height / 1.6F, 1);
    struct split east = split(frame->time_s * -0.33);
    struct split west = split(frame->time_s * 0.27);
    struct split shimmer = split(frame->time_s * 1.3);
    for (size_t i = 0; i < shape->count; i++) {
        struct shape_point point = shape->points[i];
        /* A ring is mapped by its slanted diameter, which has no seam. */
        float x = shape->kind == SHAPE_RING ? 1.6F * point.x + 0.7F * point.y : track_at(&track, point);
        float fold = noise1(frame->seed, split_add(east, x * fold_per_pixel));
        float veil = noise1(frame->seed + 1, split_add(west, x * fold_per_pixel * 1.3F));
        float ray = noise1(frame->seed + 2, split_add(shimmer, x * ray_per_pixel + 2 * fold));
        float hue = 1.3F * fold - 0.2F;
        float lightness = mix(0.4F, 1.25F, veil) * mix(0.6F, 1, ray);
        if (!strip) {
            /* A curtain has a sharp hem, and fades upwards as far as its ray reaches. */
            float above_hem = 1 - (point.y + 0.5F) / shape->height - mix(0.05F, 0.5F, fold);
            float rise = above_hem / mix(0.5F, 1.1F, ray);
            hue = 1.5F * above_hem;
            lightness = mix(0.55F, 1.15F, veil) * smooth(1 + above_hem * sharpness) * unit(1 - rise);
        }
        pixels[i] = opaque(rgb_scale(palette_ink(&settings->palette, shape, hue), light(lightness)));
    }
}

const struct effect aurora_effect = {
    .name = "aurora",
    .description = "Curtains of light that fold and shimmer in a dark sky",
    .group = "ambient",
    EFFECT_PARTS,
};
