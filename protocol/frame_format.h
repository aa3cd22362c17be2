/* Raw frames: pixels row by row with no header. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "base/color.h"
#include "base/param.h"

enum pixel_format { PIXEL_RGB8, PIXEL_RGB16, PIXEL_RGBA8, PIXEL_RGBA16, PIXEL_GRAY8, PIXEL_GRAY16 };
enum transfer { TRANSFER_SRGB, TRANSFER_LINEAR };

struct frame_format {
    enum pixel_format format;
    enum transfer transfer;
    /* 16-bit samples are little-endian, except in the lighting protocols. */
    bool big_endian;
};

/* The options "format" and "transfer", for PARAM_INCLUDE. */
extern const struct param frame_format_params[];

const char *frame_format_name(struct frame_format format);
size_t frame_format_pixel_size(struct frame_format format);

/* Alpha on the wire is straight and linear; `pixels` are premultiplied. A 16-bit linear v becomes v / 65535.
 */
void frame_decode(struct frame_format format, const uint8_t *bytes, size_t count, struct rgba *pixels);

/* Alpha is written as opaque, and grey is luminance. */
void frame_encode(struct frame_format format, const struct rgb16 *pixels, size_t count, uint8_t *bytes);
