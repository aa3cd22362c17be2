#include "protocol/jsonrpc.h"

#include <math.h>
#include <string.h>

enum jsonrpc_code jsonrpc_code_of(int status)
{
    switch (-status) {
    case EINVAL:
        return JSONRPC_INVALID_PARAMS;
    case ENOMEM:
        return JSONRPC_INTERNAL_ERROR;
    case ENOENT:
        return JSONRPC_NOT_FOUND;
    case E2BIG:
    case EAGAIN:
    case EBUSY:
    case EDQUOT:
    case EFBIG:
    case ENOBUFS:
    case ENOSPC:
    case ERANGE:
        return JSONRPC_LIMIT;
    default:
        return JSONRPC_FAILED;
    }
}

int jsonrpc_read_request(struct jsonrpc_request *request, const cJSON *json, struct error *error)
{
    *request = (struct jsonrpc_request){0};
    if (!cJSON_IsObject(json))
        return error_at(error, json,
                        "%s is not a request; give {\"jsonrpc\": \"2.0\", \"id\": 1, \"method\": ...}",
                        json_brief(json).text);
    const cJSON *id = json_member(json, "id");
    if (id && !cJSON_IsString(id) && !cJSON_IsNumber(id) && !cJSON_IsNull(id))
        return error_at(error, id, "id: %s is not allowed; give a text or a number", json_brief(id).text);
    request->id = id;

    const cJSON *version = json_member(json, "jsonrpc");
    if (!cJSON_IsString(version) || strcmp(version->valuestring, "2.0") != 0)
        return error_at(error, json, "jsonrpc: %s is not allowed; give \"2.0\"", json_brief(version).text);
    const cJSON *method = json_member(json, "method");
    if (!cJSON_IsString(method))
        return error_at(error, json, "method: %s is not allowed; give a name", json_brief(method).text);
    request->method = method->valuestring;

    const cJSON *params = json_member(json, "params");
    /* Client libraries say "no parameters" with [] or null. */
    if (!params || cJSON_IsNull(params) || (cJSON_IsArray(params) && !params->child))
        return 0;
    if (!cJSON_IsObject(params) && !cJSON_IsArray(params))
        return error_at(error, params, "params: %s is not allowed; give an object", json_brief(params).text);
    request->params = params;
    return 0;
}

static cJSON *create_envelope(void)
{
    cJSON *envelope = cJSON_CreateObject();
    cJSON_AddStringToObject(envelope, "jsonrpc", "2.0");
    return envelope;
}

/* Adds `body` without taking it, and deletes the envelope. */
static char *print(cJSON *envelope, const char *key, const cJSON *body)
{
    bool is_whole = cJSON_AddItemReferenceToObject(envelope, key, (cJSON *)body);
    char *text = is_whole ? cJSON_PrintUnformatted(envelope) : NULL;
    cJSON_Delete(envelope);
    return text;
}

static char *print_answer(const cJSON *id, const char *key, const cJSON *body)
{
    cJSON *envelope = create_envelope();
    if (cJSON_IsNumber(id) && fabs(id->valuedouble) < 0x1p63 && id->valuedouble == floor(id->valuedouble))
        json_add_int(envelope, "id", (int64_t)id->valuedouble);
    else
        json_add(envelope, "id", id ? cJSON_Duplicate(id, false) : cJSON_CreateNull());
    return print(envelope, key, body);
}

char *jsonrpc_print_result(const cJSON *id, const cJSON *result)
{
    return print_answer(id, "result", result);
}

char *jsonrpc_print_error(const cJSON *id, enum jsonrpc_code code, const char *message)
{
    cJSON *bare = jsonrpc_bare_error(code, message);
    char *text = print_answer(id, "error", json_member(bare, "error"));
    cJSON_Delete(bare);
    return text;
}

char *jsonrpc_print_notification(const char *method, const cJSON *params)
{
    const cJSON none = {.type = cJSON_Object};
    cJSON *envelope = create_envelope();
    cJSON_AddStringToObject(envelope, "method", method);
    return print(envelope, "params", params ? params : &none);
}

cJSON *jsonrpc_bare_error(enum jsonrpc_code code, const char *message)
{
    cJSON *bare = cJSON_CreateObject();
    cJSON *error = cJSON_AddObjectToObject(bare, "error");
    json_add_int(error, "code", code);
    cJSON_AddStringToObject(error, "message", message);
    return bare;
}
