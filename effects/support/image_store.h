/*
 * How a decoded image is held, for image.c and the decoders. They hand over one pixel at a time, in any
 * order, so that no picture is ever in memory at full size and depth.
 */
#pragma once

#include "effects/support/image.h"

enum {
    IMAGE_SIDE_MAX = 8192,
    IMAGE_FRAMES_MAX = 1024,
    /* Of one frame as it is kept: so many 16-bit values add up within 32 bits. */
    IMAGE_KEPT_FRAME_MAX = 65536,
    IMAGE_KEPT_BYTES_MAX = 4 * 1024 * 1024,
};

/* Premultiplied linear red, green and blue, then alpha, 65535 being full. */
struct image_sum {
    uint32_t channels[4];
};

struct image {
    struct image_info info;
    uint32_t kept_width, kept_height;
    /* When each frame gives way to the next. */
    uint32_t *ends_ms;
    /*
     * A summed-area table for each frame, one larger each way than the frame: an entry is the sum of the
     * pixels above and to the left of it.
     */
    struct image_sum *sums;
};

/* How one column or row of the file is shared between a kept one and the next. */
struct image_share {
    uint32_t first, weights[2];
};

struct image_store {
    /* The caller sets these two, and zeroes the rest. */
    uint32_t canvas_width, canvas_height;
    struct image *image;
    struct image_share *columns, *rows;
    uint64_t (*totals)[4];
    uint32_t frames_done;
};

/* Makes `store->image`, once the decoder knows the size and has found it within its limits. */
int image_store_begin(struct image_store *store, struct image_info info, struct error *error);

/* Takes a pixel of the present frame, its channels as in an image_sum. One that never comes is transparent.
 */
void image_store_add(struct image_store *store, uint32_t x, uint32_t y, const uint16_t channels[4]);

void image_store_end_frame(struct image_store *store, uint32_t delay_ms);

/* Frees all but the image. */
void image_store_finish(struct image_store *store);

static inline struct image_sum *image_frame_sums(const struct image *image, uint32_t frame)
{
    return image->sums + (size_t)frame * (image->kept_width + 1) * (image->kept_height + 1);
}

int image_read_png(struct image_store *store, const uint8_t *data, size_t size, struct error *error);
int image_read_gif(struct image_store *store, const uint8_t *data, size_t size, struct error *error);
