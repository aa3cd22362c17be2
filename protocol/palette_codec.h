#pragma once

#include "protocol/json.h"

/* For a picker: [{name, colors}], where the colours are evenly spaced "#rrggbb" samples. NULL without memory.
 */
cJSON *palettes_describe(void);
