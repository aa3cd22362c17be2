#include "effects/support/define.h"

enum { DEPTHS = 4 };

struct settings {
    struct palette palette;
    float density;
    enum direction direction;
    float speed;
};

static const struct param table[] = {
    {SETTING_PALETTE("ocean")},
    {SETTING_NUMBER(density, 0, 1, 0.7), .help = "How hard it rains"},
    {SETTING_DIRECTION("down")},
    {SETTING_SPEED(1)},
    {0},
};

struct shower {
    float density, tail;
    /* A lane is cut into slots of this length, each with a drop or without. */
    float slot;
    struct split fallen[DEPTHS];
};

static float lane_lightness(const struct shower *shower, uint32_t lane, unsigned depth, float along)
{
    struct split place = split_add(shower->fallen[depth], chance(lane, 0) - along / shower->slot);
    float luck = chance(lane + 1, place.whole);
    if (luck >= shower->density)
        return 0;
    float head = 1 + luck / shower->density * (shower->slot - shower->tail - 1);
    return trail(place.part * shower->slot - head, shower->tail) * (1 - 0.11F * (float)depth);
}

static void render(const struct effect_frame *frame, struct rgba *pixels)
{
    const struct settings *settings = frame->params;
    const struct shape *shape = frame->shape;
    struct track track = track_along(shape, settings->direction);
    bool strip = shape_is_strip(shape);
    struct shower shower = {.density = settings->density, .tail = 1 + track.length / (strip ? 8 : 3)};
    shower.slot = 2 * shower.tail + 2;
    for (int depth = 0; depth < DEPTHS; depth++)
        shower.fallen[depth] = split(frame->time_s * (1.5 - 0.27 * depth));
    for (size_t i = 0; i < shape->count; i++) {
        struct shape_point point = shape->points[i];
        float along = track_at(&track, point);
        uint32_t lane =
            hash(frame->seed, strip ? 0 : round_down((track.per_x != 0 ? point.y : point.x) + 0.5F));
        float lightness = lane_lightness(&shower, lane, strip ? 0 : lane % DEPTHS, along);
        /* A strip has one lane, so a far one shows through it. */
        if (strip)
            lightness = greater(lightness, lane_lightness(&shower, ~lane, DEPTHS - 1, along));
        pixels[i] = glowing(palette_ink(&settings->palette, shape, lightness), lightness);
    }
}

const struct effect rain_effect = {
    .name = "rain",
    .description = "Streaks that fall in lanes, the near ones fast and bright",
    .group = "ambient",
    EFFECT_PARTS,
};
