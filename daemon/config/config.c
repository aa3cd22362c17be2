#include "config/config.h"

#include <stdlib.h>
#include <string.h>

#include "config/arrangement.h"
#include "config/dots_json.h"
#include "net/inputs/inputs.h"
#include "net/mqtt/mqtt.h"
#include "protocol/params.h"
#include "scene/scene.h"

struct config_keys {
    const cJSON *chips, *vsync, *enable, *zones, *startup, *canvas, *inputs, *mqtt;
    struct output_settings output;
    enum clock_kind clock;
    bool restore;
    int lines;
    struct chip_defaults defaults;
    struct access_keys access;
};

#define OUTPUT(member, kind) PARAM_NAMED(#member, struct config_keys, output.member, kind)

static const struct param config_params[] = {
    {PARAM(struct config_keys, chips, PARAM_JSON), .required = true,
     .help = "Give a list such as [{\"name\": \"front\", \"model\": \"LP5866\", \"spi\": \"/dev/spidev0.0\", "
             "\"max_current_ma\": 15}]"},
    {OUTPUT(fps, PARAM_NUMBER), .min = 1, .max = 1000, .fallback = "120"},
    {OUTPUT(pacing, PARAM_CHOICE), PARAM_CHOICES("fixed", "adaptive")},
    {OUTPUT(power_limit_ma, PARAM_NUMBER), .min = 0.1, .max = 1e6, .unit = "mA"},
    {OUTPUT(i2c_broadcast, PARAM_BOOL)},
    {PARAM(struct config_keys, vsync, PARAM_JSON)},
    {PARAM(struct config_keys, enable, PARAM_JSON)},
    {PARAM(struct config_keys, zones, PARAM_JSON)},
    {PARAM(struct config_keys, startup, PARAM_JSON)},
    {PARAM(struct config_keys, restore, PARAM_BOOL), .fallback = "true"},
    {PARAM(struct config_keys, clock, PARAM_CHOICE), PARAM_CHOICES("monotonic", "realtime")},
    {PARAM(struct config_keys, canvas, PARAM_JSON)},
    {PARAM(struct config_keys, inputs, PARAM_JSON)},
    {PARAM(struct config_keys, mqtt, PARAM_JSON)},
    {PARAM(struct config_keys, lines, PARAM_INT), .min = 1, .max = MAX_LINES},
    {PARAM(struct config_keys, defaults, PARAM_INCLUDE), .members = chip_default_params},
    {PARAM(struct config_keys, access, PARAM_INCLUDE), .members = access_params},
    {0},
};

static int read_line(struct line_settings *line, const cJSON *json, struct error *error)
{
    struct line_keys {
        char chip[sizeof line->chip];
        const cJSON *line;
    } keys;
    static const struct param table[] = {
        {PARAM(struct line_keys, chip, PARAM_TEXT), .min = 1},
        {PARAM(struct line_keys, line, PARAM_JSON), .required = true,
         .help = "Give the line's name, or its number and its \"chip\""},
        {0},
    };
    static const struct param name = {.type = PARAM_TEXT, .size = sizeof line->name, .min = 1};
    int status = params_read(table, json, &keys, error);
    if (status != 0)
        return status;
    memcpy(line->chip, keys.chip, sizeof line->chip);
    double number;
    if (!json_to_number(keys.line, &number))
        status = param_read(&name, keys.line, line->name, error);
    else if (keys.chip[0])
        status = dots_read_index(keys.line, UINT16_MAX, &line->offset, error);
    else
        status = error_at(error, keys.line,
                          "%s needs a \"chip\", such as \"/dev/gpiochip0\"; or give the line's name",
                          json_brief(keys.line).text);
    return status < 0 ? error_within(error, status, "line") : 0;
}

static int read_lines(struct hardware_settings *hardware, const struct config_keys *keys, struct error *error)
{
    int status;
    hardware->has_vsync = keys->vsync;
    hardware->has_enable = keys->enable;
    if (keys->vsync && (status = read_line(&hardware->vsync, keys->vsync, error)) < 0)
        return error_within(error, status, "vsync");
    if (keys->enable && (status = read_line(&hardware->enable, keys->enable, error)) < 0)
        return error_within(error, status, "enable");
    if (keys->vsync && keys->enable &&
        memcmp(&hardware->vsync, &hardware->enable, sizeof hardware->vsync) == 0)
        return error_within(error, error_at(error, keys->enable, "this is the VSYNC line; give another"),
                            "enable");
    return 0;
}

