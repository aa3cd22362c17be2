#include "ctl/drawing.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/limits.h"
#include "ctl/print.h"

/* In dots. From GAPPED_PITCH on there is room for the board to show between LEDs. */
enum { LARGEST_PITCH = 6, GAPPED_PITCH = 3 };

struct extent {
    double left, top, right, bottom;
};

static struct extent extent_of(const cJSON *leds)
{
    struct extent extent = {INFINITY, INFINITY, -INFINITY, -INFINITY};
    const cJSON *led;
    cJSON_ArrayForEach(led, leds) {
        double x = number_at(led, "x"), y = number_at(led, "y");
        extent = (struct extent){fmin(extent.left, x), fmin(extent.top, y), fmax(extent.right, x),
                                 fmax(extent.bottom, y)};
    }
    return isfinite(extent.right - extent.left + extent.bottom - extent.top) ? extent : (struct extent){0};
}

static void place(struct drawing *drawing, int pixel, int left, int top, int size)
{
    for (int y = top; y < MIN(top + size, drawing->height); y++) {
        for (int x = left; x < MIN(left + size, drawing->width); x++)
            drawing->pixels[y * drawing->width + x] = pixel;
    }
}

int drawing_init(struct drawing *drawing, const cJSON *info, int columns, int rows, struct error *error)
{
    const cJSON *led, *leds = value_at(info, "pixels");
    struct extent extent = extent_of(leds);
    double across = extent.right - extent.left + 1, down = extent.bottom - extent.top + 1;
    double pitch = floor(fmin(fmin((columns - 1) / across, (2 * rows - 1) / down), LARGEST_PITCH));
    int gap = pitch >= GAPPED_PITCH;
    if (!gap) {
        /* A canvas larger than the terminal has a pitch below 1, and its LEDs share dots. */
        pitch = fmin(fmin(columns / across, 2 * rows / down), GAPPED_PITCH - 1);
        pitch = pitch < 1 ? pitch : floor(pitch);
    }
    *drawing = (struct drawing){.width = (int)fmin(ceil(across * pitch) + gap, columns),
                                .height = 2 * (int)fmin(ceil((down * pitch + gap) / 2), rows)};
    size_t count = (size_t)drawing->width * drawing->height;
    drawing->pixels = malloc(count * sizeof *drawing->pixels);
    if (!drawing->pixels)
        return error_no_memory(error);
    for (size_t i = 0; i < count; i++)
        drawing->pixels[i] = DRAWING_BOARD;
    double pixel_count = fmin(number_at(info, "width") * number_at(info, "height"), LIMIT_CANVAS_PIXELS);
    cJSON_ArrayForEach(led, leds) {
        double pixel = number_at(led, "index"), x = (number_at(led, "x") - extent.left) * pitch,
               y = (number_at(led, "y") - extent.top) * pitch;
        if (pixel >= 0 && pixel + 1 <= pixel_count && x >= 0 && y >= 0 && x < columns && y < 2 * rows)
            place(drawing, (int)pixel, (int)lround(x) + gap, (int)lround(y) + gap, MAX((int)pitch - gap, 1));
    }
    return 0;
}

void drawing_finish(struct drawing *drawing)
{
    free(drawing->pixels);
    *drawing = (struct drawing){0};
}

/* Sets the foreground (38) or the background (48), unless `*present` is that colour already. */
static void choose_color(FILE *out, int plane, const uint8_t *frame, int pixel, const uint8_t **present)
{
    /* Grey, so that an LED that is off can be seen on it. */
    static const uint8_t board[3] = {40, 40, 40};
    const uint8_t *color = pixel == DRAWING_BOARD ? board : frame + 3 * pixel;
    if (!*present || memcmp(*present, color, 3) != 0)
        fprintf(out, "\033[%d;2;%d;%d;%dm", plane, color[0], color[1], color[2]);
    *present = color;
}

void drawing_print(const struct drawing *drawing, const uint8_t *frame, FILE *out)
{
    for (int y = 0; y < drawing->height; y += 2) {
        const int *upper = drawing->pixels + y * drawing->width, *lower = upper + drawing->width;
        const uint8_t *foreground = NULL, *background = NULL;
        for (int x = 0; x < drawing->width; x++) {
            choose_color(out, 48, frame, lower[x], &background);
            if (upper[x] != lower[x])
                choose_color(out, 38, frame, upper[x], &foreground);
            fputs(upper[x] == lower[x] ? " " : "▀", out);
        }
        fputs("\033[0m\n", out);
    }
}
