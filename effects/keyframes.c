#include "effects/support/keyframes.h"
#include "effects/support/define.h"
#include "effects/support/oklab.h"

enum repeat { REPEAT_LOOP, REPEAT_MIRROR, REPEAT_ONCE };

struct settings {
    struct keyframes keyframes;
    enum repeat repeat;
    enum direction direction;
    float speed;
};

static const char example[] =
    "[{\"time_ms\": 0, \"color\": \"#ff0080\", \"to\": 0.2},"
    " {\"time_ms\": 1500, \"color\": \"#ffc000\", \"from\": 0.8, \"to\": 1, \"easing\": \"bounce\"},"
    " {\"time_ms\": 2200, \"color\": \"#00e0ff\", \"from\": 0, \"easing\": \"ease-out\"},"
    " {\"time_ms\": 3000, \"color\": \"#ff0080\", \"to\": 0.2, \"easing\": \"ease-in-out\"}]";

static const struct param table[] = {
    {SETTING(keyframes, PARAM_KEYFRAMES), .fallback = example,
     .help = "A list of {time_ms, color, brightness, from, to, easing}"},
    {SETTING(repeat, PARAM_CHOICE), PARAM_CHOICES("loop", "mirror", "once"), .fallback = "loop",
     .help = "After the last keyframe: start again, play backwards, or stay"},
    {SETTING_DIRECTION("right")},
    {SETTING_SPEED(1)},
    {0},
};

static struct keyframe state_at(const struct settings *settings, double time_ms)
{
    const struct keyframe *next = settings->keyframes.keys;
    const struct keyframe *last = next + settings->keyframes.count - 1;
    if (next == last)
        return *last;
    if (settings->repeat == REPEAT_LOOP)
        time_ms = wrap(time_ms, last->time_ms);
    if (settings->repeat == REPEAT_MIRROR)
        time_ms = last->time_ms - fabs(wrap(time_ms, 2.0 * last->time_ms) - last->time_ms);
    if (time_ms <= next->time_ms)
        return *next;
    if (time_ms >= last->time_ms)
        return *last;
    while (next->time_ms <= time_ms)
        next++;
    const struct keyframe *before = next - 1;
    float progress = (float)((time_ms - before->time_ms) / (next->time_ms - before->time_ms));
    float amount = easing_apply(&next->easing, progress);
    return (struct keyframe){.color = oklab_mix(before->color, next->color, amount),
                             .brightness = unit(mix(before->brightness, next->brightness, amount)),
                             .from = mix(before->from, next->from, amount),
                             .to = mix(before->to, next->to, amount)};
}

static void render(const struct effect_frame *frame, struct rgba *pixels)
{
    const struct settings *settings = frame->params;
    const struct shape *shape = frame->shape;
    struct keyframe now = state_at(settings, frame->time_s * 1000);
    struct track track = track_along(shape, settings->direction);
    float start = lesser(now.from, now.to);
    float end = greater(now.from, now.to);
    bool ring = shape->kind == SHAPE_RING;
    float whole_turns = ring ? floorf(start) : 0;
    float from = track_reach(&track, start - whole_turns);
    float to = track_reach(&track, end - whole_turns);
    for (size_t i = 0; i < shape->count; i++) {
        float at = track_at(&track, shape->points[i]);
        float inside = overlap(at, from, to) + (ring ? overlap(at + track.length, from, to) : 0);
        pixels[i] = glowing(now.color, now.brightness * unit(inside));
    }
}

static bool is_still(const void *params)
{
    return ((const struct settings *)params)->keyframes.count == 1;
}

static double end_s(const void *params)
{
    const struct settings *settings = params;
    const struct keyframe *last = &settings->keyframes.keys[settings->keyframes.count - 1];
    return settings->repeat == REPEAT_ONCE ? last->time_ms / 1000.0 : INFINITY;
}

const struct effect keyframes_effect = {
    .name = "keyframes",
    .description = "Your own animation: a band of colour, eased from one keyframe to the next",
    .group = "content",
    EFFECT_PARTS,
    .is_still = is_still,
    .end_s = end_s,
};
