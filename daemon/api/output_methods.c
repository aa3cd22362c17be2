/* output.set and output.get: on, off and brightness. */
#include "api/scene_methods.h"
#include "scene/fade.h"

static const char output_schema[] = SCHEMA_OBJECT("'on':" SCHEMA_BOOL ",'brightness':" SCHEMA_NUMBER);

struct output_params {
    bool on;
    double brightness;
    int fade_ms;
};

static const struct param output_params[] = {
    {PARAM(struct output_params, on, PARAM_BOOL), .fallback = "true",
     .help = "Off beats every layer and stream."},
    {PARAM(struct output_params, brightness, PARAM_NUMBER), .max = 1, .fallback = "1",
     .help = "As CIE lightness, so 0.5 looks half as bright."},
    FADE_PARAM(struct output_params),
    {0},
};

cJSON *output_methods_describe(const struct scene *scene)
{
    struct scene_output output = scene_get_output(scene);
    cJSON *object = cJSON_CreateObject();
    cJSON_AddBoolToObject(object, "on", output.on);
    cJSON_AddNumberToObject(object, "brightness", output.brightness);
    return object;
}

static int get_output(void *scene, struct api_call *call)
{
    return answer_with(call, output_methods_describe(scene));
}

static int set_output(void *scene, struct api_call *call)
{
    const struct output_params *params = call->params;
    struct scene_output output = scene_get_output(scene);
    bool gives_on = json_member(call->json, "on");
    bool gives_brightness = json_member(call->json, "brightness");
    output.on = gives_on ? params->on : output.on;
    output.brightness = gives_brightness ? params->brightness : output.brightness;
    if (gives_on || gives_brightness)
        scene_set_output(scene, output, params->fade_ms);
    return get_output(scene, call);
}

const struct api_method output_methods[] = {
    {"output.set", "Switches the display on or off, or sets its brightness; what is left out keeps its value",
     TAKES(output_params, struct output_params), .result = output_schema, .run = set_output},
    {"output.get", "Tells whether the display is on, and its brightness", .result = output_schema,
     .read_only = true, .run = get_output},
    {0},
};
