#include "chip/sequences.h"

#include <string.h>

struct span {
    unsigned reg, size;
};

enum { SPAN_SETTINGS, SPAN_GROUPS, SPAN_ON_OFF, SPAN_DC, SPAN_COUNT };

/* Only the registers of lines that the model has may be touched. */
static struct span span_of(const struct chip_settings *settings, int which)
{
    unsigned lines = (unsigned)settings->model->lines;
    const struct span spans[SPAN_COUNT] = {
        [SPAN_SETTINGS] = {REG_DEV_INITIAL, REG_DOT_GRP_SEL - REG_DEV_INITIAL},
        [SPAN_GROUPS] = {REG_DOT_GRP_SEL, GROUP_BYTES_A_LINE * lines},
        [SPAN_ON_OFF] = {REG_DOT_ONOFF, FLAG_BYTES_A_LINE * lines},
        [SPAN_DC] = {REG_DC, SINKS * lines},
    };
    return spans[which];
}

void sequence_enable(struct script *script)
{
    script_write_byte(script, REG_CHIP_EN, 1);
    script_wait(script, ENABLE_WAIT_US);
}

void sequence_standby(struct script *script)
{
    script_write_byte(script, REG_CHIP_EN, 0);
}

static void configure(struct script *script, const struct chip_settings *settings, const uint8_t *registers)
{
    for (int which = 0; which < SPAN_COUNT; which++) {
        struct span span = span_of(settings, which);
        script_write(script, span.reg, registers + span.reg, span.size);
    }
    /* In modes 2 and 3, Maximum_Current and the de-ghostings take effect only when Chip_EN rises. */
    if (settings->mode > 1) {
        sequence_standby(script);
        sequence_enable(script);
    }
}

/* On SPI, only reading shows that writes arrived. */
static void confirm(struct script *script, const struct chip_settings *settings, const uint8_t *registers)
{
    for (int which = 0; which < SPAN_COUNT && settings->readback && settings->port.kind == PORT_SPI;
         which++) {
        struct span span = span_of(settings, which);
        script_expect(script, span.reg, registers + span.reg, span.size);
    }
}

void sequence_set_up(struct script *script, const struct chip_settings *settings, const uint8_t *registers)
{
    script_write_byte(script, REG_RESET, RESET_KEY);
    script_wait(script, RESET_WAIT_US);
    sequence_enable(script);
    /* SPI has no acknowledge: this spares the bus the rest while the chip is missing. */
    if (settings->readback)
        script_expect(script, REG_CHIP_EN, registers, 1);
    configure(script, settings, registers);
    sequence_verify(script, settings, registers);
    confirm(script, settings, registers);
}

void sequence_refresh(struct script *script, const struct chip_settings *settings, const uint8_t *registers)
{
    sequence_enable(script);
    configure(script, settings, registers);
}

void sequence_verify(struct script *script, const struct chip_settings *settings, const uint8_t *registers)
{
    if (!settings->readback)
        return;
    /* Chip_en alone comes first: whether a chip in standby can be asked for more is not documented. */
    script_expect(script, REG_CHIP_EN, registers, 1);
    script_expect(script, REG_DEV_INITIAL, registers + REG_DEV_INITIAL,
                  span_of(settings, SPAN_SETTINGS).size);

    /* A reset has no flag, and the settings may all be at their reset values: find a register that is not. */
    for (int which = 0; which < SPAN_COUNT; which++) {
        struct span span = span_of(settings, which);
        for (unsigned reg = span.reg; reg < span.reg + span.size; reg++) {
            if (!register_shows_reset(reg, registers[reg]))
                continue;
            if (which != SPAN_SETTINGS)
                script_expect(script, reg, registers + reg, 1);
            return;
        }
    }
}

bool sequence_needs_set_up(const uint8_t *from, const uint8_t *to)
{
    return from[REG_DEV_CONFIG3] != to[REG_DEV_CONFIG3] ||
           field_get(from, FIELD_MAX_LINE_NUM) != field_get(to, FIELD_MAX_LINE_NUM) ||
           field_get(from, FIELD_PWM_SCALE_MODE) != field_get(to, FIELD_PWM_SCALE_MODE);
}

static void write_difference(struct script *script, struct span span, const uint8_t *from, const uint8_t *to)
{
    unsigned first = span.reg, end = span.reg + span.size;
    while (first < end && from[first] == to[first])
        first++;
    while (first < end && from[end - 1] == to[end - 1])
        end--;
    if (first < end)
        script_write(script, first, to + first, end - first);
}

/* Each factor of a dot's light first falls, then dots change groups, and only then does any factor rise. */
void sequence_retune(struct script *script, const struct chip_settings *settings, const uint8_t *from,
                     const uint8_t *to)
{
    uint8_t lowest[REG_PWM];
    memcpy(lowest, from, sizeof lowest);
    for (unsigned reg = REG_GLOBAL_BRI; reg < REG_PWM; reg++) {
        if (reg < REG_DOT_GRP_SEL || reg >= REG_DC)
            lowest[reg] = MIN(from[reg], to[reg]);
        else if (reg >= REG_DOT_ONOFF)
            lowest[reg] = from[reg] & to[reg];
    }
    for (int which = 0; which < SPAN_COUNT; which++)
        write_difference(script, span_of(settings, which), from, lowest);
    static const int rising[] = {SPAN_GROUPS, SPAN_SETTINGS, SPAN_ON_OFF, SPAN_DC};
    for (size_t i = 0; i < ARRAY_SIZE(rising); i++)
        write_difference(script, span_of(settings, rising[i]), lowest, to);
    confirm(script, settings, to);
}

static void read_flags(struct script *script, const struct chip_settings *settings)
{
    script_read(script, REG_DOT_LOD, span_of(settings, SPAN_ON_OFF).size);
    script_read(script, REG_DOT_LSD, span_of(settings, SPAN_ON_OFF).size);
}

void sequence_read_faults(struct script *script, const struct chip_settings *settings)
{
    read_flags(script, settings);
    script_write(script, REG_LOD_CLEAR, (const uint8_t[]){CLEAR_KEY, CLEAR_KEY}, 2);
}

void sequence_read_all(struct script *script, const struct chip_settings *settings)
{
    script_read(script, REG_CHIP_EN, 1);
    for (int which = 0; which < SPAN_COUNT; which++)
        script_read(script, span_of(settings, which).reg, span_of(settings, which).size);
    script_read(script, REG_FAULT_STATE, 1);
    read_flags(script, settings);
    script_read(script, REG_PWM, span_of(settings, SPAN_DC).size * (settings->mode == 3 ? 2 : 1));
}

void sequence_shut_down(struct script *script)
{
    sequence_standby(script);
    script_write_byte(script, REG_RESET, RESET_KEY);
    script_wait(script, RESET_WAIT_US);
}
