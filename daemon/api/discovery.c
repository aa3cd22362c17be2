/* rpc.discover: the method tables as an OpenRPC document. */
#include "api/api_private.h"
#include "protocol/params.h"

static void add_params(cJSON *list, const struct param *table)
{
    struct param flat[PARAMS_MAX];
    size_t count = params_flatten(table, flat);
    /* OpenRPC wants the required ones first. */
    for (int required = 1; required >= 0; required--) {
        for (const struct param *param = flat; param < flat + count; param++) {
            if (param->required != required)
                continue;
            cJSON *descriptor = json_add(list, NULL, cJSON_CreateObject());
            cJSON_AddStringToObject(descriptor, "name", param->name);
            if (param->help)
                cJSON_AddStringToObject(descriptor, "description", param->help);
            cJSON_AddBoolToObject(descriptor, "required", param->required);
            json_add(descriptor, "schema", param_schema(param));
            if (param->unit)
                cJSON_AddStringToObject(descriptor, "x-unit", param->unit);
        }
    }
}

static void add_method(cJSON *list, const struct api_method *method)
{
    cJSON *entry = json_add(list, NULL, cJSON_CreateObject());
    cJSON_AddStringToObject(entry, "name", method->name);
    cJSON_AddStringToObject(entry, "summary", method->summary);
    cJSON_AddStringToObject(entry, "paramStructure", "by-name");
    add_params(cJSON_AddArrayToObject(entry, "params"), method->params);
    cJSON *result = cJSON_AddObjectToObject(entry, "result");
    cJSON_AddStringToObject(result, "name", "result");
    json_add(result, "schema", json_literal(method->result ? method->result : "{'type':'object'}"));
    cJSON_AddBoolToObject(entry, "x-read-only", method->read_only);
}

static int discover(void *context, struct api_call *call)
{
    const struct api *api = context;
    cJSON_AddStringToObject(call->result, "openrpc", "1.3.2");
    json_add(call->result, "info",
             json_literal("{'title':'lp586xd','description':'The display server for LP586x LED matrices',"
                          "'version':'" LP586XD_VERSION "','license':{'name':'MIT'}}"));
    cJSON *methods = cJSON_AddArrayToObject(call->result, "methods");
    for (size_t i = 0; i < api->table_count; i++) {
        for (const struct api_method *method = api->tables[i].methods; method->name; method++)
            add_method(methods, method);
    }
    return 0;
}

const struct api_method discovery_methods[] = {
    {.name = "rpc.discover",
     .summary = "Describes every method, as an OpenRPC document",
     .result = "{'type':'object','required':['openrpc','info','methods']}",
     .read_only = true,
     .is_remembered = true,
     .run = discover},
    {0},
};
