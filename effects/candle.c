#include "effects/support/define.h"

struct settings {
    struct rgb color;
    float flicker, speed;
};

static const struct param table[] = {
    {SETTING_COLOR("#ffd070")},
    {SETTING_NUMBER(flicker, 0, 1, 0.5), .help = "The strength of the draught"},
    {SETTING_SPEED(1)},
    {0},
};

/* A flame reddens as it dims. */
static struct rgba burning(struct rgb color, float lightness)
{
    float warmth = mix(0.1F, 1, unit(lightness * lightness));
    struct rgb reddened = {color.r, color.g * warmth, color.b * warmth * warmth};
    return opaque(rgb_scale(reddened, light(lightness)));
}

static void render(const struct effect_frame *frame, struct rgba *pixels)
{
    const struct settings *settings = frame->params;
    const struct shape *shape = frame->shape;
    float gust = settings->flicker * mix(0.3F, 1.3F, noise1(frame->seed, split(frame->time_s * 0.7)));
    float strength = 1 - 0.45F * gust * noise1(frame->seed + 1, split(frame->time_s * 9));
    float lean = gust * (2 * noise1(frame->seed + 2, split(frame->time_s * 2.7)) - 1);
    struct track track = track_along(shape, DIRECTION_RIGHT);
    bool strip = shape_is_strip(shape);
    float size = lesser(shape->height, 1.5F * shape->width);
    for (size_t i = 0; i < shape->count; i++) {
        struct offset at = from_centre(shape, shape->points[i]);
        float glow;
        if (strip) {
            float x = 2 * track_at(&track, shape->points[i]) / track.length - 1;
            x = (shape->kind == SHAPE_RING ? 1.6F * at.x / shape->width : x) - 0.7F * lean;
            glow = 1 / (1 + 1.2F * x * x);
        } else {
            /* A teardrop: round below the wick, drawn out and bent above it, in a faint halo. */
            float y = 0.25F - at.y / size;
            float above = greater(y, 0) / strength;
            float x = at.x / size - lean * above * (0.2F + above);
            float distance = magnitude(x * (4 + 6 * above), y < 0 ? 4 * y : 1.3F * above);
            glow = greater(smooth(1.8F - 1.5F * distance), 0.4F / (1 + 7 * (x * x + y * y)));
        }
        pixels[i] = burning(settings->color, strength * glow);
    }
}

const struct effect candle_effect = {
    .name = "candle",
    .description = "One warm flame that sways and gutters",
    .group = "ambient",
    EFFECT_PARTS,
};
