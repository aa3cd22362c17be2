#include "config/record.h"

#include <string.h>

static void add_chip(cJSON *chips, const struct chip_settings *chip)
{
    bool is_spi = chip->port.kind == PORT_SPI;
    cJSON *json = cJSON_CreateObject();
    cJSON_AddStringToObject(json, "name", chip->name);
    cJSON_AddStringToObject(json, "model", chip->model->name);
    cJSON_AddNumberToObject(json, "max_current_ma", chip->max_current_ma);
    cJSON_AddNumberToObject(json, "lines", 1);
    cJSON_AddStringToObject(json, is_spi ? "spi" : "i2c", chip->port.device);
    cJSON_AddNumberToObject(json, is_spi ? "spi_hz" : "address", is_spi ? chip->port.hz : chip->port.address);
    cJSON_AddItemToArray(chips, json);
}

static int write_text(const char *path, const char *text)
{
    FILE *file = fopen(path, "we");
    if (!file)
        return error_errno();
    bool is_written = fputs(text, file) >= 0;
    return fclose(file) == 0 && is_written ? 0 : error_errno();
}

int record_save(const struct config *config, const char *path, struct error *error)
{
    cJSON *root = cJSON_CreateObject(), *chips = cJSON_AddArrayToObject(root, "chips");
    for (size_t i = 0; chips && i < config->hardware.chip_count; i++)
        add_chip(chips, &config->hardware.chips[i]);
    if (chips && config->hardware.has_enable)
        cJSON_AddItemToObject(root, "enable",
                              cJSON_Duplicate(json_member(config->document.root, "enable"), true));
    char *text = chips ? cJSON_PrintUnformatted(root) : NULL;
    int status = text ? write_text(path, text) : -ENOMEM;
    cJSON_free(text);
    cJSON_Delete(root);
    if (status == 0)
        return 0;
    remove(path);
    return error_set(error, status, "cannot note the hardware in %s: %s", path, strerror(-status));
}
