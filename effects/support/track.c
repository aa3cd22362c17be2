#include "effects/support/track.h"

struct track track_along(const struct shape *shape, enum direction direction)
{
    bool backwards = direction == DIRECTION_LEFT || direction == DIRECTION_DOWN;
    bool vertical = direction == DIRECTION_UP || direction == DIRECTION_DOWN;
    struct track track;
    if (shape->kind != SHAPE_PLANE) {
        track = (struct track){.length = (float)shape->length, .per_index = 1};
    } else if (shape->height < 2 || (!vertical && shape->width >= 2)) {
        track = (struct track){.length = shape->width, .per_x = 1};
    } else {
        track = (struct track){.length = shape->height, .per_y = 1};
        backwards = direction == DIRECTION_LEFT || direction == DIRECTION_UP;
    }
    track.length = greater(track.length, 1);
    track.origin = 0.5F;
    if (!backwards)
        return track;
    return (struct track){track.length, track.length - 0.5F, -track.per_x, -track.per_y, -track.per_index};
}
