/* An effect with its parameters, its seed and its own time. */
#pragma once

#include "base/clock.h"
#include "effects/effect.h"
#include "protocol/json.h"

/* The bounds of `start_us`. Any two such times, and the clock, can be subtracted as nanoseconds. */
#define START_MIN_US INT64_C(-1000000000000000)
#define START_MAX_US INT64_C(8000000000000000)

/* The bound of `offset_ms`, either way. */
#define OFFSET_MAX_MS 1e15

struct animation {
    /* NULL in an empty one. */
    const struct effect *effect;
    void *params;
    uint32_t seed;
    /* At `anchor_ns` on the daemon's clock, the effect's time is `anchor_s`. */
    int64_t anchor_ns;
    double anchor_s;
};

/* Where the images that effects name come from. */
struct image_finder {
    void *context;
    /* NULL if there is no such image. */
    const struct image *(*find)(void *context, const char *name);
};

/* Finds an effect by name. The message offers the nearest name, or all. */
int animation_find_effect(const char *name, const struct effect **effect, struct error *error);

/*
 * Gives an empty animation its effect and parameters: `params` merged over `base`, or over the defaults if
 * that is NULL. After a failure too, it must be finished.
 */
int animation_init(struct animation *animation, const struct effect *effect, const void *base,
                   const cJSON *params, struct error *error);
void animation_finish(struct animation *animation);

/* Goes on from where `previous` is at `clock_ns`, even if the speed differs. */
void animation_continue(struct animation *animation, const struct animation *previous, int64_t clock_ns);

double animation_time_s(const struct animation *animation, int64_t clock_ns);

/* The start that gives the same times at the present speed. False if there is none within bounds. */
bool animation_start_us(const struct animation *animation, int64_t *start_us);

/* The effect's time if a speed of 0 holds it, and otherwise 0. */
double animation_held_ms(const struct animation *animation);

/* Whether the picture is the same at all times. */
bool animation_is_still(const struct animation *animation);

/* Whether it plays once, and has reached the picture that stays. */
bool animation_has_ended(const struct animation *animation, int64_t clock_ns);

/* Looks up the images that the parameters name. Those that are missing draw nothing. */
void animation_bind_images(struct animation *animation, const struct image_finder *finder);

/* After binding: refuses a missing image, if it is one that `params` names. */
int animation_check_images(const struct animation *animation, const cJSON *params, struct error *error);
