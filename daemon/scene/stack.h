/*
 * The layers in their order. A layer fades by itself. A change to several at once, or to their order, is a
 * new arrangement, and the finished pictures of the arrangements are cross-faded: fading the layers one by
 * one would let the background show half way.
 */
#pragma once

#include "scene/layer.h"

/* Beyond the limit on layers, there is room for those that are fading out. */
enum { STACK_CAPACITY = 3 * LIMIT_LAYERS };

struct stack {
    struct easel easel;
    size_t led_count;
    /* Lowest first, as in the newest arrangement. */
    size_t count;
    struct layer *layers[STACK_CAPACITY];
    uint64_t next_serial;
    /* Oldest first, each with its fade from the one before. A layer has a rank in each. */
    size_t arrangement_count;
    struct fade fades[ARRANGEMENTS_MAX];
    /* The number of the oldest, which is how many have been dropped. */
    uint64_t first_arrangement;
    /* The oldest arrangement is only a still picture, since there were too many to keep alive. */
    bool oldest_is_frozen;
    struct rgb *frozen;
    /* What stack_draw() made, and its scratch. */
    struct rgb *picture, *other;
};

/* After a failure too, the stack must be finished. */
int stack_init(struct stack *stack, const struct canvas *canvas, struct error *error);
void stack_finish(struct stack *stack);

static inline struct rank stack_rank(const struct stack *stack, const struct layer *layer)
{
    return layer->ranks[stack->arrangement_count - 1];
}

/* The layer of this name that is not gone, or with `gone` one that is fading out by itself. Or NULL. */
struct layer *stack_find(const struct stack *stack, const char *name, bool gone);

/* How many layers are not gone. */
size_t stack_live_count(const struct stack *stack);

/* Takes a layer, and puts it on top of its priority: in every arrangement, or in the newest only. */
void stack_add(struct stack *stack, struct layer *layer, int priority, bool newest_only);

/* Takes a layer out of the newest arrangement. */
void stack_withdraw(struct stack *stack, struct layer *layer);

/* A serial that is directly above or below that of `neighbor`; with NULL, above all. */
uint64_t stack_make_serial(struct stack *stack, const struct layer *neighbor, bool above);

/* The calls below draw, or may do so, at the moment that the easel holds. */

/* Starts an arrangement that is a copy of the newest. */
void stack_rearrange(struct stack *stack, struct fade fade);

void stack_move(struct stack *stack, struct layer *layer, int priority, uint64_t serial, struct fade fade);

/* layer_change(), after making room for the look. */
void stack_change_look(struct stack *stack, struct layer *layer, struct look look, struct fade fade);

/* Drops the looks, arrangements and layers that have faded out. */
void stack_settle(struct stack *stack);

/* Draws into `picture`. Returns the steady time at which that next changes, or TIME_NEVER. */
int64_t stack_draw(struct stack *stack);
