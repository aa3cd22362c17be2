#include "config/layout.h"

#include <math.h>
#include <string.h>

static size_t dots_a_led(const struct numbering *numbering)
{
    return strcmp(numbering->order, "mono") == 0 ? 1 : 3;
}

int numbering_count(const struct numbering *numbering)
{
    return numbering->lines * SINKS / (int)dots_a_led(numbering);
}

struct layout_led *layout_add(struct layout *layout, const struct numbering *numbering, int number,
                              int column, int row)
{
    struct layout_led *led = &layout->leds[layout->count++];
    *led = (struct layout_led){column, row, (float)column, (float)row, .dot_count = dots_a_led(numbering)};
    for (size_t i = 0; i < led->dot_count; i++) {
        char color = numbering->order[i];
        led->dots[i] = number * led->dot_count + i;
        led->channels[i] = color == 'R'   ? CHANNEL_RED
                           : color == 'G' ? CHANNEL_GREEN
                           : color == 'B' ? CHANNEL_BLUE
                                          : CHANNEL_LUMINANCE;
    }
    return led;
}

void layout_grid(struct layout *layout, const struct numbering *numbering, bool serpentine)
{
    int width = SINKS / (int)dots_a_led(numbering);
    *layout = (struct layout){.width = width, .height = numbering->lines, .is_grid = true};
    for (int number = 0; number < numbering_count(numbering); number++) {
        int row = number / width, column = number % width;
        layout_add(layout, numbering, number, serpentine && row % 2 ? width - 1 - column : column, row);
    }
}

void layout_ring(struct layout *layout, const struct numbering *numbering, int count, int first,
                 bool counterclockwise)
{
    /* Neighbours are one pitch apart. */
    double radius = 0.5 / sin(M_PI / count);
    *layout = (struct layout){.width = count, .height = 1, .is_ring = true};
    for (int i = 0; i < count; i++) {
        int number = (first + (counterclockwise ? count - i : i)) % count;
        struct layout_led *led = layout_add(layout, numbering, number, i, 0);
        led->x = (float)(radius + radius * sin(2 * M_PI * i / count));
        led->y = (float)(radius - radius * cos(2 * M_PI * i / count));
    }
}

void layout_turn(struct layout *layout, bool mirror_x, bool mirror_y, int quarters)
{
    struct layout_led *end = layout->leds + layout->count;
    float right = layout->is_grid ? (float)layout->width - 1 : 0;
    float bottom = layout->is_grid ? (float)layout->height - 1 : 0;
    for (const struct layout_led *led = layout->leds; led < end; led++) {
        right = MAX(right, led->x);
        bottom = MAX(bottom, led->y);
    }
    for (struct layout_led *led = layout->leds; led < end; led++) {
        float x = mirror_x ? right - led->x : led->x, y = mirror_y ? bottom - led->y : led->y;
        const float turned[4][2] = {{x, y}, {bottom - y, x}, {right - x, bottom - y}, {y, right - x}};
        led->x = turned[quarters][0];
        led->y = turned[quarters][1];
        if (layout->is_grid) {
            led->column = (int)led->x;
            led->row = (int)led->y;
        }
    }
    if (layout->is_grid && quarters % 2) {
        layout->width = (int)bottom + 1;
        layout->height = (int)right + 1;
    }
}
