/* layer.*, layers.list, frame.set and pixel.explain. */
#include "api/scene_methods.h"
#include "scene/layers.h"

/* clang-format off */
#define LAYER_PROPERTIES \
    "'name':" SCHEMA_TEXT ",'kind':{'enum':['effect','frame','stream']},'source':" SCHEMA_TEXT \
    ",'zone':" ZONE_SCHEMA ",'width':" SCHEMA_INT ",'height':" SCHEMA_INT ",'priority':" SCHEMA_INT \
    ",'opacity':" SCHEMA_NUMBER ",'blend':" SCHEMA_TEXT ",'effect':" SCHEMA_TEXT ",'params':{'type':'object'}" \
    ",'seed':" SCHEMA_INT ",'start_us':" SCHEMA_INT ",'ttl_ms':{'type':['integer','null']}" \
    ",'fade_out_ms':" SCHEMA_INT ",'owned':" SCHEMA_BOOL ",'pinned':" SCHEMA_BOOL ",'lasting':" SCHEMA_BOOL \
    ",'active':" SCHEMA_BOOL ",'offset_ms':" SCHEMA_NUMBER \
    ",'stream':" SCHEMA_OBJECT("'timeout_ms':" SCHEMA_INT ",'interpolate':" SCHEMA_BOOL ",'timed':" SCHEMA_BOOL \
                               ",'frames':" SCHEMA_INT ",'dropped':" SCHEMA_INT)

static const char layer_schema[] = SCHEMA_OBJECT(LAYER_PROPERTIES);
static const char list_schema[] = SCHEMA_OBJECT("'layers':" SCHEMA_LIST(SCHEMA_OBJECT(LAYER_PROPERTIES)));
static const char get_schema[] =
    SCHEMA_OBJECT(LAYER_PROPERTIES ",'data':" SCHEMA_TEXT ",'format':" SCHEMA_TEXT ",'transfer':" SCHEMA_TEXT);
static const char explain_schema[] = SCHEMA_OBJECT(
    "'pixel':" SCHEMA_INT ",'x':" SCHEMA_INT ",'y':" SCHEMA_INT ",'fitted':" SCHEMA_BOOL ",'color':" SCHEMA_TEXT
    ",'composed':" SCHEMA_TEXT ",'on':" SCHEMA_BOOL ",'brightness':" SCHEMA_NUMBER ",'fading':" SCHEMA_BOOL
    ",'layers':" SCHEMA_LIST(SCHEMA_OBJECT(
        "'name':" SCHEMA_TEXT ",'source':" SCHEMA_TEXT ",'effect':" SCHEMA_TEXT ",'blend':" SCHEMA_TEXT
        ",'opacity':" SCHEMA_NUMBER ",'color':" SCHEMA_TEXT ",'alpha':" SCHEMA_NUMBER ",'light':" SCHEMA_TEXT
        ",'share':" SCHEMA_NUMBER ",'hidden':" SCHEMA_BOOL ",'fading':" SCHEMA_BOOL)));
/* clang-format on */

#define LAYER_NAME_PARAM(owner)                                                            \
    {                                                                                      \
        PARAM(owner, name, PARAM_TEXT), .min = 1, .fallback = "main", .help = "The layer." \
    }

static int answer_with_layer(struct scene *scene, struct api_call *call, const char *name, bool with_data)
{
    cJSON *layer;
    int status = layers_describe_one(scene, name, with_data, &layer, &call->error);
    return status < 0 ? status : answer_with(call, layer);
}

static int set_layer(void *scene, struct api_call *call)
{
    const struct layer_caller caller = {.source = call->peer, .session_id = call->session_id};
    struct layer_request request = *(const struct layer_request *)call->params;
    request.json = call->json;
    int status = layers_set(scene, &request, &caller, &call->error);
    return status < 0 ? status : answer_with_layer(scene, call, request.name, false);
}

static int set_frame(void *scene, struct api_call *call)
{
    const struct layer_request *request = call->params;
    if (!request->pixels && !request->data)
        return error_set(&call->error, -EINVAL,
                         "the frame is missing; give \"pixels\", a list of colours, or \"data\", in base64");
    return set_layer(scene, call);
}

static const struct param get_params[] = {LAYER_NAME_PARAM(struct name_params), {0}};

static int get_layer(void *scene, struct api_call *call)
{
    const struct name_params *params = call->params;
    layers_catch_up(scene);
    return answer_with_layer(scene, call, params->name, true);
}

struct clear_params {
    char name[NAME_SIZE];
    bool all;
    int fade_ms;
};