static int read_chips(struct config *config, const struct config_keys *keys, struct error *error)
{
    struct hardware_settings *hardware = &config->hardware;
    size_t count = cJSON_IsArray(keys->chips) ? (size_t)cJSON_GetArraySize(keys->chips) : 0;
    if (count < 1 || count > LIMIT_CHIPS) {
        int status =
            count ? error_at(error, keys->chips, "%zu are too many; the limit is %d", count, LIMIT_CHIPS)
                  : error_at(error, keys->chips, "%s is not allowed; give a list of 1 to %d chips",
                             json_brief(keys->chips).text, LIMIT_CHIPS);
        return error_within(error, status, "chips");
    }
    const cJSON *root = config->document.root, *json = keys->chips->child;
    struct chip_context context = {root, keys->defaults, keys->lines, hardware->has_vsync, config->path};
    struct placement *placements = calloc(count, sizeof *placements);
    hardware->chips = calloc(count, sizeof *hardware->chips);
    hardware->chip_count = count;
    int status = placements && hardware->chips ? 0 : error_no_memory(error);
    for (size_t i = 0; i < count && status == 0; i++, json = json->next) {
        status = chip_read(&hardware->chips[i], &placements[i], json, &context, error);
        if (status == 0)
            status = chip_join(hardware->chips, i, &hardware->bus_count, json, error);
        if (status < 0)
            error_add_place(error, "chips[%zu]", i);
    }
    if (status == 0)
        status = arrange_chips(&config->canvas, hardware->chips, placements, count, root, error);
    free(placements);
    return status;
}

/* These parts belong to others, who check them. */
static int read_users(struct config *config, struct error *error)
{
    int status = zones_create(&config->zones, &config->canvas, config->zones_json, error);
    if (status < 0)
        return error_within(error, status, "zones");
    status = scene_check_startup(&config->canvas, config->zones, config->startup, error);
    if (status < 0)
        return error_within(error, status, "startup");
    struct inputs_options inputs = {config->inputs, &config->canvas, config->zones};
    status = inputs_check(&inputs, config->inputs_summary, sizeof config->inputs_summary, error);
    if (status < 0)
        return error_within(error, status, "inputs");
    status = mqtt_check(config->mqtt, config->path, config->mqtt_summary, sizeof config->mqtt_summary, error);
    return status < 0 ? error_within(error, status, "mqtt") : 0;
}

static int read_root(struct config *config, const char *listen, struct error *error)
{
    const cJSON *root = config->document.root;
    struct config_keys keys;
    int status = params_read(config_params, root, &keys, error);
    if (status != 0)
        return status;
    config->output = keys.output;
    config->clock = keys.clock;
    config->restore = keys.restore;
    config->zones_json = keys.zones;
    config->startup = keys.startup;
    config->inputs = keys.inputs;
    config->mqtt = keys.mqtt;
    status = read_lines(&config->hardware, &keys, error);
    if (status == 0)
        status = read_chips(config, &keys, error);
    if (status == 0)
        status = read_users(config, error);
    return status == 0 ? access_create(&config->access, &keys.access, root, config->path, listen, error)
                       : status;
}

/* Takes the document. */
static int create(struct config **out, struct json_document *document, const char *path, const char *name,
                  const char *listen, struct error *error)
{
    struct config *config = calloc(1, sizeof *config);
    if (!config) {
        json_document_finish(document);
        return error_no_memory(error);
    }
    config->document = *document;
    config->path = path;
    int status = read_root(config, listen, error);
    if (status == 0) {
        *out = config;
        return 0;
    }
    json_document_locate(&config->document, name, error);
    config_destroy(config);
    return status;
}

int config_load(struct config **config, const char *path, const char *listen, struct error *error)
{
    struct json_document document;
    int status = json_document_load(&document, path, LIMIT_CONFIG_BYTES, error);
    return status == 0 ? create(config, &document, path, path, listen, error) : status;
}

int config_parse(struct config **config, const char *text, const char *name, const char *listen,
                 struct error *error)
{
    struct json_document document;
    int status = json_document_parse(&document, text, strlen(text), error);
    return status == 0 ? create(config, &document, NULL, name, listen, error) : status;
}

void config_destroy(struct config *config)
{
    if (!config)
        return;
    access_destroy(config->access);
    zones_destroy(config->zones);
    canvas_finish(&config->canvas);
    free(config->hardware.chips);
    json_document_finish(&config->document);
    free(config);
}
