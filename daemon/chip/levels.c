#include "chip/levels.h"

#include <math.h>
#include <string.h>

enum { STEP_8 = 257, DITHER_PHASES = 16 };

void levels_take(struct levels *levels, const struct chip *chip, const struct rgb16 *frame)
{
    size_t dots = chip_dots(chip);
    wiring_pick(&chip->settings.wiring, frame, dots, levels->asked);
    /* The chip's exponential scale stands in for the sRGB curve, so light is not corrected twice. */
    for (size_t dot = 0; dot < dots && field_get(chip->held, FIELD_PWM_SCALE_MODE); dot++)
        levels->asked[dot] = (uint16_t)lrintf(UINT16_MAX * srgb_encode(levels->asked[dot] / 65535.0F));
    const uint8_t *pwm = chip->held + REG_PWM;
    bool wide = chip_dot_size(chip) == 2;
    for (size_t dot = 0; dot < dots; dot++)
        levels->before[dot] = wide ? pwm[2 * dot] | pwm[2 * dot + 1] << 8 : pwm[dot] * STEP_8;
}

void levels_round(struct levels *levels, const struct chip *chip, uint64_t frame_number)
{
    /* Bit-reversed, so that any fraction's bright frames are as evenly spread as can be. */
    static const uint8_t order[DITHER_PHASES] = {0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15};
    size_t dots = chip_dots(chip);
    levels->unsettled = false;
    if (chip_dot_size(chip) == 2) {
        memcpy(levels->given, levels->asked, dots * sizeof *levels->given);
        return;
    }
    for (size_t dot = 0; dot < dots; dot++) {
        unsigned offset = STEP_8 / 2;
        if (chip->tuning.dither) {
            /* A pixel's colours share a phase, which keeps its hue; neighbours do not, which hides the beat.
             */
            unsigned phase = order[(frame_number + 7 * chip->settings.wiring.pixels[dot]) % DITHER_PHASES];
            offset = (2 * phase + 1) * STEP_8 / (2 * DITHER_PHASES);
            levels->unsettled |= levels->asked[dot] % STEP_8 != 0;
        }
        levels->given[dot] = (levels->asked[dot] + offset) / STEP_8 * STEP_8;
    }
}

static uint16_t round_down(double level, const struct chip *chip)
{
    uint16_t whole = (uint16_t)level;
    return chip_dot_size(chip) == 2 ? whole : whole / STEP_8 * STEP_8;
}

void levels_dim(struct levels *levels, const struct chip *chip, double scale)
{
    for (size_t dot = 0, dots = chip_dots(chip); dot < dots; dot++)
        levels->given[dot] = round_down(levels->asked[dot] * scale, chip);
}

void levels_slow_rises(struct levels *levels, const struct chip *chip, double share)
{
    for (size_t dot = 0, dots = chip_dots(chip); dot < dots; dot++) {
        int rise = levels->given[dot] - levels->before[dot];
        if (rise > 0) {
            levels->given[dot] = round_down(levels->before[dot] + rise * share, chip);
            levels->unsettled = true;
        }
    }
}

double levels_current_ma(const uint16_t *values, const struct chip *chip)
{
    double sum_ma = 0;
    for (size_t dot = 0, dots = chip_dots(chip); dot < dots; dot++)
        sum_ma += (double)chip->step_ma[dot] * values[dot];
    return sum_ma;
}

double levels_mixed_ma(const struct levels *levels, const struct chip *chip)
{
    double sum_ma = 0;
    for (size_t dot = 0, dots = chip_dots(chip); dot < dots; dot++)
        sum_ma += (double)chip->step_ma[dot] * MAX(levels->before[dot], levels->given[dot]);
    return sum_ma;
}

void levels_store(const struct levels *levels, struct chip *chip, bool *changed)
{
    uint8_t *pwm = chip->held + REG_PWM;
    bool all = chip->stale || chip->settings.full_uploads, wide = chip_dot_size(chip) == 2;
    for (size_t dot = 0, dots = chip_dots(chip); dot < dots; dot++) {
        changed[dot] = all || levels->given[dot] != levels->before[dot];
        if (wide)
            pwm[2 * dot] = levels->given[dot] & 0xFF;
        pwm[wide ? 2 * dot + 1 : dot] = levels->given[dot] >> 8;
    }
    chip->stale = false;
}
