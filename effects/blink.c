#include "effects/support/define.h"

struct settings {
    struct rgb color;
    int count, on_ms, off_ms, pause_ms, edge_ms;
    float speed;
};

static const struct param table[] = {
    {SETTING_COLOR("#ffa000")},
    {SETTING_INT(count, 1, 100, 1), .help = "Flashes in a group"},
    {SETTING_INT(on_ms, 1, 3600000, 400), .unit = "ms", .help = "The length of a flash"},
    {SETTING_INT(off_ms, 0, 3600000, 400), .unit = "ms", .help = "The dark after each flash"},
    {SETTING_INT(pause_ms, 0, 3600000, 0), .unit = "ms", .help = "More dark after each group"},
    {SETTING_INT(edge_ms, 0, 10000, 30), .unit = "ms", .help = "How long a flash takes to rise and to fall"},
    {SETTING_SPEED(1)},
    {0},
};

static void render(const struct effect_frame *frame, struct rgba *pixels)
{
    const struct settings *settings = frame->params;
    const struct shape *shape = frame->shape;
    double flash_ms = settings->on_ms + settings->off_ms;
    double in_group_ms = wrap(frame->time_s * 1000, flash_ms * settings->count + settings->pause_ms);
    double in_flash_ms = fmod(in_group_ms, flash_ms);
    double edge_ms = fmin(settings->edge_ms, settings->on_ms / 2.0);
    float lightness = 0;
    if (in_group_ms < flash_ms * settings->count && in_flash_ms < settings->on_ms)
        lightness = edge_ms > 0 ? (float)(fmin(in_flash_ms, settings->on_ms - in_flash_ms) / edge_ms) : 1;
    fill(shape, pixels, glowing(settings->color, lightness));
}

const struct effect blink_effect = {
    .name = "blink",
    .description = "Groups of flashes with a pause between them: a blink code",
    .group = "status",
    EFFECT_PARTS,
};
