/* JSON-RPC: a table of methods, the sessions that call them, and events. Knows nothing of sockets. */
#pragma once

#include "base/param.h"
#include "protocol/json.h"

struct api;
struct api_session;

/* One request, valid until it is answered. */
struct api_call {
    /* The method's own struct, read and checked by its table. */
    const void *params;
    /* The parameters as they came, or NULL: for telling "left out" from null. */
    const cJSON *json;
    /* Who asks, such as "ws 127.0.0.1:40112". */
    const char *peer;
    /* Not 0 if the caller has a connection that lasts, whose end api_on_session_end() reports. */
    uint64_t session_id;
    /* An empty object for the method to fill, or to replace. */
    cJSON *result;
    struct error error;
};

/* A method returns this to answer later, with api_call_finish(). */
enum { API_DEFERRED = 1 };

struct api_method {
    const char *name;
    const char *summary;
    const struct param *params;
    size_t params_size;
    /* The result's JSON Schema, written with ' for ". NULL for an empty object. */
    const char *result;
    /* It changes nothing, so a read-only token may call it. */
    bool read_only;
    /* It takes no parameters, does not defer, and gives the same long result until api_forget_results(). */
    bool is_remembered;
    /* Returns 0, API_DEFERRED, or a negative errno with call->error set. -EINVAL is "invalid params". */
    int (*run)(void *context, struct api_call *call);
};

/* Comes with rpc.discover and events.subscribe. */
int api_create(struct api **api, struct error *error);

/* After every session has ended and every deferred call is finished. */
void api_destroy(struct api *api);

/* Adds a table that ends with {0}. */
void api_add_methods(struct api *api, const struct api_method *methods, void *context);

/*
 * Answers a deferred call: exactly once, even if its session has ended meanwhile. It may be called before
 * run() has returned API_DEFERRED.
 */
void api_call_finish(struct api_call *call, int status);

/* Something has changed that a method with `is_remembered` describes. */
void api_forget_results(struct api *api);

/* Tells subscribers, as the notification {"method": event, "params": data}. Takes `data`, which may be NULL.
 */
void api_emit(struct api *api, const char *event, cJSON *data);

/* Whether anybody subscribes to an event, for those that are costly to describe. */
bool api_wants(const struct api *api, const char *event);

void api_on_session_end(struct api *api, void (*ended)(void *context, uint64_t session_id), void *context);
