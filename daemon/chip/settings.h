/* What the configuration says of one chip, checked. */
#pragma once

#include "base/limits.h"
#include "bus/port.h"
#include "chip/model.h"
#include "chip/wiring.h"

/* What can change while the chip runs. Choices hold the value of their register field. */
struct tuning {
    double current_ma;
    /* For red, green and blue LEDs, up to current_ma. 0 follows it. */
    double color_ma[3];
    double global_pwm_percent;
    double group_pwm_percent[DOT_GROUPS];
    int lines;
    int pwm_frequency, blanking, scale;
    bool phase_shift, cs_on_shift;
    int down_deghost;
    /* 0 is off; otherwise the field's value plus 1. */
    int up_deghost;
    int compensation[SINK_SETS];
    bool lod_removal, lsd_removal;
    bool dither;
    float dot_percent[MAX_DOTS];
    uint8_t dot_group[MAX_DOTS];
    bool dot_off[MAX_DOTS];
};

struct chip_settings {
    char name[NAME_SIZE];
    const struct model *model;
    struct port_settings port;
    /* Chips with the same number share wires. */
    size_t bus;
    /* The data refresh mode: 1, 2 or 3. */
    int mode;
    bool full_uploads, readback;
    struct wiring wiring;
    double max_current_ma;
    struct tuning tuning;
};

/* Fills an image of the registers below the PWM data. No dot gets more current than the tuning asks. */
void tuning_encode(const struct tuning *tuning, const struct chip_settings *settings, uint8_t *registers);

/* A dot's peak current by an image of the registers. */
double dot_peak_ma(const uint8_t *registers, const struct model *model, size_t dot);

/* A dot's mean current at full PWM, with every factor counted. */
double dot_mean_ma(const uint8_t *registers, const struct model *model, size_t dot);
