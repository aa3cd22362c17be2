#include "effects/support/define.h"

struct settings {
    struct rgb color;
    float spacing;
    enum direction direction;
    float speed;
};

static const struct param table[] = {
    {SETTING_COLOR("#ffc000")},
    {SETTING_NUMBER(spacing, 2, 256, 6), .unit = "pixels", .help = "From one mark to the next"},
    {SETTING_DIRECTION("right")},
    {SETTING_SPEED(1)},
    {0},
};

static void render(const struct effect_frame *frame, struct rgba *pixels)
{
    const struct settings *settings = frame->params;
    const struct shape *shape = frame->shape;
    struct track track = track_along(shape, settings->direction);
    float spacing = settings->spacing;
    /* A ring holds a whole number of marks, so that it has no seam. */
    if (shape->kind == SHAPE_RING)
        spacing = track.length / greater(roundf(track.length / spacing), 1);
    float shift = phase(frame->time_s) * spacing;
    bool strip = shape_is_strip(shape);
    for (size_t i = 0; i < shape->count; i++) {
        struct offset at = from_centre(shape, shape->points[i]);
        float swept_back = strip ? 0 : fabsf(track.per_x != 0 ? at.y : at.x);
        float offset = loop_offset(track_at(&track, shape->points[i]) + swept_back - shift, spacing);
        pixels[i] = glowing(settings->color, spacing / 6 + 0.5F - fabsf(offset));
    }
}

const struct effect chase_effect = {
    .name = "chase",
    .description = "Evenly spaced marks that march along; on a matrix, chevrons that point the way",
    .group = "status",
    EFFECT_PARTS,
};
