/* Sessions, and the events that they subscribe to. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "api/api_private.h"
#include "protocol/jsonrpc.h"

enum { PATTERNS_MAX = 64, PATTERN_LENGTH_MAX = 64 };

int api_session_open(struct api_session **session, struct api *api, const struct api_session_options *options,
                     struct error *error)
{
    struct api_session *opened = *session = calloc(1, sizeof *opened);
    if (!opened)
        return error_no_memory(error);
    opened->api = api;
    opened->options = *options;
    snprintf(opened->peer, sizeof opened->peer, "%s", options->peer);
    opened->id = options->on_event ? ++api->last_session_id : 0;
    LIST_INSERT_HEAD(&api->sessions, opened, link);
    return 0;
}

void api_session_release(struct api_session *session)
{
    if (!session->is_closed || session->open_messages)
        return;
    cJSON_Delete(session->subscriptions);
    free(session);
}

void api_session_close(struct api_session *session)
{
    if (!session)
        return;
    struct api *api = session->api;
    uint64_t id = session->id;
    LIST_REMOVE(session, link);
    session->is_closed = true;
    api_session_release(session);
    for (size_t i = 0; id && i < api->observer_count; i++)
        api->observers[i].ended(api->observers[i].context, id);
}

static bool is_subscribed(const struct api_session *session, const char *event)
{
    const cJSON *pattern;
    cJSON_ArrayForEach(pattern, session->subscriptions) {
        const char *text = pattern->valuestring;
        size_t length = strcspn(text, "*");
        if (strncmp(text, event, length) == 0 && (text[length] || !event[length]))
            return true;
    }
    return false;
}

bool api_wants(const struct api *api, const char *event)
{
    for (const struct api_session *session = LIST_FIRST(&api->sessions); session;
         session = LIST_NEXT(session, link)) {
        if (is_subscribed(session, event))
            return true;
    }
    return false;
}

void api_emit(struct api *api, const char *event, cJSON *data)
{
    char *text = api_wants(api, event) ? jsonrpc_print_notification(event, data) : NULL;
    cJSON_Delete(data);
    if (!text)
        return;
    size_t size = strlen(text);
    for (struct api_session *session = LIST_FIRST(&api->sessions); session;
         session = LIST_NEXT(session, link)) {
        if (is_subscribed(session, event))
            session->options.on_event(session->options.context, event, text, size);
    }
    free(text);
}

struct subscribe_params {
    const cJSON *events;
};

static const struct param subscribe_params[] = {
    {PARAM(struct subscribe_params, events, PARAM_JSON),
     .schema = "{'type':'array','items':{'type':'string'}}",
     .help = "Names of events, each of which may end in *. Left out, all of them; empty, none"},
    {0},
};

static int check_patterns(const cJSON *patterns, struct error *error)
{
    if (!cJSON_IsArray(patterns) || cJSON_GetArraySize(patterns) > PATTERNS_MAX)
        return error_at(error, patterns, "events: %s is not allowed; give a list of up to %d names",
                        json_brief(patterns).text, PATTERNS_MAX);
    const cJSON *pattern;
    cJSON_ArrayForEach(pattern, patterns) {
        const char *text = cJSON_IsString(pattern) ? pattern->valuestring : "";
        const char *star = strchr(text, '*');
        if (!text[0] || strlen(text) > PATTERN_LENGTH_MAX || (star && star[1]))
            return error_at(error, pattern,
                            "events: %s is not allowed; give an event's name, or its start and *",
                            json_brief(pattern).text);
    }
    return 0;
}

static int subscribe(void *context, struct api_call *call)
{
    (void)context;
    struct api_session *session = api_call_session(call);
    const cJSON *events = ((const struct subscribe_params *)call->params)->events;
    if (!session->options.on_event)
        return error_set(&call->error, -ENOTSUP,
                         "events need a connection that lasts; open /rpc as a WebSocket");
    int status = events ? check_patterns(events, &call->error) : 0;
    if (status < 0)
        return status;
    cJSON *patterns = events ? cJSON_Duplicate(events, true) : json_literal("['*']");
    if (!patterns)
        return error_no_memory(&call->error);
    cJSON_Delete(session->subscriptions);
    session->subscriptions = patterns;
    json_add(call->result, "events", cJSON_Duplicate(patterns, true));
    return 0;
}

static int describe(void *context, struct api_call *call)
{
    (void)context;
    cJSON_AddStringToObject(call->result, "peer", call->peer);
    cJSON_AddBoolToObject(call->result, "read_only", api_call_session(call)->options.read_only);
    return 0;
}

const struct api_method session_methods[] = {
    {.name = "events.subscribe",
     .summary = "Chooses the events that this connection gets, in place of those chosen before",
     .params = subscribe_params,
     .params_size = sizeof(struct subscribe_params),
     .result = "{'type':'object','properties':{'events':{'type':'array','items':{'type':'string'}}}}",
     .read_only = true,
     .run = subscribe},
    {.name = "session.get",
     .summary = "Tells how the daemon sees the caller, and whether it may change anything",
     .result = "{'type':'object','properties':{'peer':{'type':'string'},'read_only':{'type':'boolean'}}}",
     .read_only = true,
     .run = describe},
    {0},
};
