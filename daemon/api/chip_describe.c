#include "api/chip_describe.h"

#include <stdio.h>
#include <string.h>

#include "base/text.h"
#include "chip/board.h"

static const char *const channel_names[] = {"none", "red", "green", "blue", "mono"};

cJSON *chip_describe_faults(const struct chip *chip)
{
    cJSON *list = cJSON_CreateArray();
    for (size_t dot = 0; dot < MAX_DOTS; dot++) {
        for (unsigned kind = LED_OPEN; kind <= LED_SHORT; kind++) {
            if (!(chip->faults.known[dot] & kind))
                continue;
            cJSON *fault = json_add(list, NULL, cJSON_CreateObject());
            cJSON_AddStringToObject(fault, "chip", chip->settings.name);
            json_add_int(fault, "line", (int64_t)(dot / SINKS));
            json_add_int(fault, "sink", (int64_t)(dot % SINKS));
            cJSON_AddStringToObject(fault, "kind", kind == LED_OPEN ? "open" : "short");
            json_add_int(fault, "pixel", chip->settings.wiring.pixels[dot]);
            cJSON_AddStringToObject(fault, "color", channel_names[chip->settings.wiring.channels[dot]]);
        }
    }
    return list;
}

cJSON *chip_describe_health(const struct chip *chip)
{
    cJSON *object = cJSON_CreateObject();
    cJSON_AddStringToObject(object, "name", chip->settings.name);
    cJSON_AddStringToObject(object, "state", chip_state_name(chip->state));
    if (chip->state == CHIP_OFFLINE)
        cJSON_AddStringToObject(object, "reason", chip_failure_text(chip));
    json_add_int(object, "resets", (int64_t)chip->resets);
    json_add_int(object, "errors", (int64_t)chip->errors);
    json_add_rounded(object, "current_ma", chip->drawn_ma, 5);
    cJSON_AddBoolToObject(object, "testing", chip->under_test);
    json_add(object, "faults", chip_describe_faults(chip));
    return object;
}

cJSON *chip_describe_part(const struct chip *chip)
{
    const struct chip_settings *settings = &chip->settings;
    cJSON *object = cJSON_CreateObject();
    cJSON_AddStringToObject(object, "name", settings->name);
    cJSON_AddStringToObject(object, "model", settings->model->name);
    cJSON_AddStringToObject(object, "bus", settings->port.kind == PORT_SPI ? "spi" : "i2c");
    cJSON_AddStringToObject(object, "device", settings->port.device);
    if (settings->port.kind == PORT_I2C)
        json_add_int(object, "address", settings->port.address);
    json_add_int(object, "mode", settings->mode);
    json_add_int(object, "bits", settings->mode == 3 ? 16 : 8);
    json_add_int(object, "lines", settings->tuning.lines);
    json_add_int(object, "max_lines", settings->model->lines);
    cJSON_AddNumberToObject(object, "max_current_ma", settings->max_current_ma);
    cJSON_AddBoolToObject(object, "readback", settings->readback);
    return object;
}

void chip_describe_wiring(const struct chip *chip, cJSON *const *pixels)
{
    const struct wiring *wiring = &chip->settings.wiring;
    for (size_t dot = 0; dot < MAX_DOTS; dot++) {
        cJSON *pixel = wiring->channels[dot] ? pixels[wiring->pixels[dot]] : NULL;
        cJSON *sinks = cJSON_GetObjectItemCaseSensitive(pixel, "sinks");
        if (pixel && !sinks) {
            cJSON_AddStringToObject(pixel, "chip", chip->settings.name);
            json_add_int(pixel, "line", (int64_t)(dot / SINKS));
            sinks = cJSON_AddObjectToObject(pixel, "sinks");
        }
        if (sinks)
            json_add_int(sinks, channel_names[wiring->channels[dot]], (int64_t)(dot % SINKS));
    }
}

static void add_bytes(cJSON *object, const char *name, const uint8_t *registers, unsigned reg, int size)
{
    char hex[4 * MAX_DOTS + 1] = "";
    for (int i = 0; i < size; i++)
        snprintf(hex + 2 * i, 3, "%02x", registers[reg + i]);
    cJSON *block = json_add(object, NULL, cJSON_CreateObject());
    cJSON_AddStringToObject(block, "name", name);
    json_add_int(block, "address", reg);
    cJSON_AddStringToObject(block, "hex", hex);
}

