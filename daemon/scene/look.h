/* How a layer looks between two changes: what it draws, where, and how that meets the light below. */
#pragma once

#include "scene/animation.h"
#include "scene/blend.h"
#include "scene/fade.h"
#include "scene/picture.h"
#include "scene/zone.h"

/*
 * What earlier looks came to, when there were too many to keep alive. That depends on the light below, so
 * there is a canvas of veils for each arrangement of the stack at the time. Later ones go by the last.
 */
struct frozen_look {
    uint64_t first_arrangement;
    size_t count;
    struct veil veils[];
};

/* All zero draws nothing. */
struct look {
    struct zone *zone;
    float opacity;
    enum blend blend;
    /* At most one of these three is set. */
    struct animation animation;
    struct picture *picture;
    struct frozen_look *frozen;
    /* From the look before this one. */
    struct fade fade;
};

/* The moment that is being drawn, and the room to draw in. Each buffer has a place for every canvas pixel. */
struct easel {
    struct instant at;
    double time_of_day_s;
    /* Arrangements are numbered as they are made. */
    uint64_t arrangement;
    size_t size;
    struct rgba *drawn;
    struct veil *veils, *next_veils;
};

void look_finish(struct look *look);

/* Whether it has anything to draw. */
bool look_shows(const struct look *look);
bool look_moves(const struct look *look, struct instant at);

/* Whether it is known to hide all that is below, on a canvas with so many LEDs. */
bool look_covers(const struct look *look, size_t led_count);

/* The look's own pixels, one for each point of its zone, valid until the easel is next used. */
const struct rgba *look_draw(const struct look *look, const struct easel *easel);

/* Lays the look over the canvas. */
void look_paint(const struct look *look, const struct easel *easel, struct rgb *canvas);

/* Writes what look_paint() would do to each pixel. */
void look_veil(const struct look *look, const struct easel *easel, const struct rgb *canvas,
               struct veil *veils);
