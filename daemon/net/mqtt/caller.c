#include "net/mqtt/caller.h"

#include <string.h>

static void take_answer(void *context, void *tag, const char *text, size_t size)
{
    (void)tag;
    struct caller *caller = context;
    cJSON_Delete(caller->answer);
    /* The daemon's own JSON needs none of the checks of json_parse(). */
    caller->answer = text ? cJSON_ParseWithLength(text, size) : NULL;
}

static void take_event(void *context, const char *event, const char *text, size_t size)
{
    (void)text;
    (void)size;
    struct caller *caller = context;
    caller->on_event(caller->context, event);
}

int caller_init(struct caller *caller, struct api *api, void (*on_event)(void *context, const char *event),
                void *context, struct error *error)
{
    *caller = (struct caller){.on_event = on_event, .context = context};
    struct api_session_options options = {
        .peer = "mqtt", .context = caller, .on_answer = take_answer, .on_event = take_event};
    return api_session_open(&caller->session, api, &options, error);
}

void caller_finish(struct caller *caller)
{
    if (caller->session)
        api_session_close(caller->session);
    cJSON_Delete(caller->answer);
    *caller = (struct caller){0};
}

cJSON *caller_ask(struct caller *caller, const char *method, cJSON *params, struct error *error)
{
    cJSON *request = json_literal("{'jsonrpc':'2.0','id':1}");
    cJSON_AddStringToObject(request, "method", method);
    if (params)
        json_add(request, "params", params);
    char *text = cJSON_PrintUnformatted(request);
    if (text)
        api_session_receive(caller->session, text, strlen(text), NULL);
    cJSON_free(text);
    cJSON_Delete(request);
    cJSON *result = cJSON_DetachItemFromObjectCaseSensitive(caller->answer, "result");
    if (!result)
        error_format(error, NULL, "%s: %s", method,
                     caller->answer ? caller_text(json_member(caller->answer, "error"), "message")
                                    : "no answer");
    cJSON_Delete(caller->answer);
    caller->answer = NULL;
    return result;
}

int caller_tell(struct caller *caller, const char *method, cJSON *params, struct error *error)
{
    cJSON *result = caller_ask(caller, method, params, error);
    int status = result ? 0 : -EINVAL;
    cJSON_Delete(result);
    return status;
}

const char *caller_text(const cJSON *object, const char *key)
{
    const char *text = cJSON_GetStringValue(json_member(object, key));
    return text ? text : "";
}

const cJSON *caller_find_named(const cJSON *list, const char *name)
{
    const cJSON *item;
    cJSON_ArrayForEach(item, list) {
        if (strcmp(caller_text(item, "name"), name) == 0)
            return item;
    }
    return NULL;
}
