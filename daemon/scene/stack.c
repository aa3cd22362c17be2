#include "scene/stack.h"

#include <stdlib.h>
#include <string.h>

int stack_init(struct stack *stack, const struct canvas *canvas, struct error *error)
{
    size_t size = canvas_size(canvas);
    struct easel *easel = &stack->easel;
    stack->arrangement_count = 1;
    easel->size = size;
    easel->drawn = calloc(size, sizeof *easel->drawn);
    easel->veils = calloc(size, sizeof *easel->veils);
    easel->next_veils = calloc(size, sizeof *easel->next_veils);
    stack->frozen = calloc(size, sizeof *stack->frozen);
    stack->picture = calloc(size, sizeof *stack->picture);
    stack->other = calloc(size, sizeof *stack->other);
    if (!easel->drawn || !easel->veils || !easel->next_veils || !stack->frozen || !stack->picture ||
        !stack->other)
        return error_no_memory(error);
    for (size_t i = 0; i < size; i++)
        stack->led_count += canvas->pixels[i].fitted;
    return 0;
}

void stack_finish(struct stack *stack)
{
    for (size_t i = 0; i < stack->count; i++)
        layer_destroy(stack->layers[i]);
    free(stack->easel.drawn);
    free(stack->easel.veils);
    free(stack->easel.next_veils);
    free(stack->frozen);
    free(stack->picture);
    free(stack->other);
}

struct layer *stack_find(const struct stack *stack, const char *name, bool gone)
{
    for (size_t i = 0; i < stack->count; i++) {
        struct layer *layer = stack->layers[i];
        if (layer->gone == gone && stack_rank(stack, layer).present && strcmp(layer->name, name) == 0)
            return layer;
    }
    return NULL;
}

size_t stack_live_count(const struct stack *stack)
{
    size_t count = 0;
    for (size_t i = 0; i < stack->count; i++)
        count += !stack->layers[i]->gone;
    return count;
}

static bool is_above(struct rank upper, struct rank lower)
{
    return upper.priority != lower.priority ? upper.priority > lower.priority : upper.serial > lower.serial;
}

/* By insertion: the list is nearly sorted, and qsort() may allocate. */
static void sort(struct layer **layers, size_t count, size_t arrangement)
{
    for (size_t i = 1; i < count; i++) {
        struct layer *layer = layers[i];
        size_t place = i;
        for (; place > 0 && is_above(layers[place - 1]->ranks[arrangement], layer->ranks[arrangement]);
             place--)
            layers[place] = layers[place - 1];
        layers[place] = layer;
    }
}

static void destroy_at(struct stack *stack, size_t index)
{
    layer_destroy(stack->layers[index]);
    stack->count--;
    memmove(stack->layers + index, stack->layers + index + 1,
            (stack->count - index) * sizeof(struct layer *));
}

void stack_add(struct stack *stack, struct layer *layer, int priority, bool newest_only)
{
    /* At most a third of a full stack is not gone, so a fade can always be cut short to make room. */
    for (size_t i = 0; stack->count == STACK_CAPACITY; i++) {
        if (stack->layers[i]->gone)
            destroy_at(stack, i);
    }
    size_t newest = stack->arrangement_count - 1;
    uint64_t serial = stack_make_serial(stack, NULL, true);
    for (size_t i = 0; i <= newest; i++)
        layer->ranks[i] = (struct rank){!newest_only || i == newest, priority, serial};
    stack->layers[stack->count++] = layer;
    sort(stack->layers, stack->count, newest);
}

void stack_withdraw(struct stack *stack, struct layer *layer)
{
    layer->ranks[stack->arrangement_count - 1].present = false;
}

uint64_t stack_make_serial(struct stack *stack, const struct layer *neighbor, bool above)
{
    uint64_t highest = stack->next_serial++;
    if (!neighbor)
        return highest;
    uint64_t serial = stack_rank(stack, neighbor).serial + above;
    for (size_t i = 0; i < stack->count; i++) {
        struct rank *ranks = stack->layers[i]->ranks;
        for (size_t k = 0; k < stack->arrangement_count; k++)
            ranks[k].serial += ranks[k].serial >= serial;
    }
    return serial;
}

/* Draws an arrangement, or with `until` its layers below that one. Returns when the picture next changes. */
static int64_t draw_arrangement(struct stack *stack, size_t arrangement, const struct layer *until,
                                struct rgb *canvas)
{
    stack->easel.arrangement = stack->first_arrangement + arrangement;
    if (arrangement == 0 && stack->oldest_is_frozen) {
        memcpy(canvas, stack->frozen, stack->easel.size * sizeof *canvas);
        return TIME_NEVER;
    }
    struct layer *layers[STACK_CAPACITY];
    size_t count = 0;
    for (size_t i = 0; i < stack->count; i++) {
        if (stack->layers[i]->ranks[arrangement].present)
            layers[count++] = stack->layers[i];
    }
    sort(layers, count, arrangement);
    size_t lowest = 0;
    for (size_t i = 0; i < count; i++) {
        if (layers[i] == until)
            count = i;
        else if (layers[i]->look_count == 1 && look_covers(layer_look(layers[i]), stack->led_count))
            lowest = i;
    }
    memset(canvas, 0, stack->easel.size * sizeof *canvas);
    int64_t next_ns = TIME_NEVER;
    for (size_t i = lowest; i < count; i++) {
        layer_paint(layers[i], &stack->easel, canvas);
        int64_t own_ns = layer_next_ns(layers[i], stack->easel.at);
        next_ns = MIN(next_ns, own_ns);
    }
    return next_ns;
}

