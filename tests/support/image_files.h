/* Makes PNG and GIF files in memory. The caller frees `data`. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct image_file {
    char *data;
    size_t size;
};

struct png_spec {
    uint32_t width, height;
    /* libpng's PNG_COLOR_TYPE_*. A palette is black, red, green and blue, and its black is transparent. */
    int color_type, depth;
    bool interlaced;
    /* 0 for no gAMA chunk. */
    double gamma;
    /* The rows as the format packs them. */
    const void *rows;
};

struct image_file make_png(struct png_spec spec);

struct gif_frame {
    int left, top, width, height;
    /* A letter for each pixel: k, r, g, b or w for its colour, and . for transparent. */
    const char *pixels;
    int delay_cs, disposal;
    bool interlaced;
    /* Gives the frame a colour table of its own, in which red and blue have changed places. */
    bool swapped;
};

struct image_file make_gif(int width, int height, const struct gif_frame *frames, size_t count);
