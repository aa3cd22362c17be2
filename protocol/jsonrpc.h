/* The envelopes of JSON-RPC 2.0. Every text returned is for free(), and NULL without memory. */
#pragma once

#include "protocol/json.h"

enum jsonrpc_code {
    JSONRPC_PARSE_ERROR = -32700,
    JSONRPC_INVALID_REQUEST = -32600,
    JSONRPC_METHOD_NOT_FOUND = -32601,
    JSONRPC_INVALID_PARAMS = -32602,
    JSONRPC_INTERNAL_ERROR = -32603,
    /* The rest are ours, from the range that the standard leaves to servers. */
    JSONRPC_FAILED = -32000,
    JSONRPC_DENIED = -32001,
    JSONRPC_NOT_FOUND = -32002,
    JSONRPC_LIMIT = -32003,
};

/* The code for a negative errno. */
enum jsonrpc_code jsonrpc_code_of(int status);

/* Borrows from the JSON that was read. */
struct jsonrpc_request {
    const char *method;
    /* NULL if there are none. */
    const cJSON *params;
    /* NULL in a notification. */
    const cJSON *id;
};

/* Fails if `json` is an invalid request. `request->id` is set even then, if it could be read. */
int jsonrpc_read_request(struct jsonrpc_request *request, const cJSON *json, struct error *error);

/* An `id` of NULL is written as null. */
char *jsonrpc_print_result(const cJSON *id, const cJSON *result);
char *jsonrpc_print_error(const cJSON *id, enum jsonrpc_code code, const char *message);
char *jsonrpc_print_notification(const char *method, const cJSON *params);

/* {"error": {"code": ..., "message": ...}}, for refusals outside JSON-RPC. */
cJSON *jsonrpc_bare_error(enum jsonrpc_code code, const char *message);
