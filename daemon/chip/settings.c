#include "chip/settings.h"

#include <math.h>
#include <string.h>

/* Keeps a quotient that is whole on paper, such as 127 x 15 / 15, from being floored to the step below. */
#define ROUNDING_SLACK 1e-9

static uint8_t from_percent(double percent)
{
    return (uint8_t)lrint(percent * 255 / 100);
}

static double wanted_ma(const struct tuning *tuning, enum channel channel)
{
    if (channel == CHANNEL_NONE)
        return 0;
    double color_ma = channel == CHANNEL_LUMINANCE ? 0 : tuning->color_ma[channel - CHANNEL_RED];
    return color_ma > 0 ? MIN(color_ma, tuning->current_ma) : tuning->current_ma;
}

/*
 * CC belongs to a set of sinks, whatever colours are wired there. It is set for the strongest of them, and DC
 * trims the others.
 */
static void encode_currents(const struct tuning *tuning, const struct chip_settings *settings,
                            uint8_t *registers)
{
    const uint8_t *channels = settings->wiring.channels;
    unsigned code = model_current_code(settings->model, tuning->current_ma);
    field_set(registers, FIELD_MAXIMUM_CURRENT, code);
    double set_ma[SINK_SETS] = {0};
    for (size_t dot = 0; dot < MAX_DOTS; dot++)
        set_ma[dot % SINK_SETS] = MAX(set_ma[dot % SINK_SETS], wanted_ma(tuning, channels[dot]));
    for (size_t set = 0; set < SINK_SETS; set++)
        registers[REG_CURRENT_SET + set] =
            (uint8_t)(CC_MAX * set_ma[set] / settings->model->current_ma[code] + ROUNDING_SLACK);
    for (size_t dot = 0; dot < MAX_DOTS; dot++) {
        double share = channels[dot] ? wanted_ma(tuning, channels[dot]) / set_ma[dot % SINK_SETS] : 0;
        registers[REG_DC + dot] = (uint8_t)(from_percent(tuning->dot_percent[dot]) * share + ROUNDING_SLACK);
    }
}

void tuning_encode(const struct tuning *tuning, const struct chip_settings *settings, uint8_t *registers)
{
    const int fields[] = {
        [FIELD_CHIP_EN] = 1,
        [FIELD_MAX_LINE_NUM] = tuning->lines,
        [FIELD_DATA_REF_MODE] = settings->mode == 3 ? 3 : settings->mode - 1,
        [FIELD_PWM_FRE] = tuning->pwm_frequency,
        [FIELD_SW_BLK] = tuning->blanking,
        [FIELD_PWM_SCALE_MODE] = tuning->scale,
        [FIELD_PWM_PHASE_SHIFT] = tuning->phase_shift,
        [FIELD_CS_ON_SHIFT] = tuning->cs_on_shift,
        [FIELD_COMP_GROUP1] = tuning->compensation[0],
        [FIELD_COMP_GROUP2] = tuning->compensation[1],
        [FIELD_COMP_GROUP3] = tuning->compensation[2],
        [FIELD_LOD_REMOVAL] = tuning->lod_removal,
        [FIELD_LSD_REMOVAL] = tuning->lsd_removal,
        [FIELD_DOWN_DEGHOST] = tuning->down_deghost,
        [FIELD_UP_DEGHOST] = MAX(tuning->up_deghost - 1, 0),
        [FIELD_UP_DEGHOST_ENABLE] = tuning->up_deghost > 0,
    };
    memset(registers, 0, REG_PWM);
    for (size_t field = 0; field < ARRAY_SIZE(fields); field++)
        field_set(registers, field, (unsigned)fields[field]);
    encode_currents(tuning, settings, registers);
    registers[REG_GLOBAL_BRI] = from_percent(tuning->global_pwm_percent);
    for (size_t group = 0; group < DOT_GROUPS; group++)
        registers[REG_GROUP_BRI + group] = from_percent(tuning->group_pwm_percent[group]);
    for (size_t dot = 0; dot < MAX_DOTS; dot++) {
        dot_group_set(registers, dot, tuning->dot_group[dot]);
        if (settings->wiring.channels[dot] && !tuning->dot_off[dot])
            dot_flag_set(registers + REG_DOT_ONOFF, dot);
    }
}

double dot_peak_ma(const uint8_t *registers, const struct model *model, size_t dot)
{
    return model->current_ma[field_get(registers, FIELD_MAXIMUM_CURRENT)] *
           (registers[REG_CURRENT_SET + dot % SINK_SETS] & CC_MAX) / CC_MAX * registers[REG_DC + dot] / 255;
}

double dot_mean_ma(const uint8_t *registers, const struct model *model, size_t dot)
{
    double dimming = dot_dimming(registers, dot);
    return dimming > 0
               ? dot_peak_ma(registers, model, dot) * dimming / field_get(registers, FIELD_MAX_LINE_NUM)
               : 0;
}
