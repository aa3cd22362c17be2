/* Why a pixel has its colour: what each layer draws there, and how much of that gets through. */
#include "scene/layers_private.h"

#include <string.h>

/* What one layer does to the pixel. */
struct touch {
    const struct layer *layer;
    struct veil veil;
    struct rgba own;
};

static void add_color(cJSON *object, const char *key, struct rgb light, float gain)
{
    char text[COLOR_TEXT_SIZE];
    color_format(text, (struct rgb){MAX(light.r * gain, 0), MAX(light.g * gain, 0), MAX(light.b * gain, 0)});
    cJSON_AddStringToObject(object, key, text);
}

/* Whether any of the layer's looks has the pixel in its zone. `own` is what the newest of those draws there.
 */
static bool find_own(const struct layer *layer, const struct easel *easel, size_t pixel, struct rgba *own)
{
    for (size_t k = layer->look_count; k-- > 0;) {
        const struct look *look = &layer->looks[k];
        for (size_t i = 0; look->zone && i < look->zone->shape.count; i++) {
            if (look->zone->targets[i] == pixel && (!look->picture || look->picture->visible)) {
                *own = look_draw(look, easel)[i];
                return true;
            }
        }
    }
    return false;
}

/* After stack_draw(), draws the newest arrangement again. Returns how many layers touch the pixel. */
static size_t trace(struct stack *stack, size_t pixel, struct touch *touches)
{
    const struct easel *easel = &stack->easel;
    size_t count = 0;
    memset(stack->picture, 0, easel->size * sizeof *stack->picture);
    for (size_t i = 0; i < stack->count; i++) {
        struct touch *touch = &touches[count];
        touch->layer = stack->layers[i];
        if (!stack_rank(stack, touch->layer).present || !find_own(touch->layer, easel, pixel, &touch->own))
            continue;
        layer_veil(touch->layer, touch->layer->look_count, easel, stack->picture);
        touch->veil = easel->veils[pixel];
        stack->picture[pixel] = veil_apply(touch->veil, stack->picture[pixel]);
        count++;
    }
    return count;
}

static struct rgb filter(struct rgb light, struct rgb passes)
{
    return (struct rgb){light.r * passes.r, light.g * passes.g, light.b * passes.b};
}

/* `passes` is the part of the layer's light that those above let through. */
static cJSON *describe_touch(const struct touch *touch, struct rgb passes, double total)
{
    const struct look *look = layer_look(touch->layer);
    struct rgba own = touch->own;
    struct rgb light = filter(touch->veil.add, passes);
    cJSON *object = cJSON_CreateObject();
    cJSON_AddStringToObject(object, "name", touch->layer->name);
    cJSON_AddStringToObject(object, "source", touch->layer->source);
    if (look->animation.effect)
        cJSON_AddStringToObject(object, "effect", look->animation.effect->name);
    cJSON_AddStringToObject(object, "blend", blend_names[look->blend]);
    json_add_rounded(object, "opacity", look->opacity, 7);
    add_color(object, "color", (struct rgb){own.r, own.g, own.b}, own.a > 0 ? 1 / own.a : 0);
    json_add_rounded(object, "alpha", own.a, 4);
    add_color(object, "light", light, 1);
    json_add_rounded(object, "share", total > 0 ? light_luminance(light) / total : 0, 4);
    cJSON_AddBoolToObject(object, "hidden", light_luminance(passes) == 0);
    cJSON_AddBoolToObject(object, "fading", touch->layer->look_count > 1);
    return object;
}

void layers_explain(struct scene *scene, size_t pixel, cJSON *result)
{
    struct stack *stack = &scene->stack;
    struct instant now = scene_catch_up(scene);
    size_t row = pixel / scene->canvas->width;
    json_add_int(result, "pixel", (int64_t)pixel);
    json_add_int(result, "x", (int64_t)(pixel % scene->canvas->width));
    json_add_int(result, "y", (int64_t)row);
    cJSON_AddBoolToObject(result, "fitted", scene->canvas->pixels[pixel].fitted);
    stack_draw(stack);
    add_color(result, "color", stack->picture[pixel], scene_gain(scene, now));
    add_color(result, "composed", stack->picture[pixel], 1);
    cJSON_AddBoolToObject(result, "on", scene->output.on);
    cJSON_AddNumberToObject(result, "brightness", scene->output.brightness);
    cJSON_AddBoolToObject(result, "fading", stack->arrangement_count > 1);

    struct touch touches[STACK_CAPACITY];
    size_t count = trace(stack, pixel, touches);
    double total = light_luminance(stack->picture[pixel]);
    struct rgb passes = {1, 1, 1};
    cJSON *list = cJSON_AddArrayToObject(result, "layers");
    while (count-- > 0) {
        json_add(list, NULL, describe_touch(&touches[count], passes, total));
        passes = filter(passes, touches[count].veil.keep);
    }
}
