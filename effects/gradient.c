#include "effects/support/define.h"

#define PERIOD_S 10.0

enum form { FORM_LINEAR, FORM_RADIAL, FORM_CONIC };

struct settings {
    struct palette palette;
    enum form form;
    enum direction direction;
    float speed;
};

static const struct param table[] = {
    {SETTING_PALETTE("sunset")},
    {SETTING(form, PARAM_CHOICE), PARAM_CHOICES("linear", "radial", "conic"), .fallback = "linear",
     .help = "End to end, from the middle outwards, or there and back round the middle"},
    {SETTING_DIRECTION("right")},
    {SETTING_SPEED(0)},
    {0},
};

static void render(const struct effect_frame *frame, struct rgba *pixels)
{
    const struct settings *settings = frame->params;
    const struct shape *shape = frame->shape;
    struct track track = track_along(shape, settings->direction);
    bool strip = shape_is_strip(shape);
    float corner = greater(magnitude(shape->width - 1, shape->height - 1) / 2, 1);
    float shift = phase(frame->time_s / PERIOD_S);
    for (size_t i = 0; i < shape->count; i++) {
        struct offset at = from_centre(shape, shape->points[i]);
        float place = track_share(&track, shape->points[i]);
        if (settings->form == FORM_RADIAL)
            place = strip ? fabsf(2 * place - 1) : magnitude(at.x, at.y) / corner;
        if (settings->form == FORM_CONIC)
            place = 2 * (strip ? (track_at(&track, shape->points[i]) - 0.5F) / track.length
                               : bearing(at.x, at.y));
        /* The palette runs there and back, so that it can move without a seam. */
        pixels[i] = opaque(palette_at(&settings->palette, zigzag(place / 2 - shift)));
    }
}

static bool is_still(const void *params)
{
    return ((const struct settings *)params)->speed == 0;
}

const struct effect gradient_effect = {
    .name = "gradient",
    .description = "A palette laid across the shape, from its middle or round it",
    .group = "ambient",
    EFFECT_PARTS,
    .is_still = is_still,
};