static const struct param clear_params[] = {
    LAYER_NAME_PARAM(struct clear_params),
    {PARAM(struct clear_params, all, PARAM_BOOL), .fallback = "false", .help = "Removes every layer."},
    FADE_PARAM(struct clear_params),
    {0},
};

static int clear_layer(void *scene, struct api_call *call)
{
    const struct clear_params *params = call->params;
    if (params->all && cJSON_IsString(json_member(call->json, "name")))
        return error_set(&call->error, -EINVAL, "give \"name\" or \"all\", not both");
    size_t count = params->all ? layers_clear_all(scene, params->fade_ms)
                               : layers_clear(scene, params->name, params->fade_ms);
    json_add_int(call->result, "cleared", (int64_t)count);
    return 0;
}

struct move_params {
    char name[NAME_SIZE], above[NAME_SIZE], below[NAME_SIZE];
    int fade_ms;
};

static const struct param move_params[] = {
    LAYER_NAME_PARAM(struct move_params),
    {PARAM(struct move_params, above, PARAM_TEXT), .min = 1,
     .help = "The layer that it is to lie directly above."},
    {PARAM(struct move_params, below, PARAM_TEXT), .min = 1,
     .help = "The layer that it is to lie directly below."},
    FADE_PARAM(struct move_params),
    {0},
};

static int move_layer(void *scene, struct api_call *call)
{
    const struct move_params *params = call->params;
    bool above = params->above[0];
    if (above == !!params->below[0])
        return error_set(&call->error, -EINVAL,
                         "give either \"above\" or \"below\", with another layer's name");
    int status = layers_move(scene, params->name, above ? params->above : params->below, above,
                             params->fade_ms, &call->error);
    return status < 0 ? status : answer_with_layer(scene, call, params->name, false);
}

static int list_layers(void *scene, struct api_call *call)
{
    json_add(call->result, "layers", layers_describe(scene));
    return 0;
}

struct explain_params {
    int pixel, x, y;
};

static const struct param explain_params[] = {
    {PARAM(struct explain_params, pixel, PARAM_INT), .max = LIMIT_CANVAS_PIXELS - 1,
     .help = "The pixel's number, row by row."},
    {PARAM(struct explain_params, x, PARAM_INT), .max = LIMIT_CANVAS_PIXELS - 1,
     .help = "Its column, in place of pixel."},
    {PARAM(struct explain_params, y, PARAM_INT), .max = LIMIT_CANVAS_PIXELS - 1, .help = "Its row."},
    {0},
};

static int explain_pixel(void *scene, struct api_call *call)
{
    const struct explain_params *params = call->params;
    const struct canvas *canvas = layers_canvas(scene);
    bool by_place = json_member(call->json, "x") || json_member(call->json, "y");
    if (by_place == !!json_member(call->json, "pixel"))
        return error_set(&call->error, -EINVAL, "give either \"pixel\", or \"x\" and \"y\"");
    if ((size_t)params->pixel >= canvas_size(canvas))
        return error_set(&call->error, -EINVAL, "pixel: %d is not allowed; give a whole number from 0 to %zu",
                         params->pixel, canvas_size(canvas) - 1);
    if (params->x >= canvas->width || params->y >= canvas->height)
        return error_set(&call->error, -EINVAL, "x %d, y %d is outside the canvas of %d x %d", params->x,
                         params->y, canvas->width, canvas->height);
    layers_explain(scene, params->pixel + params->y * canvas->width + params->x, call->result);
    return 0;
}

const struct api_method layer_methods[] = {
    {"layer.set", "Makes or changes a layer; what is left out keeps its value, and null resets it",
     TAKES(layer_set_params, struct layer_request), .result = layer_schema, .run = set_layer},
    {"frame.set", "Makes or changes a layer that shows one frame",
     TAKES(frame_set_params, struct layer_request), .result = layer_schema, .run = set_frame},
    {"layer.get", "Describes one layer, with the pixels of a frame or a stream",
     TAKES(get_params, struct name_params), .result = get_schema, .read_only = true, .run = get_layer},
    {"layer.move", "Puts a layer directly above or below another, whose priority it takes",
     TAKES(move_params, struct move_params), .result = layer_schema, .run = move_layer},
    {"layer.clear", "Removes a layer, or all of them; one that does not exist is no error",
     TAKES(clear_params, struct clear_params), .result = SCHEMA_OBJECT("'cleared':" SCHEMA_INT),
     .run = clear_layer},
    {"layers.list", "Lists the layers, streams included, lowest first", .result = list_schema,
     .read_only = true, .run = list_layers},
    {"pixel.explain", "Tells which layers give a pixel its colour, topmost first",
     TAKES(explain_params, struct explain_params), .result = explain_schema, .read_only = true,
     .run = explain_pixel},
    {0},
};
