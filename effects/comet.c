#include "effects/support/define.h"

#define PERIOD_S 2.4

struct settings {
    struct palette palette;
    float tail;
    enum direction direction;
    float speed;
};

static const struct param table[] = {
    {SETTING_PALETTE("ice")},
    {SETTING_NUMBER(tail, 0, 1, 0.7), .help = "The tail's length, as a share of the shape"},
    {SETTING_DIRECTION("right")},
    {SETTING_SPEED(1)},
    {0},
};

static void render(const struct effect_frame *frame, struct rgba *pixels)
{
    const struct settings *settings = frame->params;
    const struct shape *shape = frame->shape;
    struct track track = track_along(shape, settings->direction);
    bool ring = shape->kind == SHAPE_RING;
    bool strip = shape_is_strip(shape);
    struct split pass = split(frame->time_s / PERIOD_S);
    struct split glitter = split(frame->time_s * 9);
    float tail = greater(lesser(settings->tail * track.length, track.length - 1), 1);
    /* Off a ring it starts and ends out of sight, so that the change of course is not seen. */
    float head = ring ? pass.part * track.length : mix(-0.5F, track.length + tail, pass.part);
    float breadth = track.per_x != 0 ? shape->height : shape->width;
    float slope = (2 * chance(frame->seed, pass.whole) - 1) * lesser(breadth / track.length, 1);
    float girth = 0.9F + breadth / 12;
    for (size_t i = 0; i < shape->count; i++) {
        struct shape_point point = shape->points[i];
        struct offset at = from_centre(shape, point);
        float along = track_at(&track, point);
        float behind = ring ? loop_behind(head - along, track.length) : head - along;
        float lightness = trail(behind, tail);
        float age = unit(behind / tail);
        float aside = (track.per_x != 0 ? at.y : at.x) - slope * (along - track.length / 2);
        if (!strip)
            lightness *=
                unit(1.5F - magnitude(aside, greater(girth - 1 - behind, 0)) / (girth * (1 - 0.4F * age)));
        if (lightness > 0)
            lightness *= 1 - 0.7F * age * noise1(hash(frame->seed, point.index), glitter);
        pixels[i] = glowing(palette_ink(&settings->palette, shape, 1 - 1.5F * age), lightness);
    }
}

const struct effect comet_effect = {
    .name = "comet",
    .description = "A bright head with a glittering tail; on a matrix each pass takes a new course",
    .group = "ambient",
    EFFECT_PARTS,
};
