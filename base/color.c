#include "base/color.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/color_names.h"

float srgb_decode(float encoded)
{
    if (encoded >= 1)
        return 1;
    return encoded <= 0.04045F ? encoded / 12.92F : powf((encoded + 0.055F) / 1.055F, 2.4F);
}

float srgb_encode(float linear)
{
    if (linear >= 1)
        return 1;
    return linear <= 0.0031308F ? linear * 12.92F : 1.055F * powf(linear, 1 / 2.4F) - 0.055F;
}

/* The slope of L* / 100 near black. */
#define LIGHTNESS_SLOPE (24389.0F / 2700)

float lightness_decode(float lightness)
{
    if (lightness >= 1)
        return 1;
    float root = (lightness + 0.16F) / 1.16F;
    return lightness <= 0.08F ? lightness / LIGHTNESS_SLOPE : root * root * root;
}

float lightness_encode(float linear)
{
    if (linear >= 1)
        return 1;
    return linear <= 0.08F / LIGHTNESS_SLOPE ? linear * LIGHTNESS_SLOPE : 1.16F * cbrtf(linear) - 0.16F;
}

uint16_t rgb16_luminance(struct rgb16 pixel)
{
    /* The weights add up to 65536. */
    return (13933U * pixel.r + 46871U * pixel.g + 4732U * pixel.b + 32768U) >> 16;
}

static struct rgb unpack(uint64_t packed, unsigned bits)
{
    uint32_t full = (1U << bits) - 1;
    return (struct rgb){srgb_decode((float)(packed >> 2 * bits & full) / (float)full),
                        srgb_decode((float)(packed >> bits & full) / (float)full),
                        srgb_decode((float)(packed & full) / (float)full)};
}

bool color_parse(const char *text, struct rgb *color)
{
    uint32_t named;
    if (color_name_find(text, &named)) {
        *color = unpack(named, 8);
        return true;
    }
    if (text[0] != '#')
        return false;
    size_t digits = strspn(text + 1, "0123456789abcdefABCDEF");
    if (text[1 + digits] || (digits != 3 && digits != 6 && digits != 12))
        return false;
    *color = unpack(strtoull(text + 1, NULL, 16), digits / 3 * 4);
    return true;
}

void color_format(char out[COLOR_TEXT_SIZE], struct rgb color)
{
    uint16_t r = lroundf(srgb_encode(color.r) * 65535);
    uint16_t g = lroundf(srgb_encode(color.g) * 65535);
    uint16_t b = lroundf(srgb_encode(color.b) * 65535);
    if (r % 257 == 0 && g % 257 == 0 && b % 257 == 0)
        snprintf(out, COLOR_TEXT_SIZE, "#%02x%02x%02x", r / 257, g / 257, b / 257);
    else
        snprintf(out, COLOR_TEXT_SIZE, "#%04x%04x%04x", r, g, b);
}
