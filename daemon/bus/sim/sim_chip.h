/*
 * One simulated LP586x: its registers, its states and the rules of the data sheet. It shares no constant with
 * the driver, so that each checks the other. The caller keeps the time, and holds the simulator's lock.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { SIM_REGISTERS = 0x400, SIM_DOTS = 198, SIM_PWM = 0x200 };

enum sim_led { SIM_LED_GOOD, SIM_LED_OPEN, SIM_LED_SHORT };

struct sim_model {
    int lines;
    /* For each Maximum_Current code; 0 where the code is not allowed. */
    const double *current_ma;
};

struct sim_chip {
    struct sim_model model;
    uint8_t registers[SIM_REGISTERS];
    /* The PWM data on display. */
    uint8_t latched[2 * SIM_DOTS];
    /* The Dev_config3 in force, which in modes 2 and 3 follows the register only when Chip_EN rises. */
    uint8_t analog;
    int64_t ready_ns;
    uint8_t leds[SIM_DOTS];
    bool writing_pwm;
    /* It was reset behind the driver's back, so traffic that it ignores is nobody's mistake. */
    bool surprised;
    unsigned breaches;
    const char *last_breach;
};

void sim_chip_reset(struct sim_chip *chip, int64_t ready_ns);
void sim_chip_breach(struct sim_chip *chip, const char *rule);

/* The start of a transaction, and its end. */
void sim_chip_begin(struct sim_chip *chip, unsigned reg, size_t size, bool is_write, bool vsync_high,
                    int64_t now_ns);
void sim_chip_write(struct sim_chip *chip, unsigned reg, const uint8_t *bytes, size_t size, int64_t now_ns);
void sim_chip_read(struct sim_chip *chip, unsigned reg, uint8_t *bytes, size_t size);

void sim_chip_vsync(struct sim_chip *chip);

/* The mean current of all its LEDs. */
double sim_chip_current_ma(const struct sim_chip *chip);
