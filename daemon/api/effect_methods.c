/* effects.list, palettes.list and effect.render. */
#include "api/scene_methods.h"
#include "api/thumbnails.h"
#include "effects/effect.h"
#include "protocol/palette_codec.h"
#include "protocol/params.h"

/* clang-format off */
static const char effects_schema[] = SCHEMA_OBJECT("'effects':" SCHEMA_LIST(SCHEMA_OBJECT(
    "'name':" SCHEMA_TEXT ",'description':" SCHEMA_TEXT ",'group':" SCHEMA_TEXT
    ",'params':" SCHEMA_LIST(SCHEMA_OBJECT(
        "'name':" SCHEMA_TEXT ",'type':" SCHEMA_TEXT ",'description':" SCHEMA_TEXT ",'default':{},'min':" SCHEMA_NUMBER
        ",'max':" SCHEMA_NUMBER ",'unit':" SCHEMA_TEXT ",'choices':" SCHEMA_LIST(SCHEMA_TEXT)
        ",'max_bytes':" SCHEMA_INT ",'required':" SCHEMA_BOOL)))));
static const char palettes_schema[] = SCHEMA_OBJECT(
    "'palettes':" SCHEMA_LIST(SCHEMA_OBJECT("'name':" SCHEMA_TEXT ",'colors':" SCHEMA_LIST(SCHEMA_TEXT))));
static const char render_schema[] = SCHEMA_OBJECT(
    "'width':" SCHEMA_INT ",'height':" SCHEMA_INT ",'frames':" SCHEMA_INT ",'fps':" SCHEMA_NUMBER
    ",'still':" SCHEMA_BOOL ",'data':{'type':'string','contentEncoding':'base64'}");
/* clang-format on */

static int list_effects(void *context, struct api_call *call)
{
    (void)context;
    cJSON *list = cJSON_AddArrayToObject(call->result, "effects");
    for (const struct effect *const *effect = effect_list; *effect; effect++) {
        cJSON *entry = json_add(list, NULL, cJSON_CreateObject());
        cJSON_AddStringToObject(entry, "name", (*effect)->name);
        cJSON_AddStringToObject(entry, "description", (*effect)->description);
        cJSON_AddStringToObject(entry, "group", (*effect)->group);
        json_add(entry, "params", params_describe((*effect)->params));
    }
    return 0;
}

static int list_palettes(void *context, struct api_call *call)
{
    (void)context;
    json_add(call->result, "palettes", palettes_describe());
    return 0;
}

#define MEMBER(member, kind) PARAM(struct thumbnail_params, member, kind)

static const struct param render_params[] = {
    {MEMBER(effect, PARAM_TEXT), .min = 1, .required = true, .help = "A name from effects.list."},
    {MEMBER(params, PARAM_JSON), .schema = "{'type':['object','null']}", .help = "The effect's parameters."},
    {MEMBER(width, PARAM_INT), .min = 1, .max = 256, .fallback = "12",
     .help = "Pixels in a row, or in the ring."},
    {MEMBER(height, PARAM_INT), .min = 1, .max = 256, .fallback = "8", .help = "Rows. A ring has one."},
    {MEMBER(ring, PARAM_BOOL), .fallback = "false",
     .help = "The pixels stand in a circle, clockwise from the top."},
    {MEMBER(mono, PARAM_BOOL), .fallback = "false", .help = "The LEDs are of one colour."},
    {MEMBER(frames, PARAM_INT), .min = 1, .max = 600, .fallback = "1", .help = "How many frames."},
    {MEMBER(fps, PARAM_NUMBER), .min = 0.01, .max = 1000, .fallback = "20", .help = "Their rate."},
    {MEMBER(time_ms, PARAM_NUMBER), .max = 1e13, .fallback = "0", .unit = "ms",
     .help = "The time of the first frame, from the effect's start."},
    {MEMBER(seed, PARAM_INT), .max = UINT32_MAX, .fallback = "0",
     .help = "Picks the effect's random pattern."},
    {MEMBER(format, PARAM_INCLUDE), .members = frame_format_params},
    {0},
};

static int render_effect(void *thumbnails, struct api_call *call)
{
    return thumbnails_render(thumbnails, call);
}

const struct api_method effect_methods[] = {
    {"effects.list", "Lists the effects, each with the table of its parameters", .result = effects_schema,
     .read_only = true, .is_remembered = true, .run = list_effects},
    {"palettes.list", "Lists the named palettes, each with samples of its colours", .result = palettes_schema,
     .read_only = true, .is_remembered = true, .run = list_palettes},
    {"effect.render", "Renders raw frames of an effect on a small shape, and leaves the display alone",
     TAKES(render_params, struct thumbnail_params), .result = render_schema, .read_only = true,
     .run = render_effect},
    {0},
};