static int64_t draw_oldest(struct stack *stack, size_t count)
{
    int64_t next_ns = draw_arrangement(stack, 0, NULL, stack->picture);
    for (size_t k = 1; k < count; k++) {
        int64_t own_ns = draw_arrangement(stack, k, NULL, stack->other);
        int64_t fade_ns = fade_next_ns(&stack->fades[k], stack->easel.at);
        next_ns = MIN(next_ns, MIN(own_ns, fade_ns));
        double progress = fade_progress(&stack->fades[k], stack->easel.at);
        for (size_t i = 0; i < stack->easel.size; i++)
            stack->picture[i] = light_fade(stack->picture[i], stack->other[i], progress);
    }
    return next_ns;
}

int64_t stack_draw(struct stack *stack)
{
    return draw_oldest(stack, stack->arrangement_count);
}

static void drop_arrangements(struct stack *stack, size_t count)
{
    size_t kept = stack->arrangement_count -= count;
    stack->first_arrangement += count;
    stack->oldest_is_frozen = false;
    memmove(stack->fades, stack->fades + count, kept * sizeof *stack->fades);
    for (size_t i = 0; i < stack->count; i++)
        memmove(stack->layers[i]->ranks, stack->layers[i]->ranks + count, kept * sizeof(struct rank));
}

void stack_rearrange(struct stack *stack, struct fade fade)
{
    for (size_t k = 1; k < stack->arrangement_count; k++)
        fade_interrupt(&stack->fades[k], fade.start);
    size_t newest = stack->arrangement_count - 1;
    if (newest > 0 && stack->fades[newest].limit == 0) {
        stack->fades[newest] = fade;
        return;
    }
    if (stack->arrangement_count == ARRANGEMENTS_MAX) {
        draw_oldest(stack, 2);
        memcpy(stack->frozen, stack->picture, stack->easel.size * sizeof *stack->frozen);
        drop_arrangements(stack, 1);
        stack->oldest_is_frozen = true;
    }
    newest = stack->arrangement_count++;
    stack->fades[newest] = fade;
    for (size_t i = 0; i < stack->count; i++)
        stack->layers[i]->ranks[newest] = stack->layers[i]->ranks[newest - 1];
}

static bool passes_another(const struct stack *stack, const struct layer *layer, struct rank rank)
{
    for (size_t i = 0; i < stack->count; i++) {
        struct rank other = stack_rank(stack, stack->layers[i]);
        if (stack->layers[i] != layer && is_above(other, stack_rank(stack, layer)) != is_above(other, rank))
            return true;
    }
    return false;
}

void stack_move(struct stack *stack, struct layer *layer, int priority, uint64_t serial, struct fade fade)
{
    bool fades = fade_progress(&fade, stack->easel.at) < 1;
    if (fades && passes_another(stack, layer, (struct rank){true, priority, serial}))
        stack_rearrange(stack, fade);
    size_t newest = stack->arrangement_count - 1;
    for (size_t k = fades ? newest : 0; k <= newest; k++) {
        layer->ranks[k].priority = priority;
        layer->ranks[k].serial = serial;
    }
    sort(stack->layers, stack->count, newest);
}

/* NULL without memory, which costs only a jump in the fade. */
static struct frozen_look *freeze_two_oldest(struct stack *stack, const struct layer *layer)
{
    size_t size = stack->easel.size;
    struct frozen_look *frozen =
        malloc(sizeof *frozen + stack->arrangement_count * size * sizeof(struct veil));
    if (!frozen)
        return NULL;
    frozen->first_arrangement = stack->first_arrangement;
    frozen->count = stack->arrangement_count;
    for (size_t k = 0; k < frozen->count; k++) {
        draw_arrangement(stack, k, layer, stack->other);
        layer_veil(layer, 2, &stack->easel, stack->other);
        memcpy(frozen->veils + k * size, stack->easel.veils, size * sizeof(struct veil));
    }
    return frozen;
}

void stack_change_look(struct stack *stack, struct layer *layer, struct look look, struct fade fade)
{
    layer_interrupt(layer, fade.start);
    while (layer->look_count >= LOOKS_LIVE) {
        /* If all the changes still wait, merging would stop the present look and lose the next one due. */
        if (elapsed_ns(layer->looks[1].fade.start, stack->easel.at) < 0)
            layer_drop_newest(layer);
        else
            layer_merge_oldest(layer, freeze_two_oldest(stack, layer));
    }
    layer_change(layer, look, fade);
}

static bool has_left(const struct stack *stack, const struct layer *layer)
{
    bool present = false;
    for (size_t k = stack->oldest_is_frozen; k < stack->arrangement_count; k++)
        present |= layer->ranks[k].present;
    return layer->gone && (!present || (layer->look_count == 1 && !layer_look(layer)->zone));
}

void stack_settle(struct stack *stack)
{
    size_t oldest = stack->arrangement_count - 1;
    while (oldest > 0 && fade_progress(&stack->fades[oldest], stack->easel.at) < 1)
        oldest--;
    if (oldest > 0)
        drop_arrangements(stack, oldest);
    for (size_t i = stack->count; i-- > 0;) {
        layer_settle(stack->layers[i], stack->easel.at);
        if (has_left(stack, stack->layers[i]))
            destroy_at(stack, i);
    }
}
