#include "effects/support/define.h"

enum { BLOBS_MAX = 8 };

struct settings {
    struct palette palette;
    int blobs;
    float speed;
};

static const struct param table[] = {
    {SETTING_PALETTE("lava")},
    {SETTING_INT(blobs, 1, BLOBS_MAX, 4), .help = "How many there are"},
    {SETTING_SPEED(1)},
    {0},
};

static float wander(const struct effect_frame *frame, uint32_t key, float extent)
{
    double rate = mix(0.04F, 0.11F, chance(frame->seed, 2 * key));
    return (extent - 1) * swell(phase(frame->time_s * rate + chance(frame->seed, 2 * key + 1)));
}

static void render(const struct effect_frame *frame, struct rgba *pixels)
{
    const struct settings *settings = frame->params;
    const struct shape *shape = frame->shape;
    struct offset blobs[BLOBS_MAX];
    for (int blob = 0; blob < settings->blobs; blob++)
        blobs[blob] = (struct offset){wander(frame, 2 * blob, shape->width),
                                      wander(frame, 2 * blob + 1, shape->height)};
    /* Together they cover about a third of any shape. */
    float count = (float)settings->blobs;
    float radius = 0.75F * sqrtf(shape->width * shape->height / count);
    if (shape->width < 2 || shape->height < 2)
        radius = greater(0.55F * shape->width * shape->height / count, 1.2F);
    float per_square = 1 / (radius * radius);
    for (size_t i = 0; i < shape->count; i++) {
        float field = 0;
        for (int blob = 0; blob < settings->blobs; blob++) {
            float x = shape->points[i].x - blobs[blob].x;
            float y = shape->points[i].y - blobs[blob].y;
            float near = greater(1 - (x * x + y * y) * per_square, 0);
            field += near * near;
        }
        float heat = 0.55F * smooth(4 * field - 0.9F) + 0.3F * field;
        pixels[i] = opaque(palette_shade(&settings->palette, shape, heat));
    }
}

const struct effect lava_effect = {
    .name = "lava",
    .description = "Blobs that drift, meet and part, as in a lava lamp",
    .group = "ambient",
    EFFECT_PARTS,
};
