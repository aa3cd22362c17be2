/* A line of text laid over a shape: centred if it fits, and scrolling if not. */
#pragma once

#include "base/color.h"
#include "effects/shape.h"

enum { BANNER_TEXT_SIZE = 256 };

enum banner_font { BANNER_FONT_AUTO, BANNER_FONT_SMALL, BANNER_FONT_LARGE, BANNER_FONT_MORSE };
enum banner_scroll { BANNER_SCROLL_AUTO, BANNER_SCROLL_ALWAYS, BANNER_SCROLL_NEVER };

struct banner {
    /* UTF-8, shorter than BANNER_TEXT_SIZE. */
    const char *text;
    struct rgb color;
    enum banner_font font;
    enum banner_scroll scroll;
    /* How far it has scrolled to the left, in the font's columns. At 0 the first letter has just come in. */
    double travel;
};

/* Whether letters can be read on the shape. Where they cannot, the automatic font is Morse code. */
bool banner_has_room(const struct shape *shape);

/* Whether the text can stand still, clear of the shape's sparse sides. */
bool banner_fits(const struct banner *banner, const struct shape *shape);

void banner_draw(const struct banner *banner, const struct shape *shape, struct rgba *pixels);
