#include "scene/look.h"

#include <stdlib.h>
#include <string.h>

void look_finish(struct look *look)
{
    zone_release(look->zone);
    animation_finish(&look->animation);
    picture_release(look->picture);
    free(look->frozen);
    *look = (struct look){0};
}

bool look_shows(const struct look *look)
{
    return look->zone && look->zone->shape.count && look->opacity > 0 &&
           (!look->picture || look->picture->visible);
}

bool look_moves(const struct look *look, struct instant at)
{
    return look_shows(look) && look->animation.effect && !animation_is_still(&look->animation) &&
           !animation_has_ended(&look->animation, at.clock_ns);
}

bool look_covers(const struct look *look, size_t led_count)
{
    return look_shows(look) && look->picture && look->picture->opaque && look->opacity == 1 &&
           look->blend == BLEND_NORMAL && look->zone->shape.count == led_count;
}

const struct rgba *look_draw(const struct look *look, const struct easel *easel)
{
    const struct shape *shape = &look->zone->shape;
    if (look->picture && shape->count == shape->length)
        return look->picture->pixels;
    if (look->picture) {
        for (size_t i = 0; i < shape->count; i++)
            easel->drawn[i] = look->picture->pixels[shape->points[i].index];
        return easel->drawn;
    }
    const struct effect_frame frame = {
        .shape = shape,
        .params = look->animation.params,
        .time_s = animation_time_s(&look->animation, easel->at.clock_ns),
        .time_of_day_s = easel->time_of_day_s,
        .seed = look->animation.seed,
    };
    look->animation.effect->render(&frame, easel->drawn);
    return easel->drawn;
}

void look_paint(const struct look *look, const struct easel *easel, struct rgb *canvas)
{
    if (!look_shows(look))
        return;
    const struct rgba *drawn = look_draw(look, easel);
    const uint32_t *targets = look->zone->targets;
    for (size_t i = 0; i < look->zone->shape.count; i++) {
        struct rgb below = canvas[targets[i]];
        canvas[targets[i]] = veil_apply(blend_veil(look->blend, drawn[i], look->opacity, below), below);
    }
}

void look_veil(const struct look *look, const struct easel *easel, const struct rgb *canvas,
               struct veil *veils)
{
    const struct frozen_look *frozen = look->frozen;
    if (frozen) {
        size_t index = MIN(easel->arrangement - frozen->first_arrangement, frozen->count - 1);
        memcpy(veils, frozen->veils + index * easel->size, easel->size * sizeof *veils);
        return;
    }
    for (size_t i = 0; i < easel->size; i++)
        veils[i] = VEIL_CLEAR;
    if (!look_shows(look))
        return;
    const struct rgba *drawn = look_draw(look, easel);
    const uint32_t *targets = look->zone->targets;
    for (size_t i = 0; i < look->zone->shape.count; i++)
        veils[targets[i]] = blend_veil(look->blend, drawn[i], look->opacity, canvas[targets[i]]);
}
