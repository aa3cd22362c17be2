#include "bus/sim/sim_chip.h"

#include <string.h>

#include "base/clock.h"
#include "base/macros.h"

enum {
    CHIP_EN = 0x000,
    DEV_INITIAL = 0x001,
    DEV_CONFIG3 = 0x004,
    GLOBAL_BRI = 0x005,
    CURRENT_SET = 0x009,
    DOT_GRP_SEL = 0x00C,
    DOT_ONOFF = 0x043,
    FAULT_STATE = 0x064,
    DOT_LOD = 0x065,
    DOT_LSD = 0x086,
    LOD_CLEAR = 0x0A7,
    LSD_CLEAR = 0x0A8,
    RESET = 0x0A9,
    DC = 0x100,
};

static int mode(const struct sim_chip *chip)
{
    return MIN(chip->registers[DEV_INITIAL] >> 1 & 3, 2) + 1;
}

static int scanned_lines(const struct sim_chip *chip)
{
    return CLAMP(chip->registers[DEV_INITIAL] >> 3 & 15, 1, 11);
}

static int lit_dots(const struct sim_chip *chip)
{
    return chip->registers[CHIP_EN] ? 18 * MIN(scanned_lines(chip), chip->model.lines) : 0;
}

/* From 0 to 1, before the group's and the global PWM. A dot that is switched off has none. */
static double own_duty(const struct sim_chip *chip, int dot)
{
    if (!(chip->registers[DOT_ONOFF + dot / 18 * 3 + dot % 18 / 8] >> dot % 18 % 8 & 1))
        return 0;
    if (mode(chip) < 3)
        return chip->latched[dot] / 255.0;
    return (chip->latched[2 * dot] | chip->latched[2 * dot + 1] << 8) / 65535.0;
}

static double peak_ma(const struct sim_chip *chip, int dot)
{
    return chip->model.current_ma[chip->analog >> 1 & 7] * (chip->registers[CURRENT_SET + dot % 3] & 127) /
           127 * chip->registers[DC + dot] / 255;
}

double sim_chip_current_ma(const struct sim_chip *chip)
{
    const uint8_t *registers = chip->registers;
    double sum_ma = 0;
    for (int dot = 0; dot < lit_dots(chip); dot++) {
        int group = registers[DOT_GRP_SEL + dot / 18 * 5 + dot % 18 / 4] >> 2 * (dot % 18 % 4) & 3;
        sum_ma +=
            peak_ma(chip, dot) * own_duty(chip, dot) * (group ? registers[GLOBAL_BRI + group] / 255.0 : 1);
    }
    return sum_ma * registers[GLOBAL_BRI] / 255 / scanned_lines(chip);
}

static void detect_faults(struct sim_chip *chip)
{
    double threshold = mode(chip) < 3 ? 25 / 255.0 : 6400 / 65535.0;
    for (int dot = 0; dot < lit_dots(chip); dot++) {
        bool is_open = chip->leds[dot] == SIM_LED_OPEN;
        if (chip->leds[dot] == SIM_LED_GOOD || own_duty(chip, dot) < threshold ||
            (!is_open && peak_ma(chip, dot) <= 0.5))
            continue;
        chip->registers[(is_open ? DOT_LOD : DOT_LSD) + dot / 18 * 3 + dot % 18 / 8] |= 1 << dot % 18 % 8;
        chip->registers[FAULT_STATE] |= is_open ? 2 : 1;
    }
}

static void latch(struct sim_chip *chip)
{
    memcpy(chip->latched, chip->registers + SIM_PWM, sizeof chip->latched);
    detect_faults(chip);
}

void sim_chip_reset(struct sim_chip *chip, int64_t ready_ns)
{
    static const uint8_t first[] = {0, 0x5E, 0, 0, 0x47, 0xFF, 0xFF, 0xFF, 0xFF, 0x40, 0x40, 0x40};
    memset(chip->registers, 0, sizeof chip->registers);
    memset(chip->latched, 0, sizeof chip->latched);
    memcpy(chip->registers, first, sizeof first);
    for (int i = 0; i < 33; i++)
        chip->registers[DOT_ONOFF + i] = i % 3 < 2 ? 0xFF : 0x03;
    memset(chip->registers + DC, 0x80, SIM_DOTS);
    chip->analog = first[DEV_CONFIG3];
    chip->ready_ns = ready_ns;
}

