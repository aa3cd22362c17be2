#include "config/chip_json.h"

#include <stdio.h>
#include <string.h>

#include "config/pixel_map.h"
#include "config/tuning_json.h"
#include "protocol/params.h"

enum { BITS_8, BITS_16 };
enum { UPLOAD_CHANGED, UPLOAD_FULL };

const struct param chip_default_params[] = {
    {PARAM(struct chip_defaults, spi_hz, PARAM_INT), .min = 10000, .max = SPI_MAX_HZ, .fallback = "12000000",
     .unit = "Hz"},
    {PARAM(struct chip_defaults, i2c_hz, PARAM_INT), .min = 10000, .max = I2C_MAX_HZ, .unit = "Hz"},
    {PARAM(struct chip_defaults, bits, PARAM_CHOICE), PARAM_CHOICES("8", "16"), .fallback = "16"},
    {PARAM(struct chip_defaults, upload, PARAM_CHOICE), PARAM_CHOICES("changed", "full")},
    {PARAM(struct chip_defaults, readback, PARAM_BOOL), .fallback = "true"},
    {0},
};

struct chip_keys {
    char name[NAME_SIZE], model[64], spi[256], i2c[256];
    const cJSON *address, *max_current_ma, *map, *ring, *origin;
    int order, x, y, rotate;
    bool mirror_x, mirror_y, serpentine;
    struct chip_defaults link;
    struct tuning_keys tuning;
};

static const char *const orders[] = {"RGB", "RBG", "GRB", "GBR", "BRG", "BGR", "mono", NULL};

static const struct param chip_params[] = {
    {PARAM(struct chip_keys, name, PARAM_TEXT), .min = 1, .required = true, .help = "Give the chip any name"},
    {PARAM(struct chip_keys, model, PARAM_TEXT), .required = true, .help = "Give the part, such as LP5866"},
    {PARAM(struct chip_keys, spi, PARAM_TEXT), .min = 1},
    {PARAM(struct chip_keys, i2c, PARAM_TEXT), .min = 1},
    {PARAM(struct chip_keys, address, PARAM_JSON)},
    {PARAM(struct chip_keys, max_current_ma, PARAM_JSON), .required = true,
     .help = "Give the peak current that one LED may carry, in mA"},
    {PARAM(struct chip_keys, order, PARAM_CHOICE), .choices = orders},
    {PARAM(struct chip_keys, x, PARAM_INT), .max = LIMIT_CANVAS_PIXELS - 1},
    {PARAM(struct chip_keys, y, PARAM_INT), .max = LIMIT_CANVAS_PIXELS - 1},
    {PARAM(struct chip_keys, origin, PARAM_JSON)},
    {PARAM(struct chip_keys, rotate, PARAM_CHOICE), PARAM_CHOICES("0", "90", "180", "270")},
    {PARAM(struct chip_keys, mirror_x, PARAM_BOOL)},
    {PARAM(struct chip_keys, mirror_y, PARAM_BOOL)},
    {PARAM(struct chip_keys, serpentine, PARAM_BOOL)},
    {PARAM(struct chip_keys, map, PARAM_JSON)},
    {PARAM(struct chip_keys, ring, PARAM_JSON)},
    {PARAM(struct chip_keys, link, PARAM_INCLUDE), .members = chip_default_params},
    {PARAM(struct chip_keys, tuning, PARAM_INCLUDE), .members = tuning_params},
    {0},
};

/* Fails with a message about the value of one key. */
#define refuse(error, json, key, ...) \
    error_within(error, error_at(error, json_member(json, key), __VA_ARGS__), "%s", key)

static const cJSON *given(const cJSON *json, const char *key)
{
    const cJSON *member = json_member(json, key);
    return cJSON_IsNull(member) ? NULL : member;
}

static bool is_address(double number)
{
    return number >= I2C_FIRST_ADDRESS && number <= I2C_LAST_ADDRESS && number == ((int)number & ~3);
}

static int read_address(const cJSON *json, int *address, struct error *error)
{
    const cJSON *member = given(json, "address");
    double number = I2C_FIRST_ADDRESS;
    bool is_number = !member || json_to_number(member, &number);
    if (is_number && is_address(number)) {
        *address = (int)number;
        return 0;
    }
    int whole = is_number && number >= 0 && number <= 0xFF ? (int)number : 0;
    if (is_address(whole >> 1))
        return refuse(error, json, "address", "%s is an 8-bit address; give the 7-bit one, \"0x%02x\"",
                      json_brief(member).text, whole >> 1);
    return refuse(error, json, "address",
                  "%s is not allowed; give \"0x40\", \"0x44\", \"0x48\" or \"0x4c\" (64, 68, 72 or 76)",
                  json_brief(member).text);
}

