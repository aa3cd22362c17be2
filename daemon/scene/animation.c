#include "scene/animation.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/macros.h"
#include "base/text.h"
#include "protocol/params.h"

int animation_find_effect(const char *name, const struct effect **effect, struct error *error)
{
    *effect = effect_find(name);
    if (*effect)
        return 0;
    struct suggestion suggestion = {.word = name};
    char known[600] = "";
    size_t count = 0;
    while (effect_list[count])
        count++;
    for (size_t i = 0; i < count; i++) {
        suggestion_offer(&suggestion, effect_list[i]->name);
        text_append_item(known, sizeof known, effect_list[i]->name, i, count);
    }
    if (suggestion.best)
        error_format(error, NULL, "there is no effect \"%s\"; did you mean \"%s\"? Give %s", name,
                     suggestion.best, known);
    else
        error_format(error, NULL, "there is no effect \"%s\"; give %s", name, known);
    return error_within(error, -EINVAL, "effect");
}

int animation_init(struct animation *animation, const struct effect *effect, const void *base,
                   const cJSON *params, struct error *error)
{
    animation->params = calloc(1, MAX(effect->params_size, 1));
    if (!animation->params)
        return error_no_memory(error);
    animation->effect = effect;
    if (base)
        memcpy(animation->params, base, effect->params_size);
    int status = base ? params_merge(effect->params, params, animation->params, error)
                      : params_read(effect->params, params, animation->params, error);
    return status < 0 ? error_within(error, status, "params") : 0;
}

void animation_finish(struct animation *animation)
{
    free(animation->params);
    *animation = (struct animation){0};
}

static double speed(const struct animation *animation)
{
    return effect_speed(animation->effect, animation->params);
}

double animation_time_s(const struct animation *animation, int64_t clock_ns)
{
    return animation->anchor_s + (double)(clock_ns - animation->anchor_ns) / NS_PER_S * speed(animation);
}

void animation_continue(struct animation *animation, const struct animation *previous, int64_t clock_ns)
{
    /* The anchor moves only if it must, since each gateway would move it at a moment of its own. */
    bool same_speed = speed(animation) == speed(previous);
    animation->anchor_s = same_speed ? previous->anchor_s : animation_time_s(previous, clock_ns);
    animation->anchor_ns = same_speed ? previous->anchor_ns : clock_ns;
}

bool animation_start_us(const struct animation *animation, int64_t *start_us)
{
    if (speed(animation) == 0)
        return false;
    int64_t anchor_us = animation->anchor_ns / NS_PER_US;
    double start = (double)anchor_us - animation->anchor_s / speed(animation) * 1e6;
    if (start < START_MIN_US || start > START_MAX_US)
        return false;
    *start_us = llround(start);
    return true;
}

double animation_held_ms(const struct animation *animation)
{
    return speed(animation) == 0 ? CLAMP(animation->anchor_s * 1000, -OFFSET_MAX_MS, OFFSET_MAX_MS) : 0;
}

bool animation_is_still(const struct animation *animation)
{
    const struct effect *effect = animation->effect;
    return speed(animation) == 0 || (effect->is_still && effect->is_still(animation->params));
}

bool animation_has_ended(const struct animation *animation, int64_t clock_ns)
{
    const struct effect *effect = animation->effect;
    return effect->end_s && speed(animation) > 0 &&
           animation_time_s(animation, clock_ns) > effect->end_s(animation->params);
}

void animation_bind_images(struct animation *animation, const struct image_finder *finder)
{
    struct param flat[PARAMS_MAX];
    size_t count = params_flatten(animation->effect ? animation->effect->params : NULL, flat);
    for (const struct param *param = flat; param < flat + count; param++) {
        if (param->type != PARAM_IMAGE)
            continue;
        struct image_param *value = (void *)((char *)animation->params + param->offset);
        value->image = finder->find ? finder->find(finder->context, value->name) : NULL;
    }
}

int animation_check_images(const struct animation *animation, const cJSON *params, struct error *error)
{
    struct param flat[PARAMS_MAX];
    size_t count = params_flatten(animation->effect->params, flat);
    for (const struct param *param = flat; param < flat + count; param++) {
        const struct image_param *value = (const void *)((const char *)animation->params + param->offset);
        if (param->type == PARAM_IMAGE && json_member(params, param->name) && value->name[0] && !value->image)
            return error_set(error, -EINVAL,
                             "params.%s: there is no image \"%s\"; upload it with PUT /images/NAME",
                             param->name, value->name);
    }
    return 0;
}
