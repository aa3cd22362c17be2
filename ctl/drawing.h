/* Draws the LEDs where they stand on the board, in characters that each hold two square dots. */
#pragma once

#include <stdio.h>

#include "protocol/json.h"

enum { DRAWING_BOARD = -1 };

struct drawing {
    /* In dots. The height is even. */
    int width, height;
    /* Row by row, the canvas pixel that each dot shows, or DRAWING_BOARD. */
    int *pixels;
};

/* Lays out the result of info.get, as large as looks well within so many characters. */
int drawing_init(struct drawing *drawing, const cJSON *info, int columns, int rows, struct error *error);
void drawing_finish(struct drawing *drawing);

/* `frame` is the canvas in rgb8. */
void drawing_print(const struct drawing *drawing, const uint8_t *frame, FILE *out);
