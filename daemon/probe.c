#include "probe.h"

#include <string.h>

#include "bus/port.h"
#include "chip/sequences.h"
#include "protocol/json.h"

enum { MAX_FOUND = 4, PROBE_SPI_HZ = 1000000 };

/*
 * Many sensors and expanders live at these I2C addresses too. Before anything is written, all four of a
 * chip's addresses must answer, and register 0 must look like Chip_en.
 */
static bool might_be_a_chip(struct port *port, uint8_t *registers)
{
    struct script script = {0};
    script_read(&script, REG_CHIP_EN, 1);
    for (unsigned page = 1; page < I2C_ADDRESSES_A_CHIP && port->settings.kind == PORT_I2C; page++)
        script_write(&script, page << 8, registers, 0);
    if (port_run(port, &script, NULL) < 0)
        return false;
    script_copy_reads(&script, registers);
    return registers[REG_CHIP_EN] <= 1;
}

static bool is_chip(struct port *port)
{
    uint8_t registers[REG_DOT_GRP_SEL] = {0};
    if (!might_be_a_chip(port, registers))
        return false;
    bool was_enabled = registers[REG_CHIP_EN];
    struct script script = {0};
    if (!was_enabled)
        sequence_enable(&script);
    script_read(&script, REG_CHIP_EN, sizeof registers);
    int status = port_run(port, &script, NULL);
    script_copy_reads(&script, registers);
    if (!was_enabled) {
        unsigned failures = 0;
        script_clear(&script);
        sequence_standby(&script);
        port_run_with_retry(port, &script, NULL, &failures);
    }
    unsigned lines = field_get(registers, FIELD_MAX_LINE_NUM);
    const uint8_t *cc = registers + REG_CURRENT_SET;
    return status == 0 && registers[REG_CHIP_EN] == 1 && lines >= 1 && lines <= MAX_LINES &&
           (cc[0] | cc[1] | cc[2]) <= CC_MAX;
}

static void print_configuration(const struct port_settings *found, size_t count, FILE *out)
{
    fputs("// An LP586x has no ID register: set each \"model\" from the part's marking first. A T part\n"
          "// gives 2.5 times the current that a plain model's setting asks for.\n"
          "{\n"
          "  // For 16 bits and frames that do not tear, name the GPIO line that drives VSYNC:\n"
          "  // \"vsync\": {\"line\": \"GPIO17\"},\n"
          "  \"chips\": [\n",
          out);
    for (size_t i = 0; i < count; i++) {
        const cJSON path = {.type = cJSON_String, .valuestring = (char *)found[i].device};
        char *quoted = cJSON_PrintUnformatted(&path);
        fprintf(out, "    {\"name\": \"chip%zu\", \"model\": \"LP5860\", \"%s\": %s, ", i,
                found[i].kind == PORT_SPI ? "spi" : "i2c", quoted ? quoted : "\"\"");
        cJSON_free(quoted);
        if (found[i].kind == PORT_I2C)
            fprintf(out, "\"address\": \"0x%02x\", ", found[i].address);
        fprintf(out, "\"max_current_ma\": 3}%s\n", i + 1 < count ? "," : "");
    }
    fputs("  ],\n  \"startup\": [{\"effect\": \"walk\"}]\n}\n", out);
}

int probe_run(struct platform *platform, const char *device, FILE *out, struct error *error)
{
    const char *name = strrchr(device, '/') ? strrchr(device, '/') : device;
    bool is_spi = strstr(name, "spi");
    struct port_settings settings = {.kind = is_spi ? PORT_SPI : PORT_I2C, .hz = is_spi ? PROBE_SPI_HZ : 0};
    if ((!is_spi && !strstr(name, "i2c")) || strlen(device) >= sizeof settings.device)
        return error_set(error, -EINVAL, "%s is not a bus; give a node such as /dev/i2c-1 or /dev/spidev0.0",
                         device);
    snprintf(settings.device, sizeof settings.device, "%s", device);

    struct port_settings found[MAX_FOUND];
    size_t count = 0;
    bool is_owned = false;
    for (int i = 0; i < (is_spi ? 1 : MAX_FOUND); i++) {
        struct port port;
        settings.address = I2C_FIRST_ADDRESS + I2C_ADDRESSES_A_CHIP * i;
        int status = port_open(&port, &settings, platform, error);
        is_owned |= status == -EBUSY;
        if (status < 0 && status != -EBUSY)
            return status;
        if (status == 0 && is_chip(&port))
            found[count++] = settings;
        port_close(&port);
    }
    if (count == 0 && is_owned)
        return -EBUSY;
    if (count == 0)
        return error_set(error, -ENODEV, "no LP586x answers on %s. Check its supply, that VIO_EN is high, %s",
                         device, is_spi ? "that IFS is high, and MISO" : "and that IFS is low");
    print_configuration(found, count, out);
    return 0;
}