void sim_chip_breach(struct sim_chip *chip, const char *rule)
{
    if (chip->surprised)
        return;
    chip->breaches++;
    chip->last_breach = rule;
}

static bool is_writable(const struct sim_chip *chip, unsigned reg)
{
    unsigned lines = (unsigned)chip->model.lines;
    return reg < DOT_GRP_SEL + 5 * lines || reg - DOT_ONOFF < 3 * lines || reg - LOD_CLEAR < 3 ||
           reg - DC < 18 * lines || reg - SIM_PWM < (mode(chip) == 3 ? 36 : 18) * lines;
}

void sim_chip_begin(struct sim_chip *chip, unsigned reg, size_t size, bool is_write, bool vsync_high,
                    int64_t now_ns)
{
    if (size == 0)
        return;
    if (now_ns < chip->ready_ns)
        sim_chip_breach(chip, "a transaction before the chip was ready");
    if (!chip->registers[CHIP_EN] && !(size == 1 && (reg == CHIP_EN || (reg == RESET && is_write))))
        sim_chip_breach(chip, "a register other than Chip_en was used in standby");
    chip->writing_pwm = is_write && reg >= SIM_PWM && mode(chip) > 1;
    if (chip->writing_pwm && vsync_high)
        sim_chip_breach(chip, "a PWM register was written while VSYNC was high");
}

static void set_analog(struct sim_chip *chip, uint8_t value)
{
    if (chip->model.current_ma[value >> 1 & 7] == 0)
        sim_chip_breach(chip, "a Maximum_Current code that the model does not allow");
    if (mode(chip) == 1)
        chip->analog = value;
    else if (value != chip->registers[DEV_CONFIG3] && sim_chip_current_ma(chip) > 0)
        sim_chip_breach(chip, "Dev_config3 was changed while LEDs were lit");
    chip->registers[DEV_CONFIG3] = value;
}

static void store(struct sim_chip *chip, unsigned reg, uint8_t value, int64_t now_ns)
{
    if (reg == RESET) {
        if (value == 0xFF) {
            sim_chip_reset(chip, now_ns + 500 * NS_PER_US);
            chip->surprised = false;
        }
    } else if (reg == CHIP_EN) {
        if (value & 1 && !chip->registers[CHIP_EN]) {
            chip->ready_ns = now_ns + 100 * NS_PER_US;
            chip->analog = chip->registers[DEV_CONFIG3];
        }
        chip->registers[CHIP_EN] = value & 1;
    } else if (!chip->registers[CHIP_EN]) {
        return;
    } else if (!is_writable(chip, reg)) {
        sim_chip_breach(chip, "a write to a register that is read-only, or that the model does not have");
    } else if (reg == LOD_CLEAR || reg == LSD_CLEAR) {
        if ((value & 0x0F) == 0x0F) {
            memset(chip->registers + (reg == LOD_CLEAR ? DOT_LOD : DOT_LSD), 0, 33);
            chip->registers[FAULT_STATE] &= reg == LOD_CLEAR ? 1 : 2;
        }
    } else if (reg == DEV_CONFIG3) {
        set_analog(chip, value);
    } else {
        chip->registers[reg] = value;
    }
}

void sim_chip_write(struct sim_chip *chip, unsigned reg, const uint8_t *bytes, size_t size, int64_t now_ns)
{
    chip->writing_pwm = false;
    for (size_t i = 0; i < size; i++)
        store(chip, (reg + i) % SIM_REGISTERS, bytes[i], now_ns);
    if (mode(chip) == 1)
        latch(chip);
}

/* What standby gives for other registers is not documented: zero is the least helpful answer. */
void sim_chip_read(struct sim_chip *chip, unsigned reg, uint8_t *bytes, size_t size)
{
    detect_faults(chip);
    for (size_t i = 0; i < size; i++)
        bytes[i] = chip->registers[CHIP_EN] ? chip->registers[(reg + i) % SIM_REGISTERS] : 0;
}

void sim_chip_vsync(struct sim_chip *chip)
{
    if (!chip->registers[CHIP_EN] || mode(chip) == 1)
        return;
    if (chip->writing_pwm)
        sim_chip_breach(chip, "VSYNC rose while PWM registers were being written");
    latch(chip);
}
