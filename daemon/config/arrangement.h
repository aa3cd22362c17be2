/* Puts the chips' layouts together as one canvas. */
#pragma once

#include "config/chip_json.h"
#include "scene/canvas.h"

/*
 * Fills the canvas, which canvas_finish() frees even after a failure, and each chip's wiring.
 * `root` is the configuration, for its `canvas` key and the places of errors.
 */
int arrange_chips(struct canvas *canvas, struct chip_settings *chips, struct placement *placements,
                  size_t count, const cJSON *root, struct error *error);

void canvas_finish(struct canvas *canvas);

bool canvas_equals(const struct canvas *a, const struct canvas *b);
