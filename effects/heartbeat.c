#include "effects/support/define.h"

struct settings {
    struct rgb color;
    float bpm, speed;
};

static const struct param table[] = {
    {SETTING_COLOR("#ff1030")},
    {SETTING_NUMBER(bpm, 1, 300, 60), .help = "Beats a minute"},
    {SETTING_SPEED(1)},
    {0},
};

static float thump(float since)
{
    return smooth(since / 0.07F) * smooth(1 - (since - 0.07F) / 0.22F);
}

/* The distance outside a heart about 1.7 wide: half of it is a slab with a round end, turned by 45 degrees.
 */
static float outside_heart(float x, float y)
{
    float up = 0.8F - y;
    float along = (up + fabsf(x)) * (float)M_SQRT1_2;
    float across = (up - fabsf(x)) * (float)M_SQRT1_2;
    return along < 1 ? -across : magnitude(along - 1, across - 0.5F) - 0.5F;
}

static void render(const struct effect_frame *frame, struct rgba *pixels)
{
    const struct settings *settings = frame->params;
    const struct shape *shape = frame->shape;
    float beat = phase(frame->time_s * settings->bpm / 60);
    float pulse = greater(thump(beat), 0.7F * thump(beat - 0.28F));
    float lightness = mix(0.35F, 1, pulse);
    struct track track = track_along(shape, DIRECTION_RIGHT);
    float reach = track.length / 2 * mix(0.35F, 1.2F, pulse);
    float sharpness = lesser(4 / track.length, 1);
    float size = lesser(shape->width, shape->height) * mix(0.47F, 0.6F, pulse);
    bool strip = shape_is_strip(shape) || lesser(shape->width, shape->height) < 5;
    for (size_t i = 0; i < shape->count; i++) {
        struct offset at = from_centre(shape, shape->points[i]);
        float outside =
            strip ? (fabsf(track_at(&track, shape->points[i]) - track.length / 2) - reach) * sharpness
                  : outside_heart(at.x / size, at.y / size) * size;
        pixels[i] = glowing(settings->color, lightness * unit(0.5F - outside));
    }
}

const struct effect heartbeat_effect = {
    .name = "heartbeat",
    .description = "A double pulse from the middle; on a matrix, a beating heart",
    .group = "status",
    EFFECT_PARTS,
};
