/* A PNG or an animated GIF, decoded to linear light and ready to be drawn at any size. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "base/color.h"
#include "base/error.h"

struct image;

struct image_info {
    /* "image/png" or "image/gif". */
    const char *media_type;
    /* As in the file. */
    uint32_t width, height, frames;
    /* One pass of the animation; 0 for a still. */
    uint32_t duration_ms;
    /* What the decoded image holds in memory. */
    size_t memory_bytes;
};

/*
 * Decodes a whole file. This is slow and touches no shared state: call it on a worker thread.
 * `canvas_width` and `canvas_height` say how much detail is worth keeping.
 * Fails with -EINVAL for a corrupt file or another format, and with -EFBIG for too many pixels or frames.
 */
int image_decode(struct image **image, const void *data, size_t size, uint32_t canvas_width,
                 uint32_t canvas_height, struct error *error);

void image_destroy(struct image *image);

struct image_info image_info(const struct image *image);

/* The frame that is due `time_s` after the start. Without `loop`, the last one stays. */
uint32_t image_frame_at(const struct image *image, double time_s, bool loop);

/* A rectangle, in shares of the image's width and height. */
struct image_area {
    float left, top, right, bottom;
};

/* The mean light in an area of one frame, in the same time for any size. Outside the image is transparent. */
struct rgba image_sample(const struct image *image, uint32_t frame, struct image_area area);
