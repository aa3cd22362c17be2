#include "effects/support/define.h"

struct settings {
    struct rgb color;
    float period_s, speed;
};

static const struct param table[] = {
    {SETTING_COLOR("#40c0ff")},
    {SETTING_NUMBER(period_s, 0.1, 3600, 1.4), .unit = "s", .help = "The time for one turn"},
    {SETTING_SPEED(1)},
    {0},
};

static void render(const struct effect_frame *frame, struct rgba *pixels)
{
    const struct settings *settings = frame->params;
    const struct shape *shape = frame->shape;
    double turns = frame->time_s / settings->period_s;
    float middle = phase(turns);
    /* Slower than the turning, so that neither end ever goes backwards. */
    float half_arc = mix(0.08F, 0.3F, swell(phase(turns * 0.6)));
    struct track track = track_along(shape, DIRECTION_RIGHT);
    bool strip = shape_is_strip(shape);
    float outer = lesser(shape->width, shape->height) / 2;
    float half_band = greater(0.6F, outer / 6);
    float radius = greater(outer - half_band, 0.6F);
    float circuit = strip ? track.length : 2 * (float)M_PI * radius;
    for (size_t i = 0; i < shape->count; i++) {
        struct offset at = from_centre(shape, shape->points[i]);
        float on_band = strip ? 1 : unit(half_band + 0.6F - fabsf(magnitude(at.x, at.y) - radius));
        float lightness = 0;
        if (on_band > 0) {
            float place = strip ? track_at(&track, shape->points[i]) / track.length : bearing(at.x, at.y);
            lightness = on_band * unit((half_arc - fabsf(loop_offset(place - middle, 1))) * circuit + 0.5F);
        }
        pixels[i] = glowing(settings->color, lightness);
    }
}

const struct effect spinner_effect = {
    .name = "spinner",
    .description = "An arc that circles, stretching and shrinking: busy",
    .group = "status",
    EFFECT_PARTS,
};
