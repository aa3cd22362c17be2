/* Where the pixels that an effect fills are: a zone, in its own coordinates. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum shape_kind {
    /* A row of pixels, whichever way it runs on the board: x is the index, and y is 0. */
    SHAPE_LINE,
    /* A closed loop: the index runs round it, and x and y lie on a circle, clockwise from the top. */
    SHAPE_RING,
    /* A grid, or pixels at any positions. */
    SHAPE_PLANE,
};

struct shape_point {
    /* The pixel's centre in LED pitches, from 0 to width - 1 and height - 1. y grows downwards. */
    float x, y;
    /* Its place in the zone's order, from 0 to length - 1. */
    uint32_t index;
};

/*
 * The points may be only some of the shape: unfitted pixels, and those of other gateways, are left out.
 * So a pixel's colour must depend on its own point, never on `count` or on its place in `points`.
 */
struct shape {
    enum shape_kind kind;
    float width, height;
    /* Columns at either side with too few LEDs for a picture, as where status LEDs stand beside a matrix. */
    int sparse_left, sparse_right;
    uint32_t length;
    /* Every LED is of one colour, and shows luminance. */
    bool mono;
    size_t count;
    const struct shape_point *points;
};
