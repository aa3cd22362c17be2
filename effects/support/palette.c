#include "effects/support/palette.h"

#include <string.h>

#include "effects/support/oklab.h"

/* No name here is also a CSS colour, since a single colour is a palette too. */
const struct named_palette named_palettes[] = {
    {"rainbow", {"#ff0000", "#ff9000", "#e0f000", "#00e030", "#00b0ff", "#3020ff", "#d000ff"}},
    {"sunset", {"#28087a", "#9010a0", "#ff2860", "#ff7810", "#ffd860"}},
    {"ocean", {"#001060", "#0040d0", "#0098e0", "#20e0d0", "#d0fff8"}},
    {"forest", {"#043810", "#108020", "#60c010", "#d8e850"}},
    {"fire", {"#000000", "#900400", "#ff3800", "#ff9800", "#ffe890"}},
    {"lava", {"#180028", "#700030", "#f01810", "#ff8000", "#ffd030"}},
    {"ice", {"#1030c0", "#3090ff", "#90e0ff", "#ffffff"}},
    {"aurora", {"#40ff70", "#00e0a0", "#2070f0", "#a020e0", "#ff2090"}},
    {"neon", {"#1000a0", "#9000ff", "#ff0090", "#ff9020", "#00ffd0"}},
    {"candy", {"#ff60b0", "#ffd080", "#80ffd0", "#70a0ff", "#d070ff"}},
    {"autumn", {"#601008", "#c03008", "#f08010", "#e8c030"}},
    {"starlight", {"#ffa840", "#ffe8b0", "#ffffff", "#90b8ff"}},
    {"thermal", {"#000030", "#5000a0", "#e02050", "#ffa000", "#ffffff"}},
    {"traffic", {"#00e020", "#40e000", "#ffd000", "#ff0000"}},
    {"phosphor", {"#003808", "#00c020", "#c0ffc0"}},
    {"grayscale", {"#000000", "#ffffff"}},
    {0},
};

static struct rgb color_between_stops(const struct palette *palette, float position)
{
    const struct palette_stop *next = palette->stops;
    const struct palette_stop *last = next + palette->stop_count - 1;
    if (position <= next->position)
        return next->color;
    if (position >= last->position)
        return last->color;
    while (next->position < position)
        next++;
    return oklab_mix(next[-1].color, next->color,
                     (position - next[-1].position) / (next->position - next[-1].position));
}

void palette_prepare(struct palette *palette)
{
    for (int step = 0; step <= PALETTE_STEPS; step++)
        palette->table[step] = color_between_stops(palette, (float)step / PALETTE_STEPS);
}

void palette_init_named(struct palette *palette, const struct named_palette *named)
{
    memset(palette, 0, sizeof *palette);
    palette->named = named;
    while (named->colors[palette->stop_count])
        palette->stop_count++;
    for (size_t i = 0; i < palette->stop_count; i++) {
        palette->stops[i].position = palette_even_position(i, palette->stop_count);
        color_parse(named->colors[i], &palette->stops[i].color);
    }
    palette_prepare(palette);
}
