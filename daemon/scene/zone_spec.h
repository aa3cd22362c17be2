/* Reads a zone that is written out: a list of pixels, a ring, a rectangle or a chip. */
#pragma once

#include "scene/zone.h"

/* The zone's `spec` is left for the caller to set. */
int zone_spec_read(const struct canvas *canvas, const cJSON *json, struct zone **zone, struct error *error);

/* NULL without memory. */
struct zone *zone_create_chip(const struct canvas *canvas, const struct canvas_part *part);
