/* One layer: its present look, and the earlier ones from which it is still fading. */
#pragma once

#include "scene/look.h"

enum {
    /* So many looks keep moving in a fade. One more place lets a layer leave without allocating. */
    LOOKS_LIVE = 4,
    ARRANGEMENTS_MAX = 4,
    SOURCE_SIZE = 128,
};

/* A layer's place in one arrangement of the stack. Of equal priorities, the higher serial is on top. */
struct rank {
    bool present;
    int priority;
    uint64_t serial;
};

struct stream;

struct layer {
    char name[NAME_SIZE];
    /* Who changed it last, or who sends its frames. */
    char source[SOURCE_SIZE];
    /* The session that it goes with, or 0. */
    uint64_t owner;
    bool pinned;
    bool has_ttl;
    struct instant expiry;
    int fade_out_ms;
    /* It was removed, and stays only for as long as it fades. */
    bool gone;
    struct stream *stream;
    struct rank ranks[ARRANGEMENTS_MAX];
    /* Oldest first, and never none. */
    size_t look_count;
    struct look looks[LOOKS_LIVE + 1];
};

/* It draws nothing yet. NULL without memory. */
struct layer *layer_create(const char *name, const char *source);
void layer_destroy(struct layer *layer);

static inline const struct look *layer_look(const struct layer *layer)
{
    return &layer->looks[layer->look_count - 1];
}

/* Whether it comes back after a restart. */
bool layer_lasts(const struct layer *layer);

/* Whether presets save and replace it. */
bool layer_is_replaceable(const struct layer *layer);

/* Stops its fades where they are at `at`, and drops the looks that will not have shown by then. */
void layer_interrupt(struct layer *layer, struct instant at);

/* Frees a place. There must be another look. */
void layer_drop_newest(struct layer *layer);

/* Takes the look, and fades to it from wherever the layer is when `fade` starts. There must be a place. */
void layer_change(struct layer *layer, struct look look, struct fade fade);

/* Frees a place by putting `frozen`, which it takes, in place of the two oldest looks. With NULL the second
 * stays. */
void layer_merge_oldest(struct layer *layer, struct frozen_look *frozen);

/* Drops the looks that have faded out. */
void layer_settle(struct layer *layer, struct instant at);

/* The steady time at which what it draws next changes, or TIME_NEVER. */
int64_t layer_next_ns(const struct layer *layer, struct instant at);

void layer_paint(const struct layer *layer, const struct easel *easel, struct rgb *canvas);

/* Writes what the oldest `count` looks do to each pixel into the easel's `veils`. */
void layer_veil(const struct layer *layer, size_t count, const struct easel *easel, const struct rgb *canvas);