static void add_dots(cJSON *list, const struct chip_settings *settings, const uint8_t *registers)
{
    for (size_t dot = 0; dot < SINKS * (size_t)settings->model->lines; dot++) {
        cJSON *entry = json_add(list, NULL, cJSON_CreateObject());
        json_add_int(entry, "line", (int64_t)(dot / SINKS));
        json_add_int(entry, "sink", (int64_t)(dot % SINKS));
        cJSON_AddBoolToObject(entry, "on", dot_flag_get(registers + REG_DOT_ONOFF, dot));
        json_add_int(entry, "group", dot_group_get(registers, dot));
        json_add_int(entry, "dc", registers[REG_DC + dot]);
        json_add_rounded(entry, "peak_ma", dot_peak_ma(registers, settings->model, dot), 5);
        json_add_int(entry, "pwm", dot_level(registers, dot) / (registers_mode(registers) == 3 ? 1 : 257));
        cJSON_AddBoolToObject(entry, "open", dot_flag_get(registers + REG_DOT_LOD, dot));
        cJSON_AddBoolToObject(entry, "short", dot_flag_get(registers + REG_DOT_LSD, dot));
    }
}

void chip_describe_registers(cJSON *object, const struct chip_settings *settings, const uint8_t *registers)
{
    static const char *const whole_bytes[] = {"Global_bri",    "Group0_bri",    "Group1_bri",   "Group2_bri",
                                              "R_current_set", "G_current_set", "B_current_set"};
    int lines = settings->model->lines;
    cJSON_AddStringToObject(object, "name", settings->name);
    json_add_int(object, "mode", registers_mode(registers));
    cJSON_AddNumberToObject(object, "maximum_current_ma",
                            settings->model->current_ma[field_get(registers, FIELD_MAXIMUM_CURRENT)]);
    cJSON *fields = cJSON_AddObjectToObject(object, "fields");
    for (enum field field = 0; field < FIELD_COUNT; field++)
        json_add_int(fields, field_places[field].name, field_get(registers, field));
    for (size_t i = 0; i < ARRAY_SIZE(whole_bytes); i++)
        json_add_int(fields, whole_bytes[i], registers[REG_GLOBAL_BRI + i]);
    add_dots(cJSON_AddArrayToObject(object, "dots"), settings, registers);

    cJSON *raw = cJSON_AddArrayToObject(object, "raw");
    add_bytes(raw, "settings", registers, REG_CHIP_EN, REG_DOT_GRP_SEL);
    add_bytes(raw, "Dot_grp_sel", registers, REG_DOT_GRP_SEL, GROUP_BYTES_A_LINE * lines);
    add_bytes(raw, "Dot_onoff", registers, REG_DOT_ONOFF, FLAG_BYTES_A_LINE * lines);
    add_bytes(raw, "Fault_state", registers, REG_FAULT_STATE, 1);
    add_bytes(raw, "Dot_lod", registers, REG_DOT_LOD, FLAG_BYTES_A_LINE * lines);
    add_bytes(raw, "Dot_lsd", registers, REG_DOT_LSD, FLAG_BYTES_A_LINE * lines);
    add_bytes(raw, "DC", registers, REG_DC, SINKS * lines);
    add_bytes(raw, "PWM", registers, REG_PWM, SINKS * lines * (settings->mode == 3 ? 2 : 1));
}

int chip_find(const struct board *board, const char *name, struct error *error)
{
    char known[512] = "";
    for (size_t i = 0; i < board->count; i++) {
        const char *candidate = board->chips[i].chip.settings.name;
        if (strcmp(name, candidate) == 0 || (!name[0] && board->count == 1))
            return (int)i;
        text_append_item(known, sizeof known, candidate, i, board->count);
    }
    if (!name[0])
        return error_set(error, -EINVAL, "\"name\" is missing; give %s", known);
    return error_set(error, -EINVAL, "name: there is no chip \"%s\"; give %s", name, known);
}
