#include "chip/registers.h"

#include "base/macros.h"

const struct field_place field_places[FIELD_COUNT] = {
    [FIELD_CHIP_EN] = {"Chip_EN", REG_CHIP_EN, 0, 1},
    [FIELD_MAX_LINE_NUM] = {"Max_Line_Num", REG_DEV_INITIAL, 3, 4},
    [FIELD_DATA_REF_MODE] = {"Data_Ref_Mode", REG_DEV_INITIAL, 1, 2},
    [FIELD_PWM_FRE] = {"PWM_Fre", REG_DEV_INITIAL, 0, 1},
    [FIELD_SW_BLK] = {"SW_BLK", REG_DEV_CONFIG1, 3, 1},
    [FIELD_PWM_SCALE_MODE] = {"PWM_Scale_Mode", REG_DEV_CONFIG1, 2, 1},
    [FIELD_PWM_PHASE_SHIFT] = {"PWM_Phase_Shift", REG_DEV_CONFIG1, 1, 1},
    [FIELD_CS_ON_SHIFT] = {"CS_ON_Shift", REG_DEV_CONFIG1, 0, 1},
    [FIELD_COMP_GROUP1] = {"Comp_Group1", REG_DEV_CONFIG2, 2, 2},
    [FIELD_COMP_GROUP2] = {"Comp_Group2", REG_DEV_CONFIG2, 4, 2},
    [FIELD_COMP_GROUP3] = {"Comp_Group3", REG_DEV_CONFIG2, 6, 2},
    [FIELD_LOD_REMOVAL] = {"LOD_removal", REG_DEV_CONFIG2, 1, 1},
    [FIELD_LSD_REMOVAL] = {"LSD_removal", REG_DEV_CONFIG2, 0, 1},
    [FIELD_DOWN_DEGHOST] = {"Down_Deghost", REG_DEV_CONFIG3, 6, 2},
    [FIELD_UP_DEGHOST] = {"Up_Deghost", REG_DEV_CONFIG3, 4, 2},
    [FIELD_MAXIMUM_CURRENT] = {"Maximum_Current", REG_DEV_CONFIG3, 1, 3},
    [FIELD_UP_DEGHOST_ENABLE] = {"Up_Deghost_enable", REG_DEV_CONFIG3, 0, 1},
    [FIELD_GLOBAL_LOD] = {"Global_LOD", REG_FAULT_STATE, 1, 1},
    [FIELD_GLOBAL_LSD] = {"Global_LSD", REG_FAULT_STATE, 0, 1},
};

unsigned field_get(const uint8_t *registers, enum field field)
{
    const struct field_place *place = &field_places[field];
    return registers[place->reg] >> place->shift & ((1U << place->bits) - 1);
}

void field_set(uint8_t *registers, enum field field, unsigned value)
{
    const struct field_place *place = &field_places[field];
    registers[place->reg] ^= (field_get(registers, field) ^ value) << place->shift;
}

bool dot_flag_get(const uint8_t *flags, size_t dot)
{
    return flags[dot / SINKS * FLAG_BYTES_A_LINE + dot % SINKS / 8] >> dot % SINKS % 8 & 1;
}

void dot_flag_set(uint8_t *flags, size_t dot)
{
    flags[dot / SINKS * FLAG_BYTES_A_LINE + dot % SINKS / 8] |= 1 << dot % SINKS % 8;
}

static size_t group_register(size_t dot)
{
    return REG_DOT_GRP_SEL + dot / SINKS * GROUP_BYTES_A_LINE + dot % SINKS / 4;
}

unsigned dot_group_get(const uint8_t *registers, size_t dot)
{
    return registers[group_register(dot)] >> 2 * (dot % SINKS % 4) & 3;
}

void dot_group_set(uint8_t *registers, size_t dot, unsigned group)
{
    registers[group_register(dot)] ^= (dot_group_get(registers, dot) ^ group) << 2 * (dot % SINKS % 4);
}

int registers_mode(const uint8_t *registers)
{
    return MIN((int)field_get(registers, FIELD_DATA_REF_MODE) + 1, 3);
}

uint16_t dot_level(const uint8_t *registers, size_t dot)
{
    const uint8_t *pwm = registers + REG_PWM;
    return registers_mode(registers) == 3 ? pwm[2 * dot] | pwm[2 * dot + 1] << 8 : pwm[dot] * 257;
}

double dot_dimming(const uint8_t *registers, size_t dot)
{
    if (dot / SINKS >= field_get(registers, FIELD_MAX_LINE_NUM) ||
        !dot_flag_get(registers + REG_DOT_ONOFF, dot))
        return 0;
    unsigned group = dot_group_get(registers, dot);
    return registers[REG_GLOBAL_BRI] / 255.0 * (group ? registers[REG_GROUP_BRI + group - 1] / 255.0 : 1);
}

bool register_shows_reset(unsigned reg, uint8_t value)
{
    static const uint8_t first[REG_DOT_GRP_SEL] = {0,    0x5E, 0,    0,    0x47, 0xFF,
                                                   0xFF, 0xFF, 0xFF, 0x40, 0x40, 0x40};
    /* Chip_en is written before it is read, and sources disagree on Up_Deghost after a reset. */
    if (reg == REG_CHIP_EN || (reg == REG_DEV_CONFIG3 && value == 0x57))
        return false;
    if (reg < REG_DOT_GRP_SEL)
        return value != first[reg];
    if (reg < REG_DOT_ONOFF)
        return value != 0;
    if (reg < REG_FAULT_STATE)
        return value != ((reg - REG_DOT_ONOFF) % FLAG_BYTES_A_LINE == 2 ? 0x03 : 0xFF);
    return value != 0x80;
}
