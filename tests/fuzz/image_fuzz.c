/* An uploaded PNG or GIF, decoded and then sampled. */
#include <math.h>

#include "effects/support/image.h"
#include "tests/fuzz/support/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const struct image_area areas[] = {{0, 0, 1, 1}, {-0.5F, 0.3F, 0.4F, 1.5F}, {0.99F, 0.99F, 1, 1}};
    struct image *image;
    struct error error = {0};
    if (!succeeded(image_decode(&image, data, size, 18, 11, &error), &error))
        return 0;
    for (size_t i = 0; i < ARRAY_SIZE(areas); i++) {
        uint32_t frame = image_frame_at(image, 0.37 * (double)(i * i), i % 2);
        require(frame < image_info(image).frames);
        struct rgba light = image_sample(image, frame, areas[i]);
        require(isfinite(light.r + light.g + light.b + light.a));
    }
    image_destroy(image);
    return 0;
}
