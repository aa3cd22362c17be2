#include "effects/support/define.h"

struct settings {
    struct palette palette;
    float height;
    enum direction direction;
    float speed;
};

static const struct param table[] = {
    {SETTING_PALETTE("fire")},
    {SETTING_NUMBER(height, 0.1, 2, 0.9), .help = "How far the flames reach, as a share of the shape"},
    {SETTING_DIRECTION("up")},
    {SETTING_SPEED(1)},
    {0},
};

static void render(const struct effect_frame *frame, struct rgba *pixels)
{
    const struct settings *settings = frame->params;
    const struct shape *shape = frame->shape;
    /* A ring burns as a picture does, up both of its sides. */
    struct shape hearth = *shape;
    hearth.kind = shape->kind == SHAPE_RING ? SHAPE_PLANE : shape->kind;
    struct track track = track_along(&hearth, settings->direction);
    float per_pixel = 1 / (1.2F + 0.15F * track.length);
    struct split slow = split(frame->time_s * -1.9);
    struct split fast = split(frame->time_s * -5.3);
    struct split sway = split(frame->time_s * 0.4);
    struct split counter_sway = split(frame->time_s * -0.9);
    for (size_t i = 0; i < shape->count; i++) {
        struct shape_point point = shape->points[i];
        float up = track_at(&track, point) / track.length;
        float across = (track.per_y != 0 ? point.x : point.y) * per_pixel;
        float tongues = noise2(frame->seed, split_add(sway, across), split_add(slow, 1.7F * up));
        float flecks =
            noise2(frame->seed + 1, split_add(counter_sway, 2.1F * across), split_add(fast, 4 * up));
        float cooling = 0.65F * tongues + 0.35F * flecks;
        float heat = 1.1F - 0.3F * cooling - up / settings->height * (0.25F + 1.7F * cooling);
        pixels[i] = opaque(palette_shade(&settings->palette, shape, heat));
    }
}

const struct effect fire_effect = {
    .name = "fire",
    .description = "Tongues of flame that rise and tear away",
    .group = "ambient",
    EFFECT_PARTS,
};
