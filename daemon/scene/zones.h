/* The named zones of a canvas: those that the configuration gives, and one for each chip. Immutable. */
#pragma once

#include "protocol/json.h"
#include "scene/canvas.h"

struct zones;

/* `json` is the `zones` setting, or NULL. Neither it nor the canvas is needed afterwards. */
int zones_create(struct zones **zones, const struct canvas *canvas, const cJSON *json, struct error *error);
void zones_destroy(struct zones *zones);

/* For info.get: [{name, kind, width, height, pixels: [canvas indexes]}]. */
cJSON *zones_describe(const struct zones *zones);

/* Checks a `zone` parameter (a name, a zone written out, or NULL for all) and gives a frame's size in pixels.
 */
int zones_measure(const struct zones *zones, const cJSON *zone, size_t *pixel_count, struct error *error);

/* The JSON Schema of a `zone` parameter, written with ' for ". */
#define ZONE_SCHEMA                                                                                          \
    "{'type':['string','object','array','null'],'items':{'type':'integer'},'properties':{"                   \
    "'pixels':{'type':'array','items':{'type':'integer'}},'ring':{'type':'array','items':{'type':'integer'}" \
    "},"                                                                                                     \
    "'chip':{'type':'string'},'x':{'type':'integer'},'y':{'type':'integer'},'width':{'type':'integer'},"     \
    "'height':{'type':'integer'}}}"

struct zone;

/* The zone that a `zone` parameter means. The caller releases it. */
int zones_resolve(const struct zones *zones, const cJSON *json, struct zone **zone, struct error *error);
