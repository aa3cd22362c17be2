#include "scene/zone_spec.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "protocol/params.h"

struct zone_spec {
    const cJSON *pixels, *ring;
    char chip[NAME_SIZE];
    int x, y, width, height;
};

static int read_indexes(const cJSON *list, uint32_t *pixels, size_t bound, struct error *error)
{
    const struct param index = {.type = PARAM_INT, .size = sizeof(int), .max = (double)bound - 1};
    uint8_t *seen = calloc(bound / 8 + 1, 1);
    if (!seen)
        return error_no_memory(error);
    int status = 0;
    size_t count = 0;
    for (const cJSON *item = list->child; item && status == 0; item = item->next) {
        int pixel = 0;
        status = param_read(&index, item, &pixel, error);
        if (status == 0 && seen[pixel / 8] & 1 << pixel % 8)
            status = error_at(error, item, "pixel %d is in the zone twice; give it once", pixel);
        if (status < 0)
            error_add_place(error, "[%zu]", count);
        seen[pixel / 8] |= 1 << pixel % 8;
        pixels[count++] = pixel;
    }
    free(seen);
    return status;
}

static int read_list(const struct canvas *canvas, const cJSON *list, bool is_ring, struct zone **zone,
                     struct error *error)
{
    size_t count = cJSON_IsArray(list) ? cJSON_GetArraySize(list) : 0;
    if (count == 0)
        return error_at(error, list, "%s is not allowed; give a list of pixel numbers, such as [0, 1]",
                        json_brief(list).text);
    uint32_t *pixels = calloc(count, sizeof *pixels);
    if (!pixels)
        return error_no_memory(error);
    int status = read_indexes(list, pixels, (size_t)canvas->whole.width * canvas->whole.height, error);
    if (status == 0)
        *zone = zone_create_list(canvas, pixels, count, is_ring);
    free(pixels);
    return status;
}

struct zone *zone_create_chip(const struct canvas *canvas, const struct canvas_part *part)
{
    struct rectangle area = {canvas->whole.x + part->x, canvas->whole.y + part->y, part->width, part->height};
    struct zone *zone = zone_create_rectangle(canvas, area);
    if (zone)
        zone->kind = "chip";
    return zone;
}

static int read_chip(const struct canvas *canvas, const cJSON *json, struct zone **zone, struct error *error)
{
    char known[512] = "";
    for (size_t i = 0; i < canvas->part_count; i++) {
        if (strcmp(canvas->parts[i].name, json->valuestring) == 0) {
            *zone = zone_create_chip(canvas, &canvas->parts[i]);
            return 0;
        }
        text_append_item(known, sizeof known, canvas->parts[i].name, i, canvas->part_count);
    }
    return error_at(error, json, "chip: there is no chip %s; give %s", json_brief(json).text, known);
}

static int read_rectangle(const struct canvas *canvas, const cJSON *json, const struct zone_spec *spec,
                          struct zone **zone, struct error *error)
{
    struct rectangle area = {spec->x, spec->y, spec->width ? spec->width : canvas->whole.width - spec->x,
                             spec->height ? spec->height : canvas->whole.height - spec->y};
    if (area.x + area.width > canvas->whole.width || area.y + area.height > canvas->whole.height)
        return error_at(error, json, "a rectangle of %d x %d at %d, %d does not fit the canvas of %d x %d",
                        area.width, area.height, area.x, area.y, canvas->whole.width, canvas->whole.height);
    *zone = zone_create_rectangle(canvas, area);
    return 0;
}

static int read_object(const struct canvas *canvas, const cJSON *json, struct zone **zone,
                       struct error *error)
{
    const struct param table[] = {
        {PARAM(struct zone_spec, pixels, PARAM_JSON)},
        {PARAM(struct zone_spec, ring, PARAM_JSON)},
        {PARAM(struct zone_spec, chip, PARAM_TEXT), .min = 1},
        {PARAM(struct zone_spec, x, PARAM_INT), .max = canvas->whole.width - 1},
        {PARAM(struct zone_spec, y, PARAM_INT), .max = canvas->whole.height - 1},
        {PARAM(struct zone_spec, width, PARAM_INT), .min = 1, .max = canvas->whole.width},
        {PARAM(struct zone_spec, height, PARAM_INT), .min = 1, .max = canvas->whole.height},
        {0},
    };
    struct zone_spec spec = {0};
    int status = cJSON_IsObject(json) ? params_read(table, json, &spec, error) : 0;
    if (status < 0)
        return status;
    bool is_rectangle = json_member(json, "x") || json_member(json, "y") || json_member(json, "width") ||
                        json_member(json, "height");
    if (!!spec.pixels + !!spec.ring + !!spec.chip[0] + is_rectangle != 1)
        return error_at(
            error, json,
            "%s is not a zone; give one of {\"pixels\": [...]}, {\"ring\": [...]}, {\"chip\": NAME} "
            "or {\"x\", \"y\", \"width\", \"height\"}",
            json_brief(json).text);
    if (is_rectangle)
        return read_rectangle(canvas, json, &spec, zone, error);
    if (spec.chip[0])
        return read_chip(canvas, json_member(json, "chip"), zone, error);
    status = read_list(canvas, spec.ring ? spec.ring : spec.pixels, spec.ring, zone, error);
    return status < 0 ? error_within(error, status, "%s", spec.ring ? "ring" : "pixels") : 0;
}

int zone_spec_read(const struct canvas *canvas, const cJSON *json, struct zone **zone, struct error *error)
{
    *zone = NULL;
    int status = cJSON_IsArray(json) ? read_list(canvas, json, false, zone, error)
                                     : read_object(canvas, json, zone, error);
    return status == 0 && !*zone ? error_no_memory(error) : status;
}
