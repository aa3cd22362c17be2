/*
 * Usage: contact_sheet FILE.png [EFFECT [PARAMS]]...
 * Draws effects (all, if none is named) at several moments on a bar, a ring and two matrices, the last
 * moment in mono. PARAMS is a JSON object.
 */
#include <math.h>
#include <png.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "effects/support/image.h"
#include "effects/support/typeset.h"
#include "tests/support/effect_rig.h"
#include "tests/support/image_files.h"

enum { PITCH = 5, MOMENTS = 4, LABEL = 22, CELL_WIDTH = 41 * PITCH, CELL_HEIGHT = 12 * PITCH + LABEL };
enum { STRIP_WIDTH = MOMENTS * CELL_WIDTH + 2 * PITCH, ENTRIES_MAX = 64 };

struct sheet {
    png_image image;
    png_color *pixels;
};

static void draw_square(struct sheet *sheet, int left, int top, int size, png_color color)
{
    for (int y = top; y < top + size; y++) {
        for (int x = left; x < left + size; x++)
            sheet->pixels[y * sheet->image.width + x] = color;
    }
}

static void draw_label(struct sheet *sheet, int left, int top, int size, const char *text)
{
    uint8_t columns[32 * TYPESET_COLUMNS_PER_BYTE];
    int count = typeset(&font_large, text, 0, sizeof columns, columns);
    for (int x = 0; x < count; x++) {
        for (int y = 0; y < font_large.rows; y++) {
            if (columns[x] >> y & 1)
                draw_square(sheet, left + x * size, top + y * size, size, (png_color){200, 200, 200});
        }
    }
}

/* 32 levels are enough to look at, and keep the file small. An unlit LED is just visible. */
static png_byte to_byte(float linear)
{
    return MAX(lroundf(srgb_encode(linear) * 31) * 255 / 31, 16);
}

static void draw_moment(struct sheet *sheet, struct rig *rig, int left, int top, double time_s, bool mono)
{
    static const struct {
        enum shape_kind kind;
        int width, height, left, top;
    } places[] = {{SHAPE_LINE, 6, 1, 0, 0},
                  {SHAPE_RING, 12, 1, 0, 4},
                  {SHAPE_PLANE, 6, 6, 8, 3},
                  {SHAPE_PLANE, 24, 11, 15, 0}};
    for (size_t p = 0; p < ARRAY_SIZE(places); p++) {
        rig_set_shape(rig, places[p].kind, places[p].width, places[p].height);
        rig->shape.mono = mono;
        float pitch = places[p].kind == SHAPE_RING ? 1.4F * PITCH : PITCH;
        const struct rgba *pixels = rig_render(rig, time_s);
        for (size_t i = 0; i < rig->shape.count; i++) {
            struct rgba pixel = pixels[i];
            if (mono)
                pixel.r = pixel.g = pixel.b = 0.2126F * pixel.r + 0.7152F * pixel.g + 0.0722F * pixel.b;
            draw_square(sheet, left + places[p].left * PITCH + lroundf(rig->points[i].x * pitch),
                        top + places[p].top * PITCH + lroundf(rig->points[i].y * pitch), PITCH - 1,
                        (png_color){to_byte(pixel.r), to_byte(pixel.g), to_byte(pixel.b)});
        }
    }
}

static void draw_strip(struct sheet *sheet, struct rig *rig, int left, int top)
{
    static const double moments_s[MOMENTS] = {0.3, 1.1, 2.1, 3.4};
    double start_s = strcmp(rig->effect->name, "clock") == 0 ? 10 * 3600 + 9 * 60 + 30 : 0;
    draw_label(sheet, left, top + 3, 2, rig->effect->name);
    for (int i = 0; i < MOMENTS; i++) {
        char label[32];
        bool mono = i == MOMENTS - 1;
        snprintf(label, sizeof label, "%g s%s", moments_s[i], mono ? ", mono" : "");
        draw_label(sheet, left + i * CELL_WIDTH + 29 * PITCH, top + 11, 1, label);
        draw_moment(sheet, rig, left + i * CELL_WIDTH, top + LABEL,
                    start_s + moments_s[i] * effect_speed(rig->effect, rig->params), mono);
    }
}

static struct image *sample_image(void)
{
    const struct gif_frame frames[] = {
        {0, 0, 6, 6, ".gggg.gwggwgggggggg.gg.ggg..gg.gggg.", .delay_cs = 100, .disposal = 2},
        {0, 0, 6, 6, ".rrrr.rwrrwrrrrrrrrr..rrr.rr.r.rrrr.", .delay_cs = 100, .disposal = 2},
    };
    struct image_file file = make_gif(6, 6, frames, ARRAY_SIZE(frames));
    struct image *image;
    struct error error;
    image_decode(&image, file.data, file.size, 24, 11, &error);
    free(file.data);
    return image;
}

int main(int argc, char **argv)
{
    const char *names[ENTRIES_MAX];
    const char *params[ENTRIES_MAX];
    int count = 0;
    for (int i = 2; i < argc && count < ENTRIES_MAX; i++, count++) {
        names[count] = argv[i];
        params[count] = i + 1 < argc && argv[i + 1][0] == '{' ? argv[++i] : "{}";
    }
    for (; argc == 2 && count < ENTRIES_MAX && effect_list[count]; count++) {
        names[count] = effect_list[count]->name;
        params[count] = "{}";
    }
    if (count == 0) {
        fputs("Usage: contact_sheet FILE.png [EFFECT [PARAMS]]...\n", stderr);
        return 2;
    }
    struct sheet sheet = {.image = {.version = PNG_IMAGE_VERSION, .format = PNG_FORMAT_RGB}};
    sheet.image.width = STRIP_WIDTH;
    sheet.image.height = count * CELL_HEIGHT;
    sheet.pixels = calloc(sheet.image.height, STRIP_WIDTH * sizeof *sheet.pixels);
    if (!sheet.pixels)
        return 1;
    struct image *image = sample_image();
    struct rig rig = {.seed = 1};
    for (int i = 0; i < count; i++) {
        rig_set_effect(&rig, names[i], params[i]);
        rig_set_image(&rig, image);
        draw_strip(&sheet, &rig, 2 * PITCH, i * CELL_HEIGHT);
    }
    bool written = png_image_write_to_file(&sheet.image, argv[1], 0, sheet.pixels, 0, NULL);
    if (!written)
        fprintf(stderr, "%s: %s\n", argv[1], sheet.image.message);
    image_destroy(image);
    free(sheet.pixels);
    return !written;
}
