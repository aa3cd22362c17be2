/* Some of the canvas's pixels, with coordinates of their own. Immutable, and shared by counting references.
 */
#pragma once

#include "effects/shape.h"
#include "protocol/json.h"
#include "scene/canvas.h"

/* Places are those of the whole picture, so that one zone means the same to every gateway that shares it. */
struct rectangle {
    int x, y, width, height;
};

struct zone {
    unsigned references;
    /* As a client writes it: a name or an object. NULL for everything. The zone owns it. */
    cJSON *spec;
    /* "pixels", "ring", "rectangle" or "chip". */
    const char *kind;
    /* The size of a frame for the zone. A point's index is its place in such a frame. */
    uint32_t width, height;
    /* Holds only the LEDs that this canvas has. */
    struct shape shape;
    struct shape_point *points;
    /* For each point, its pixel of the canvas. */
    uint32_t *targets;
};

/* These return NULL without memory. The places must lie inside the whole picture, and not repeat. */
struct zone *zone_create_list(const struct canvas *canvas, const uint32_t *pixels, size_t count,
                              bool is_ring);
struct zone *zone_create_rectangle(const struct canvas *canvas, struct rectangle area);

/* A grid or a ring on no canvas, for thumbnails. */
struct zone *zone_create_sample(int width, int height, bool is_ring, bool mono);

struct zone *zone_hold(struct zone *zone);
void zone_release(struct zone *zone);
