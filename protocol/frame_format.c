#include "protocol/frame_format.h"

#include <math.h>
#include <pthread.h>

#include "base/macros.h"

static const char *const format_names[] = {"rgb8", "rgb16", "rgba8", "rgba16", "gray8", "gray16", NULL};

const struct param frame_format_params[] = {
    {PARAM(struct frame_format, format, PARAM_CHOICE), .choices = format_names, .fallback = "rgb8",
     .help = "The channels of a pixel and their bits; 16-bit samples are little-endian"},
    {PARAM(struct frame_format, transfer, PARAM_CHOICE), PARAM_CHOICES("srgb", "linear"), .fallback = "srgb",
     .help = "Whether samples are sRGB or linear light"},
    {0},
};

static const struct layout {
    size_t channels, sample_size;
} layouts[] = {
    [PIXEL_RGB8] = {3, 1},   [PIXEL_RGB16] = {3, 2}, [PIXEL_RGBA8] = {4, 1},
    [PIXEL_RGBA16] = {4, 2}, [PIXEL_GRAY8] = {1, 1}, [PIXEL_GRAY16] = {1, 2},
};

/* Every 8-bit level is a knot, and a straight line between knots errs by under 1/100 of a 16-bit step. */
enum { KNOTS_PER_LEVEL = 16, LAST_KNOT = 255 * KNOTS_PER_LEVEL };

/* Constants that C cannot work out while compiling. */
static float linear_of_knot[LAST_KNOT + 2];
static uint8_t srgb8_of_linear[65536];

static void fill_decoding_table(void)
{
    for (size_t knot = 0; knot < ARRAY_SIZE(linear_of_knot); knot++)
        linear_of_knot[knot] = srgb_decode((float)knot / LAST_KNOT);
}

static void fill_encoding_table(void)
{
    size_t linear = 0;
    for (unsigned level = 0; level <= 255; level++) {
        float last = srgb_decode(((float)level + 0.5F) / 255) * 65535;
        while ((float)linear <= last)
            srgb8_of_linear[linear++] = level;
    }
}

const char *frame_format_name(struct frame_format format)
{
    return format_names[format.format];
}

size_t frame_format_pixel_size(struct frame_format format)
{
    return layouts[format.format].channels * layouts[format.format].sample_size;
}

/* Sample `index`, widened to 16 bits. */
static unsigned read_sample(struct frame_format format, const uint8_t *bytes, size_t index)
{
    if (layouts[format.format].sample_size == 1)
        return bytes[index] * 257U;
    return bytes[2 * index + !format.big_endian] << 8 | bytes[2 * index + format.big_endian];
}

static inline float read_light(struct frame_format format, const uint8_t *bytes, size_t index)
{
    unsigned sample = read_sample(format, bytes, index);
    if (format.transfer == TRANSFER_LINEAR)
        return (float)sample / 65535;
    const float *knot = &linear_of_knot[sample * KNOTS_PER_LEVEL / 257];
    return knot[0] + (knot[1] - knot[0]) * (float)(sample * KNOTS_PER_LEVEL % 257) * (1.0F / 257);
}

void frame_decode(struct frame_format format, const uint8_t *bytes, size_t count, struct rgba *pixels)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    if (format.transfer == TRANSFER_SRGB)
        pthread_once(&once, fill_decoding_table);
    size_t channels = layouts[format.format].channels;
    for (size_t i = 0, at = 0; i < count; i++, at += channels) {
        float red = read_light(format, bytes, at);
        if (channels == 1) {
            pixels[i] = (struct rgba){red, red, red, 1};
            continue;
        }
        float alpha = channels == 4 ? (float)read_sample(format, bytes, at + 3) / 65535 : 1;
        pixels[i] = (struct rgba){red * alpha, read_light(format, bytes, at + 1) * alpha,
                                  read_light(format, bytes, at + 2) * alpha, alpha};
    }
}

/* Returns where the next sample goes. */
static inline uint8_t *write_light(struct frame_format format, uint16_t light, uint8_t *out)
{
    bool is_srgb = format.transfer == TRANSFER_SRGB;
    if (layouts[format.format].sample_size == 1) {
        *out = is_srgb ? srgb8_of_linear[light] : (light + 128U) / 257;
        return out + 1;
    }
    uint16_t sample = is_srgb ? lroundf(srgb_encode((float)light / 65535) * 65535) : light;
    out[format.big_endian] = sample & 0xFF;
    out[!format.big_endian] = sample >> 8;
    return out + 2;
}

void frame_encode(struct frame_format format, const struct rgb16 *pixels, size_t count, uint8_t *bytes)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    struct layout layout = layouts[format.format];
    if (format.transfer == TRANSFER_SRGB && layout.sample_size == 1)
        pthread_once(&once, fill_encoding_table);
    for (const struct rgb16 *pixel = pixels; pixel < pixels + count; pixel++) {
        if (layout.channels == 1) {
            bytes = write_light(format, rgb16_luminance(*pixel), bytes);
            continue;
        }
        bytes = write_light(format, pixel->r, bytes);
        bytes = write_light(format, pixel->g, bytes);
        bytes = write_light(format, pixel->b, bytes);
        if (layout.channels == 4)
            bytes = write_light(format, UINT16_MAX, bytes);
    }
}
