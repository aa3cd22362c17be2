/* Calls the daemon's own API, for methods that answer at once. */
#pragma once

#include "api/session.h"

struct caller {
    struct api_session *session;
    cJSON *answer;
    void (*on_event)(void *context, const char *event);
    void *context;
};

/* `on_event` comes in the middle of a change, and must not call the API. */
int caller_init(struct caller *caller, struct api *api, void (*on_event)(void *context, const char *event),
                void *context, struct error *error);
void caller_finish(struct caller *caller);

/* Takes `params`, which may be NULL. Gives the result, which the caller deletes, or NULL and the reason. */
cJSON *caller_ask(struct caller *caller, const char *method, cJSON *params, struct error *error);

/* The same when only success matters. */
int caller_tell(struct caller *caller, const char *method, cJSON *params, struct error *error);

/* The member of a list whose "name" is this one, or NULL. */
const cJSON *caller_find_named(const cJSON *list, const char *name);

/* A member's text, or "" if it has none. */
const char *caller_text(const cJSON *object, const char *key);
