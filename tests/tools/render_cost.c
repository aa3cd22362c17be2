/* Prints what each effect costs with its defaults on 24x11 pixels: its name, and nanoseconds of CPU a pixel.
 */
#include <png.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/clock.h"
#include "effects/support/image.h"
#include "tests/support/effect_rig.h"
#include "tests/support/image_files.h"

enum { WIDTH = 24, HEIGHT = 11, FRAMES = 2400, IMAGE_SIDE = 64 };

static struct image *make_image(void)
{
    static uint8_t rows[IMAGE_SIDE * IMAGE_SIDE * 3];
    for (size_t i = 0; i < sizeof rows; i++)
        rows[i] = (uint8_t)(i * 7);
    struct image_file file =
        make_png((struct png_spec){IMAGE_SIDE, IMAGE_SIDE, PNG_COLOR_TYPE_RGB, 8, .rows = rows});
    struct image *image = NULL;
    struct error error;
    if (image_decode(&image, file.data, file.size, WIDTH, HEIGHT, &error) < 0)
        abort();
    free(file.data);
    return image;
}

int main(void)
{
    static struct rig rig;
    struct image *image = make_image();
    for (const struct effect *const *effect = effect_list; *effect; effect++) {
        const char *name = (*effect)->name;
        rig_start(&rig, SHAPE_PLANE, WIDTH, HEIGHT, name,
                  strcmp(name, "image") == 0 ? "{'image':'a'}" : "{}");
        rig_set_image(&rig, image);
        int64_t start_ns = clock_thread_ns();
        for (int frame = 0; frame < FRAMES; frame++)
            rig_render(&rig, frame / 120.0);
        printf("%s %.2f\n", name, (double)(clock_thread_ns() - start_ns) / FRAMES / (WIDTH * HEIGHT));
    }
    image_destroy(image);
    return 0;
}
