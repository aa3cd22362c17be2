/* Requests to the daemon, with its refusals turned into errors. */
#pragma once

#include "ctl/link.h"
#include "ctl/outcome.h"

/* What a command works with. */
struct ctl {
    struct arguments arguments;
    struct target target;
    /* The parameters of the command's method. Options are in it already. */
    cJSON *params;
    /* The result of the last call. */
    cJSON *result;
    /* Owns those two, and every earlier result. */
    cJSON *kept;
    struct error error;
};

int ctl_init(struct ctl *ctl);
void ctl_finish(struct ctl *ctl);

/* Takes JSON, to be deleted with `ctl`, and returns it. */
cJSON *ctl_keep(struct ctl *ctl, cJSON *json);

/* Calls a method, and sets `result`. `params` may be NULL. */
int ctl_call(struct ctl *ctl, const char *method, const cJSON *params);

/* The text of a request, for free(). */
char *ctl_print_request(const char *method, const cJSON *params);

/* Makes an HTTP request or opens a WebSocket, and fails on a refusal. Destroy `*link` in every case. */
int ctl_open(struct ctl *ctl, const struct link_request *request, struct link **link);

/* Parses what the daemon sent, and fails if it holds an error. The caller deletes `*json` in every case. */
int ctl_read_answer(struct ctl *ctl, const char *text, size_t size, cJSON **json);
