/* Lets one effect suit lines, rings and planes, by measuring every shape along a direction. */
#pragma once

#include "effects/shape.h"
#include "effects/support/maths.h"

/* On a line or a ring, right and up follow the order of the pixels. */
enum direction { DIRECTION_RIGHT, DIRECTION_LEFT, DIRECTION_UP, DIRECTION_DOWN };

struct track {
    /* In pixels. */
    float length;
    float origin, per_x, per_y, per_index;
};

/* A single row or column runs along its length, whatever the direction. */
struct track track_along(const struct shape *shape, enum direction direction);

/* The centre of a pixel: from 0.5 to length - 0.5. */
static inline float track_at(const struct track *track, struct shape_point point)
{
    return track->origin + track->per_x * point.x + track->per_y * point.y +
           track->per_index * (float)point.index;
}

/* The same from 0 at the first pixel to 1 at the last. */
static inline float track_share(const struct track *track, struct shape_point point)
{
    return (track_at(track, point) - 0.5F) / greater(track->length - 1, 1);
}

/* A share of the length, in pixels. One within rounding of a pixel's edge is on it, so the next stays dark.
 */
static inline float track_reach(const struct track *track, float share)
{
    float reach = share * track->length;
    return fabsf(reach - roundf(reach)) < 0.001F ? roundf(reach) : reach;
}

/* Whether the shape has no room for a picture: a line, a ring, a single row or a single column. */
static inline bool shape_is_strip(const struct shape *shape)
{
    return shape->kind != SHAPE_PLANE || shape->width < 2 || shape->height < 2;
}

struct offset {
    float x, y;
};

/* The centre is halfway between the sparse sides. */
static inline struct offset from_centre(const struct shape *shape, struct shape_point point)
{
    float shift = (float)(shape->sparse_left - shape->sparse_right);
    return (struct offset){point.x - (shape->width - 1 + shift) / 2, point.y - (shape->height - 1) / 2};
}

/* The shorter way round a loop of `length`: from -length / 2 to length / 2. */
static inline float loop_offset(float offset, float length)
{
    return offset - length * (float)round_down(offset / length + 0.5F);
}

/* How far behind a head that circles a loop something is, as trail() takes it: from -1 to length - 1. */
static inline float loop_behind(float offset, float length)
{
    return fraction((offset + 1) / length) * length - 1;
}
