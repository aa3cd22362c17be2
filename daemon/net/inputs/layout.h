/* How the lighting protocols lay out a pixel. 16-bit samples are big-endian. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* Each 8-bit layout is followed by its 16-bit form. */
enum layout { LAYOUT_RGB8, LAYOUT_RGB16, LAYOUT_RGBW8, LAYOUT_RGBW16, LAYOUT_GRAY8, LAYOUT_GRAY16 };

enum { LAYOUT_PIXEL_SIZE_MAX = 8 };

static inline size_t layout_pixel_size(enum layout layout)
{
    static const size_t sizes[] = {3, 6, 4, 8, 1, 2};
    return sizes[layout];
}

/* The layout with the same channels and 16-bit samples. */
static inline enum layout layout_widen(enum layout layout)
{
    return layout | 1;
}
