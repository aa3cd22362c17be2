#include "effects/support/define.h"

struct settings {
    struct rgb color;
    float period_s, tail;
    enum direction direction;
    float speed;
};

static const struct param table[] = {
    {SETTING_COLOR("red")},
    {SETTING_NUMBER(period_s, 0.1, 3600, 2), .unit = "s", .help = "The time there and back"},
    {SETTING_NUMBER(tail, 0, 1, 0.45), .help = "The afterglow's length, as a share of the shape"},
    {SETTING_DIRECTION("right")},
    {SETTING_SPEED(1)},
    {0},
};

static void render(const struct effect_frame *frame, struct rgba *pixels)
{
    const struct settings *settings = frame->params;
    const struct shape *shape = frame->shape;
    struct track track = track_along(shape, settings->direction);
    float round_trip = 2 * greater(track.length - 1, 1);
    float head = phase(frame->time_s / settings->period_s) * round_trip;
    float tail = CLAMP(settings->tail * track.length, 1, round_trip - 1);
    for (size_t i = 0; i < shape->count; i++) {
        /* Unfolded, the path is a loop on which each pixel lies twice. */
        float at = track_at(&track, shape->points[i]) - 0.5F;
        float outward = trail(loop_behind(head - at, round_trip), tail);
        float homeward = trail(loop_behind(head + at, round_trip), tail);
        pixels[i] = glowing(settings->color, greater(outward, homeward));
    }
}

const struct effect scanner_effect = {
    .name = "scanner",
    .description = "A bar that sweeps from end to end and back, with an afterglow",
    .group = "status",
    EFFECT_PARTS,
};
