/* What the files that implement api.h and session.h share. */
#pragma once

#include <sys/queue.h>

#include "api/session.h"

enum { API_TABLES_MAX = 32, API_OBSERVERS_MAX = 8 };

struct api {
    size_t table_count;
    struct api_table {
        const struct api_method *methods;
        void *context;
    } tables[API_TABLES_MAX];

    size_t observer_count;
    struct api_observer {
        void (*ended)(void *context, uint64_t session_id);
        void *context;
    } observers[API_OBSERVERS_MAX];

    /* By method, as printed text. */
    cJSON *results;

    LIST_HEAD(, api_session) sessions;
    uint64_t last_session_id;
};

struct api_session {
    struct api *api;
    LIST_ENTRY(api_session) link;
    struct api_session_options options;
    char peer[96];
    uint64_t id;
    /* The patterns of events.subscribe, or NULL. */
    cJSON *subscriptions;
    /* A closed session stays in memory until its last message is answered. */
    bool is_closed;
    size_t open_messages, waiting_calls;
};

/* Returns the method and its table's context, or NULL with the nearest name in `error`. */
const struct api_method *api_find_method(const struct api *api, const char *name, void **context,
                                         struct error *error);

/* Runs a method, unless its result is remembered. */
int api_run_method(struct api *api, const struct api_method *method, void *context, struct api_call *call);

struct api_session *api_call_session(struct api_call *call);

/* Frees a session that is closed and has no message open. */
void api_session_release(struct api_session *session);

extern const struct api_method session_methods[], discovery_methods[];
