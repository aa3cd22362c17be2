#include "effects/support/define.h"

struct settings {
    float kelvin, brightness;
};

static const struct param table[] = {
    {SETTING_NUMBER(kelvin, 1000, 15000, 2700), .unit = "K", .help = "Lower is warmer"},
    {SETTING_NUMBER(brightness, 0, 1, 1), .help = "The lightness"},
    {0},
};

/* Krystek's fit to the black-body locus in CIE 1960 (u, v), then sRGB with its largest channel full. */
static struct rgb black_body(double t)
{
    double u = (0.860117757 + 1.54118254e-4 * t + 1.28641212e-7 * t * t) /
               (1 + 8.42420235e-4 * t + 7.08145163e-7 * t * t);
    double v = (0.317398726 + 4.22806245e-5 * t + 4.20481691e-8 * t * t) /
               (1 - 2.89741816e-5 * t + 1.61456053e-7 * t * t);
    double x = 1.5 * u / v;
    double z = (4 - u - 10 * v) / (2 * v);
    double r = 3.2406 * x - 1.5372 - 0.4986 * z;
    double g = -0.9689 * x + 1.8758 + 0.0415 * z;
    double b = fmax(0.0557 * x - 0.2040 + 1.0570 * z, 0);
    double most = fmax(r, fmax(g, b));
    return (struct rgb){(float)(r / most), (float)(g / most), (float)(b / most)};
}

static void render(const struct effect_frame *frame, struct rgba *pixels)
{
    const struct settings *settings = frame->params;
    const struct shape *shape = frame->shape;
    struct rgb color = shape->mono ? RGB_WHITE : black_body(settings->kelvin);
    fill(shape, pixels, opaque(rgb_scale(color, light(settings->brightness))));
}

const struct effect white_effect = {
    .name = "white",
    .description = "White light of a colour temperature",
    .group = "ambient",
    EFFECT_PARTS,
    .is_still = effect_always_still,
};
