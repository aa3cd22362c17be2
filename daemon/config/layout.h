/* Where one chip's LEDs are, before the chip is placed on the canvas. */
#pragma once

#include "base/error.h"
#include "chip/wiring.h"

/* The dots of one pixel, and their place. */
struct layout_led {
    int column, row;
    /* In pitches. On a grid these are the column and the row. */
    float x, y;
    size_t dot_count;
    uint8_t dots[3], channels[3];
};

struct layout {
    /* In pixels. LEDs that are not on a grid take one row, in the order given. */
    int width, height;
    bool is_grid, is_ring;
    size_t count;
    struct layout_led leds[MAX_DOTS];
};

/* How a chip's LEDs are numbered: along its sinks, line after line. */
struct numbering {
    int lines;
    /* The colours on sinks 3k, 3k + 1 and 3k + 2, such as "GRB"; or "mono". */
    const char *order;
};

int numbering_count(const struct numbering *numbering);

/* Adds the LED with this number. It must not be in the layout already. */
struct layout_led *layout_add(struct layout *layout, const struct numbering *numbering, int number,
                              int column, int row);

void layout_grid(struct layout *layout, const struct numbering *numbering, bool serpentine);

/* Pixels run clockwise from the top, where LED `first` is. */
void layout_ring(struct layout *layout, const struct numbering *numbering, int count, int first,
                 bool counterclockwise);

/* Mirrors, and then turns clockwise by a number of quarters. */
void layout_turn(struct layout *layout, bool mirror_x, bool mirror_y, int quarters);
