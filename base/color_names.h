#pragma once

#include <stdbool.h>
#include <stdint.h>

/* Looks up one of the named colours of CSS Color 4, in any letter case, as sRGB 0xRRGGBB. */
bool color_name_find(const char *name, uint32_t *srgb);
