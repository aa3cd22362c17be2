/* The method tables behind scene_api.h. */
#pragma once

#include "api/api.h"
#include "scene/scene.h"

/* Their context is the scene. */
extern const struct api_method layer_methods[], output_methods[];

/* Their context is the state. */
extern const struct api_method preset_methods[], storage_methods[];

/* Their context is a struct thumbnails. */
extern const struct api_method effect_methods[];

/* The result of output.get. */
cJSON *output_methods_describe(const struct scene *scene);

/* A method's parameters, for its entry in a table. */
#define TAKES(table, type) .params = (table), .params_size = sizeof(type)

/* The parameters of a method that takes only a name. */
struct name_params {
    char name[NAME_SIZE];
};

#define NAME_PARAM(owner, text)                                                    \
    {                                                                              \
        PARAM(owner, name, PARAM_TEXT), .min = 1, .required = true, .help = (text) \
    }

/* Makes `result`, which is NULL if memory ran out, the call's result. */
static inline int answer_with(struct api_call *call, cJSON *result)
{
    if (!result)
        return error_no_memory(&call->error);
    cJSON_Delete(call->result);
    call->result = result;
    return 0;
}

/* Pieces of result schemas. */
#define SCHEMA_OBJECT(properties) "{'type':'object','properties':{" properties "}}"
#define SCHEMA_LIST(item) "{'type':'array','items':" item "}"
#define SCHEMA_TEXT "{'type':'string'}"
#define SCHEMA_TEXT_OR_NULL "{'type':['string','null']}"
#define SCHEMA_INT "{'type':'integer'}"
#define SCHEMA_NUMBER "{'type':'number'}"
#define SCHEMA_BOOL "{'type':'boolean'}"