static int read_port(struct chip_settings *settings, const struct chip_keys *keys, const cJSON *json,
                     struct error *error)
{
    bool is_spi = keys->spi[0];
    if (is_spi == (keys->i2c[0] != '\0'))
        return error_at(error, json, "give either \"spi\": \"/dev/spidev0.0\" or \"i2c\": \"/dev/i2c-1\"%s",
                        is_spi ? ", not both" : "");
    const char *foreign = !is_spi ? "spi_hz" : given(json, "address") ? "address" : "i2c_hz";
    if (given(json, foreign))
        return refuse(error, json, foreign, "%s is not allowed for a chip on %s",
                      json_brief(given(json, foreign)).text, is_spi ? "SPI" : "I2C");
    struct port_settings *port = &settings->port;
    port->kind = is_spi ? PORT_SPI : PORT_I2C;
    port->hz = is_spi ? keys->link.spi_hz : keys->link.i2c_hz;
    snprintf(port->device, sizeof port->device, "%s", is_spi ? keys->spi : keys->i2c);
    settings->full_uploads = keys->link.upload == UPLOAD_FULL;
    settings->readback = keys->link.readback;
    return is_spi ? 0 : read_address(json, &port->address, error);
}

static int read_part(struct chip_settings *settings, const struct chip_keys *keys, const cJSON *json,
                     const struct chip_context *context, struct error *error)
{
    if (model_find(&settings->model, keys->model, error) != 0) {
        error->node = json_member(json, "model");
        return error_within(error, -EINVAL, "model");
    }
    const struct model *model = settings->model;
    double *max_ma = &settings->max_current_ma;
    if (!json_to_number(keys->max_current_ma, max_ma) || *max_ma < model_min_ma(model) ||
        *max_ma > model_max_ma(model))
        return refuse(error, json, "max_current_ma", "%s is not allowed; an %s reaches from %.3g to %g mA",
                      json_brief(keys->max_current_ma).text, model->name, model_min_ma(model),
                      model_max_ma(model));
    const cJSON *bits = given(json, "bits") ? given(json, "bits") : given(context->root, "bits");
    if (bits && keys->link.bits == BITS_16 && !context->has_vsync)
        return error_within(
            error, error_at(error, bits, "16 is not allowed without \"vsync\"; give the VSYNC line, or 8"),
            "bits");
    settings->mode = !context->has_vsync ? 1 : keys->link.bits == BITS_8 ? 2 : 3;

    tuning_init(&settings->tuning, model, *max_ma);
    if (context->lines)
        settings->tuning.lines = MIN(context->lines, model->lines);
    return tuning_apply(&settings->tuning, settings, &(struct tuning_source){json, true, context->origin},
                        error);
}

static int read_ring(struct layout *layout, const cJSON *json, const struct numbering *numbering,
                     struct error *error)
{
    struct ring_keys {
        int count, first, direction;
    } keys = {0};
    const struct param table[] = {
        {PARAM(struct ring_keys, count, PARAM_INT), .min = 3, .max = numbering_count(numbering),
         .required = true},
        {PARAM(struct ring_keys, first, PARAM_INT), .max = numbering_count(numbering) - 1},
        {PARAM(struct ring_keys, direction, PARAM_CHOICE), PARAM_CHOICES("clockwise", "counterclockwise")},
        {0},
    };
    int status = cJSON_IsObject(json) ? params_read(table, json, &keys, error)
                                      : param_read(table, json, &keys.count, error);
    if (status != 0)
        return status;
    if (keys.first >= keys.count)
        return refuse(error, json, "first", "%d is not allowed; give an LED from 0 to %d", keys.first,
                      keys.count - 1);
    layout_ring(layout, numbering, keys.count, keys.first, keys.direction);
    return 0;
}

