#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "api/api_private.h"
#include "base/text.h"

int api_create(struct api **api, struct error *error)
{
    *api = calloc(1, sizeof **api);
    if (!*api)
        return error_no_memory(error);
    api_add_methods(*api, discovery_methods, *api);
    api_add_methods(*api, session_methods, NULL);
    return 0;
}

void api_destroy(struct api *api)
{
    assert(!api || LIST_EMPTY(&api->sessions));
    if (api)
        api_forget_results(api);
    free(api);
}

void api_forget_results(struct api *api)
{
    cJSON_Delete(api->results);
    api->results = NULL;
}

/* Building and printing such a result takes milliseconds, and copying its text microseconds. */
int api_run_method(struct api *api, const struct api_method *method, void *context, struct api_call *call)
{
    if (!method->is_remembered)
        return method->run(context, call);
    if (!api->results)
        api->results = cJSON_CreateObject();
    const cJSON *known = json_member(api->results, method->name);
    if (!known) {
        int status = method->run(context, call);
        if (status < 0)
            return status;
        char *text = cJSON_PrintUnformatted(call->result);
        known = text ? json_add(api->results, method->name, cJSON_CreateRaw(text)) : NULL;
        free(text);
    }
    cJSON_Delete(call->result);
    call->result = known ? cJSON_CreateRaw(known->valuestring) : NULL;
    return call->result ? 0 : error_no_memory(&call->error);
}

void api_add_methods(struct api *api, const struct api_method *methods, void *context)
{
    assert(api->table_count < API_TABLES_MAX);
    api->tables[api->table_count++] = (struct api_table){methods, context};
    api_forget_results(api);
}

void api_on_session_end(struct api *api, void (*ended)(void *context, uint64_t session_id), void *context)
{
    assert(api->observer_count < API_OBSERVERS_MAX);
    api->observers[api->observer_count++] = (struct api_observer){ended, context};
}

static void refuse_name(const struct api *api, const char *name, struct error *error)
{
    struct suggestion suggestion = {.word = name};
    for (size_t i = 0; i < api->table_count; i++) {
        for (const struct api_method *method = api->tables[i].methods; method->name; method++)
            suggestion_offer(&suggestion, method->name);
    }
    if (suggestion.best)
        error_format(error, NULL, "unknown method \"%.64s\"; did you mean \"%s\"?", name, suggestion.best);
    else
        error_format(error, NULL, "unknown method \"%.64s\"; rpc.discover lists them", name);
}

const struct api_method *api_find_method(const struct api *api, const char *name, void **context,
                                         struct error *error)
{
    for (size_t i = 0; i < api->table_count; i++) {
        for (const struct api_method *method = api->tables[i].methods; method->name; method++) {
            if (strcmp(method->name, name) == 0) {
                *context = api->tables[i].context;
                return method;
            }
        }
    }
    refuse_name(api, name, error);
    return NULL;
}
