/* Chips in JSON. */
#pragma once

#include "api/scene_methods.h"
#include "chip/chip.h"

/* [{line, sink, kind, pixel, color}] */
cJSON *chip_describe_faults(const struct chip *chip);

#define FAULTS_SCHEMA                                                                           \
    SCHEMA_LIST(SCHEMA_OBJECT("'chip':" SCHEMA_TEXT ",'line':" SCHEMA_INT ",'sink':" SCHEMA_INT \
                              ",'kind':{'enum':['open','short']},'pixel':" SCHEMA_INT           \
                              ",'color':" SCHEMA_TEXT))

/* {name, state, reason, resets, errors, current_ma, testing, faults} */
cJSON *chip_describe_health(const struct chip *chip);

/* What the configuration fixes: {name, model, bus, device, address, hz, mode, bits, ...}. */
cJSON *chip_describe_part(const struct chip *chip);

/* Adds `chip`, `line` and `sinks` to the objects of the chip's pixels, given by their index on the canvas. */
void chip_describe_wiring(const struct chip *chip, cJSON *const *pixels);

/* Fills `object` with an image of registers: field by field, dot by dot, and as bytes. */
void chip_describe_registers(cJSON *object, const struct chip_settings *settings, const uint8_t *registers);

/* The index of the chip with this name. With an empty name, that of the only chip. Or a negative errno. */
struct board;
int chip_find(const struct board *board, const char *name, struct error *error);
