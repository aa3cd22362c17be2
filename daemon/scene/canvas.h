/* The pixels of all chips as one rectangle, counted row by row. The configuration builds it. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/limits.h"

struct canvas_pixel {
    /* Where the LED really is, in pitches. On a grid, these are the pixel's column and row. */
    float x, y;
    /* Whether there is an LED: a canvas can have gaps. */
    bool fitted;
    bool mono;
};

/* The rectangle of pixels that one chip covers. */
struct canvas_part {
    char name[NAME_SIZE];
    int x, y, width, height;
    /* The pixels, a single row of them, stand in a circle. */
    bool is_ring;
};

struct canvas {
    int width, height;
    struct canvas_pixel *pixels;
    size_t part_count;
    struct canvas_part *parts;
    /* The larger picture that several gateways share, and this canvas's corner in it. Alone, it is the
     * canvas. */
    struct {
        int width, height, x, y;
    } whole;
};

static inline size_t canvas_size(const struct canvas *canvas)
{
    return (size_t)canvas->width * (size_t)canvas->height;
}
