/* One entry of `chips`. */
#pragma once

#include "base/param.h"
#include "chip/settings.h"
#include "config/layout.h"
#include "protocol/json.h"

/* Keys that a chip may have, and that at the top of the file stand for every chip. */
struct chip_defaults {
    int spi_hz, i2c_hz;
    int bits, upload;
    bool readback;
};

/* For PARAM_INCLUDE. */
extern const struct param chip_default_params[];

struct chip_context {
    const cJSON *root;
    struct chip_defaults defaults;
    /* The top-level `lines`, or 0. */
    int lines;
    bool has_vsync;
    const char *origin;
};

/* Where a chip is to go. */
struct placement {
    struct layout layout;
    bool has_position, has_origin;
    int x, y;
    float origin[2];
};

/* Fills all of `settings` but its bus number and its wiring, which depend on the other chips. */
int chip_read(struct chip_settings *settings, struct placement *placement, const cJSON *json,
              const struct chip_context *context, struct error *error);

/* Refuses a chip that shares its name or its address with an earlier one, and numbers its bus. */
int chip_join(struct chip_settings *chips, size_t index, size_t *bus_count, const cJSON *json,
              struct error *error);
