#include "effects/support/define.h"

struct settings {
    struct rgb color;
};

static const struct param table[] = {
    {SETTING_COLOR("white")},
    {0},
};

static void render(const struct effect_frame *frame, struct rgba *pixels)
{
    const struct settings *settings = frame->params;
    const struct shape *shape = frame->shape;
    fill(shape, pixels, opaque(settings->color));
}

const struct effect solid_effect = {
    .name = "solid",
    .description = "One steady colour",
    .group = "status",
    EFFECT_PARTS,
    .is_still = effect_always_still,
};