static int read_layout(struct layout *layout, const struct chip_keys *keys, const cJSON *json, int lines,
                       const char *origin, struct error *error)
{
    struct numbering numbering = {lines, orders[keys->order]};
    int status = 0;
    if (!!keys->map + !!keys->ring + keys->serpentine > 1)
        return error_at(error, json, "give only one of \"map\", \"ring\" and \"serpentine\"");
    if (keys->ring && (keys->rotate || keys->mirror_x || keys->mirror_y))
        return refuse(error, json, "ring",
                      "it cannot be rotated or mirrored; give its \"first\" and \"direction\"");
    if (keys->ring)
        status = read_ring(layout, keys->ring, &numbering, error);
    else if (keys->map)
        status = pixel_map_read(layout, keys->map, &numbering, origin, error);
    else
        layout_grid(layout, &numbering, keys->serpentine);
    if (status < 0)
        return error_within(error, status, keys->ring ? "ring" : "map");
    layout_turn(layout, keys->mirror_x, keys->mirror_y, keys->rotate);
    return 0;
}

static int read_position(struct placement *placement, const struct chip_keys *keys, const cJSON *json,
                         struct error *error)
{
    static const struct param coordinate = {
        .type = PARAM_NUMBER, .size = sizeof(float), .max = LIMIT_CANVAS_PIXELS};
    placement->has_position = given(json, "x") || given(json, "y");
    placement->x = keys->x;
    placement->y = keys->y;
    placement->has_origin = keys->origin;
    if (!keys->origin)
        return 0;
    if (placement->layout.is_grid)
        return refuse(error, json, "origin",
                      "it is for a ring or free positions; move a grid with \"x\" and \"y\"");
    if (!cJSON_IsArray(keys->origin) || cJSON_GetArraySize(keys->origin) != 2)
        return refuse(error, json, "origin", "%s is not allowed; give [x, y]", json_brief(keys->origin).text);
    int status = param_read(&coordinate, keys->origin->child, &placement->origin[0], error);
    if (status == 0)
        status = param_read(&coordinate, keys->origin->child->next, &placement->origin[1], error);
    return status < 0 ? error_within(error, status, "origin") : 0;
}

int chip_read(struct chip_settings *settings, struct placement *placement, const cJSON *json,
              const struct chip_context *context, struct error *error)
{
    struct chip_keys keys;
    int status = params_read(chip_params, json, &keys, error);
    if (status != 0)
        return status;
    for (const struct param *param = chip_default_params; param->type != PARAM_END; param++) {
        if (!given(json, param->name))
            memcpy((char *)&keys.link + param->offset, (const char *)&context->defaults + param->offset,
                   param->size);
    }
    memcpy(settings->name, keys.name, sizeof settings->name);
    status = read_port(settings, &keys, json, error);
    if (status == 0)
        status = read_part(settings, &keys, json, context, error);
    if (status == 0)
        status = read_layout(&placement->layout, &keys, json, settings->tuning.lines, context->origin, error);
    return status == 0 ? read_position(placement, &keys, json, error) : status;
}

int chip_join(struct chip_settings *chips, size_t index, size_t *bus_count, const cJSON *json,
              struct error *error)
{
    struct chip_settings *chip = &chips[index];
    char bus[sizeof chip->port.device], other_bus[sizeof bus];
    port_settings_bus(&chip->port, bus, sizeof bus);
    chip->bus = *bus_count;
    for (const struct chip_settings *other = chips; other < chip; other++) {
        bool same_device = strcmp(chip->port.device, other->port.device) == 0;
        if (strcmp(chip->name, other->name) == 0)
            return refuse(error, json, "name", "\"%s\" is taken; give each chip its own name", chip->name);
        if (same_device && (chip->port.kind == PORT_SPI || other->port.kind == PORT_SPI))
            return refuse(error, json, chip->port.kind == PORT_SPI ? "spi" : "i2c",
                          "%s is taken by the chip \"%s\"; each chip on SPI needs a node of its own",
                          chip->port.device, other->name);
        if (same_device && chip->port.address == other->port.address)
            return error_within(error,
                                error_at(error, given(json, "address") ? given(json, "address") : json,
                                         "0x%02x on %s is taken by the chip \"%s\"; a bus has room for 0x40, "
                                         "0x44, 0x48 and 0x4c",
                                         chip->port.address, chip->port.device, other->name),
                                "address");
        port_settings_bus(&other->port, other_bus, sizeof other_bus);
        if (strcmp(bus, other_bus) == 0)
            chip->bus = other->bus;
    }
    *bus_count += chip->bus == *bus_count;
    return 0;
}
