/* The register map that every LP586x shares, under the data sheet's names. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    SINKS = 18,
    MAX_LINES = 11,
    /* A dot is one LED: SINKS * line + sink. */
    MAX_DOTS = SINKS * MAX_LINES,
    /* Sinks fall in fixed sets by sink % 3, each with its own current and compensation. */
    SINK_SETS = 3,
    DOT_GROUPS = 3,
    /* Lines start on a byte, in Dot_grp_sel and in the registers with a bit for each dot. */
    GROUP_BYTES_A_LINE = 5,
    FLAG_BYTES_A_LINE = 3,
    CC_MAX = 127,
};

enum {
    REG_CHIP_EN = 0x000,
    REG_DEV_INITIAL = 0x001,
    REG_DEV_CONFIG1 = 0x002,
    REG_DEV_CONFIG2 = 0x003,
    REG_DEV_CONFIG3 = 0x004,
    REG_GLOBAL_BRI = 0x005,
    REG_GROUP_BRI = 0x006,
    REG_CURRENT_SET = 0x009,
    REG_DOT_GRP_SEL = 0x00C,
    REG_DOT_ONOFF = 0x043,
    REG_FAULT_STATE = 0x064,
    REG_DOT_LOD = 0x065,
    REG_DOT_LSD = 0x086,
    REG_LOD_CLEAR = 0x0A7,
    REG_LSD_CLEAR = 0x0A8,
    REG_RESET = 0x0A9,
    REG_DC = 0x100,
    REG_PWM = 0x200,
    /* The size of an image of all registers, indexed by address. */
    REG_END = REG_PWM + 2 * MAX_DOTS,
};

enum {
    RESET_KEY = 0xFF,
    CLEAR_KEY = 0x0F,
    RESET_WAIT_US = 500,
    ENABLE_WAIT_US = 100,
    VSYNC_HIGH_US = 200,
    /* Opens and shorts are looked for only at this PWM value or above. */
    DETECTION_PWM_8 = 25,
    DETECTION_PWM_16 = 6400,
};

#define SHORT_DETECTION_MA 0.5

enum field {
    FIELD_CHIP_EN,
    FIELD_MAX_LINE_NUM,
    FIELD_DATA_REF_MODE,
    FIELD_PWM_FRE,
    FIELD_SW_BLK,
    FIELD_PWM_SCALE_MODE,
    FIELD_PWM_PHASE_SHIFT,
    FIELD_CS_ON_SHIFT,
    FIELD_COMP_GROUP1,
    FIELD_COMP_GROUP2,
    FIELD_COMP_GROUP3,
    FIELD_LOD_REMOVAL,
    FIELD_LSD_REMOVAL,
    FIELD_DOWN_DEGHOST,
    FIELD_UP_DEGHOST,
    FIELD_MAXIMUM_CURRENT,
    FIELD_UP_DEGHOST_ENABLE,
    FIELD_GLOBAL_LOD,
    FIELD_GLOBAL_LSD,
    FIELD_COUNT,
};

struct field_place {
    const char *name;
    uint8_t reg, shift, bits;
};

extern const struct field_place field_places[FIELD_COUNT];

unsigned field_get(const uint8_t *registers, enum field field);
void field_set(uint8_t *registers, enum field field, unsigned value);

/* `flags` is where Dot_onoff, Dot_lod or Dot_lsd starts. */
bool dot_flag_get(const uint8_t *flags, size_t dot);
void dot_flag_set(uint8_t *flags, size_t dot);

/* From 1 to 3, or 0 for none. */
unsigned dot_group_get(const uint8_t *registers, size_t dot);
void dot_group_set(uint8_t *registers, size_t dot, unsigned group);

/* 1, 2 or 3. */
int registers_mode(const uint8_t *registers);

/* A dot's PWM register on a scale to 65535, in any mode. */
uint16_t dot_level(const uint8_t *registers, size_t dot);

/* What on/off, the group's PWM and the global PWM leave of a dot's duty, from 0 to 1. */
double dot_dimming(const uint8_t *registers, size_t dot);

/* Whether a register below the PWM data is sure to hold something else after a reset. */
bool register_shows_reset(unsigned reg, uint8_t value);
