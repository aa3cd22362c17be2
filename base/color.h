/* Colours. Light is linear everywhere inside; sRGB is only how clients write it. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* Linear light, each channel from 0 to 1. A float holds every 16-bit level exactly enough to return it. */
struct rgb {
    float r, g, b;
};

/* Linear light with coverage. The channels are premultiplied: all zero is transparent. */
struct rgba {
    float r, g, b, a;
};

/* One pixel of a finished frame: linear light, 65535 at full. */
struct rgb16 {
    uint16_t r, g, b;
};

float srgb_decode(float encoded);
float srgb_encode(float linear);

/* CIE 1976 lightness, scaled from 0 to 1, to linear light and back. Both ends are exact. */
float lightness_decode(float lightness);
float lightness_encode(float linear);

/* Rec. 709 luminance: what a single-colour LED shows. A grey keeps its value exactly. */
uint16_t rgb16_luminance(struct rgb16 pixel);

/* Reads "#rgb", "#rrggbb", "#rrrrggggbbbb" or a CSS colour name, in any letter case. */
bool color_parse(const char *text, struct rgb *color);

enum { COLOR_TEXT_SIZE = sizeof "#rrrrggggbbbb" };

/* Writes "#rrggbb" where 8 bits hold the colour, and "#rrrrggggbbbb" where they do not. */
void color_format(char out[COLOR_TEXT_SIZE], struct rgb color);
