#include "scene/zones.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "scene/zone_spec.h"

enum { ZONES_MAX = 1024 };

struct zones {
    /* A copy, for the zones that clients write out. */
    struct canvas canvas;
    struct zone *everything;
    size_t count;
    struct zone *named[];
};

static struct zone *find(const struct zones *zones, const char *name)
{
    for (size_t i = 0; i < zones->count; i++) {
        if (strcmp(zones->named[i]->spec->valuestring, name) == 0)
            return zones->named[i];
    }
    return NULL;
}

/* Takes the zone, which is NULL if memory ran out. */
static int add(struct zones *zones, const char *name, struct zone *zone, struct error *error)
{
    if (!zone)
        return error_no_memory(error);
    zones->named[zones->count++] = zone;
    zone->spec = cJSON_CreateString(name);
    return zone->spec ? 0 : error_no_memory(error);
}

static int copy_canvas(struct canvas *copy, const struct canvas *canvas, struct error *error)
{
    *copy = *canvas;
    copy->pixels = calloc(canvas_size(canvas), sizeof *copy->pixels);
    copy->parts = calloc(canvas->part_count + 1, sizeof *copy->parts);
    if (!copy->pixels || !copy->parts)
        return error_no_memory(error);
    memcpy(copy->pixels, canvas->pixels, canvas_size(canvas) * sizeof *copy->pixels);
    for (size_t i = 0; i < canvas->part_count; i++)
        copy->parts[i] = canvas->parts[i];
    return 0;
}

static int fill(struct zones *zones, const cJSON *json, struct error *error)
{
    const struct canvas *canvas = &zones->canvas;
    zones->everything =
        zone_create_rectangle(canvas, (struct rectangle){0, 0, canvas->whole.width, canvas->whole.height});
    int status = zones->everything ? 0 : error_no_memory(error);
    for (const cJSON *member = json ? json->child : NULL; member && status == 0; member = member->next) {
        if (!member->string[0] || strlen(member->string) >= NAME_SIZE)
            return error_at(error, member, "\"%.64s\" cannot name a zone; give 1 to %d bytes", member->string,
                            NAME_SIZE - 1);
        struct zone *zone;
        status = zone_spec_read(canvas, member, &zone, error);
        if (status < 0)
            return error_within(error, status, "%s", member->string);
        status = add(zones, member->string, zone, error);
    }
    for (size_t i = 0; i < canvas->part_count && status == 0; i++) {
        if (!find(zones, canvas->parts[i].name))
            status = add(zones, canvas->parts[i].name, zone_create_chip(canvas, &canvas->parts[i]), error);
    }
    return status;
}

int zones_create(struct zones **zones, const struct canvas *canvas, const cJSON *json, struct error *error)
{
    *zones = NULL;
    if (json && !cJSON_IsObject(json) && !cJSON_IsNull(json))
        return error_at(error, json,
                        "%s is not allowed; give an object, such as {\"wan\": {\"pixels\": [0]}}",
                        json_brief(json).text);
    size_t count = cJSON_GetArraySize(json);
    if (count > ZONES_MAX)
        return error_at(error, json, "%zu zones are too many; give at most %d", count, ZONES_MAX);
    struct zones *made = calloc(1, sizeof *made + (count + canvas->part_count) * sizeof(struct zone *));
    if (!made)
        return error_no_memory(error);
    int status = copy_canvas(&made->canvas, canvas, error);
    if (status == 0)
        status = fill(made, json, error);
    if (status < 0)
        zones_destroy(made);
    else
        *zones = made;
    return status;
}

void zones_destroy(struct zones *zones)
{
    if (!zones)
        return;
    for (size_t i = 0; i < zones->count; i++)
        zone_release(zones->named[i]);
    zone_release(zones->everything);
    free(zones->canvas.pixels);
    free(zones->canvas.parts);
    free(zones);
}

cJSON *zones_describe(const struct zones *zones)
{
    cJSON *list = cJSON_CreateArray();
    for (size_t i = 0; i < zones->count; i++) {
        const struct zone *zone = zones->named[i];
        cJSON *entry = json_add(list, NULL, cJSON_CreateObject());
        cJSON_AddStringToObject(entry, "name", zone->spec->valuestring);
        cJSON_AddStringToObject(entry, "kind", zone->kind);
        json_add_int(entry, "width", zone->width);
        json_add_int(entry, "height", zone->height);
        cJSON *pixels = cJSON_AddArrayToObject(entry, "pixels");
        for (size_t point = 0; point < zone->shape.count; point++)
            json_add_int(pixels, NULL, zone->targets[point]);
    }
    return list;
}

static int refuse_name(const struct zones *zones, const cJSON *json, struct error *error)
{
    char known[512] = "";
    for (size_t i = 0; i < zones->count; i++)
        text_append_item(known, sizeof known, zones->named[i]->spec->valuestring, i, zones->count);
    return error_at(error, json, "there is no zone %s; give %s", json_brief(json).text,
                    known[0] ? known : "one written out");
}

int zones_resolve(const struct zones *zones, const cJSON *json, struct zone **zone, struct error *error)
{
    const char *name = cJSON_GetStringValue(json);
    if (!json || cJSON_IsNull(json) || name) {
        *zone = zone_hold(name ? find(zones, name) : zones->everything);
        return *zone ? 0 : refuse_name(zones, json, error);
    }
    int status = zone_spec_read(&zones->canvas, json, zone, error);
    if (status < 0)
        return status;
    (*zone)->spec = cJSON_Duplicate(json, true);
    if ((*zone)->spec)
        return 0;
    zone_release(*zone);
    *zone = NULL;
    return error_no_memory(error);
}

int zones_measure(const struct zones *zones, const cJSON *zone, size_t *pixel_count, struct error *error)
{
    struct zone *resolved;
    int status = zones_resolve(zones, zone, &resolved, error);
    if (status < 0)
        return status;
    *pixel_count = resolved->shape.length;
    zone_release(resolved);
    return 0;
}
