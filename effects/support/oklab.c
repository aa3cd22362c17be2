#include "effects/support/oklab.h"

#include "effects/support/maths.h"

/* OKLab is a linear map of the cube roots of three cone responses, so to mix those roots is to mix in it. */
static const double to_cones[3][3] = {
    {0.4122214708, 0.5363325363, 0.0514459929},
    {0.2119034982, 0.6806995451, 0.1073969566},
    {0.0883024619, 0.2817188376, 0.6299787005},
};
static const double from_cones[3][3] = {
    {4.0767416621, -3.3077115913, 0.2309699292},
    {-1.2684380046, 2.6097574011, -0.3413193965},
    {-0.0041960863, -0.7034186147, 1.7076147010},
};

static double cone_root(const double weights[3], struct rgb color)
{
    return cbrt(weights[0] * color.r + weights[1] * color.g + weights[2] * color.b);
}

static float channel(const double weights[3], const double cones[3])
{
    return unit((float)(weights[0] * cones[0] + weights[1] * cones[1] + weights[2] * cones[2]));
}

struct rgb oklab_mix(struct rgb from, struct rgb to, float amount)
{
    if (amount <= 0 || (from.r == to.r && from.g == to.g && from.b == to.b))
        return from;
    if (amount >= 1)
        return to;
    double cones[3];
    for (int i = 0; i < 3; i++) {
        double root = cone_root(to_cones[i], from) * (1 - amount) + cone_root(to_cones[i], to) * amount;
        cones[i] = root * root * root;
    }
    return (struct rgb){channel(from_cones[0], cones), channel(from_cones[1], cones),
                        channel(from_cones[2], cones)};
}
