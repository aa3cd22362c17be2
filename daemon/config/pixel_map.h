/* The `map` setting: a list of LEDs by line and sinks, a WLED ledmap or a Pixelblaze map, inline or in a
 * file. */
#pragma once

#include "config/layout.h"
#include "protocol/json.h"

/* A relative path starts from `origin`, which may be NULL. */
int pixel_map_read(struct layout *layout, const cJSON *json, const struct numbering *numbering,
                   const char *origin, struct error *error);
