/* One JSON-RPC message, from its text through its calls to its answer. */
#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "api/api_private.h"
#include "base/clock.h"
#include "base/limits.h"
#include "pool.h"
#include "protocol/jsonrpc.h"
#include "protocol/params.h"

struct api_message {
    struct api_session *session;
    void *tag;
    cJSON *json;
    bool is_batch;
    /* The request to start next, and its place. */
    const cJSON *next;
    size_t next_index;
    /* NULL unless the message is to be freed on the pool. */
    uv_loop_t *disposal_loop;
    struct pool_task disposal;
    /* The calls not yet answered, and one more while calls are still being started. */
    size_t holds;
    size_t answer_bytes;
    size_t count;
    /* In the order of the requests. NULL for a notification. */
    char *answers[];
};

struct call {
    struct api_call public;
    struct api_message *message;
    size_t index;
    const cJSON *id;
    /* run() may finish its call and then go on using it. */
    bool is_running, is_finished;
    max_align_t params[];
};

struct api_session *api_call_session(struct api_call *call)
{
    return CONTAINER_OF(call, struct call, public)->message->session;
}

static void send_answer(struct api_session *session, void *tag, const char *text)
{
    if (!session->is_closed)
        session->options.on_answer(session->options.context, tag, text, text ? strlen(text) : 0);
}

static char *join_answers(const struct api_message *message)
{
    char *text = message->answer_bytes ? malloc(message->answer_bytes + message->count + sizeof "]") : NULL;
    if (!text)
        return NULL;
    char *end = text;
    for (size_t i = 0; i < message->count; i++) {
        if (message->answers[i])
            end = stpcpy(stpcpy(end, end == text ? "[" : ","), message->answers[i]);
    }
    memcpy(end, "]", sizeof "]");
    return text;
}

static void empty(struct pool_task *disposal)
{
    struct api_message *message = disposal->data;
    for (size_t i = 0; i < message->count; i++)
        free(message->answers[i]);
    cJSON_Delete(message->json);
}

static void on_emptied(struct pool_task *disposal)
{
    free(disposal->data);
}

static void destroy(struct api_message *message)
{
    message->disposal = (struct pool_task){.work = empty, .done = on_emptied, .data = message};
    if (message->disposal_loop) {
        pool_submit(message->disposal_loop, &message->disposal);
        return;
    }
    empty(&message->disposal);
    free(message);
}

static void release(struct api_message *message)
{
    if (--message->holds)
        return;
    struct api_session *session = message->session;
    char *joined = message->is_batch ? join_answers(message) : NULL;
    send_answer(session, message->tag, message->is_batch ? joined : message->answers[0]);
    free(joined);
    destroy(message);
    session->open_messages--;
    api_session_release(session);
}

static void keep_answer(struct api_message *message, size_t index, char *text)
{
    message->answers[index] = text;
    message->answer_bytes += text ? strlen(text) : 0;
}

static void settle(struct call *call, int status)
{
    struct api_call *public = &call->public;
    struct api_message *message = call->message;
    assert(!call->is_finished && status <= 0);
    call->is_finished = true;
    if (call->id) {
        char *text = status == 0 ? jsonrpc_print_result(call->id, public->result) : NULL;
        if (status == 0 && !text)
            status = error_no_memory(&public->error);
        const char *reason = public->error.message[0] ? public->error.message : strerror(-status);
        keep_answer(message, call->index,
                    text ? text : jsonrpc_print_error(call->id, jsonrpc_code_of(status), reason));
    }
    cJSON_Delete(public->result);
    public->result = NULL;
    message->session->waiting_calls--;
}

void api_call_finish(struct api_call *call, int status)
{
    struct call *whole = CONTAINER_OF(call, struct call, public);
    struct api_message *message = whole->message;
    settle(whole, status);
    if (!whole->is_running) {
        free(whole);
        release(message);
    }
}

static void run(struct call *call, const struct api_method *method, void *context)
{
    struct api_call *public = &call->public;
    call->message->session->waiting_calls++;
    call->is_running = true;
    int status = params_read(method->params, public->json, call->params, &public->error);
    if (status == 0)
        status = public->result ? api_run_method(call->message->session->api, method, context, public)
                                : error_no_memory(&public->error);
    if (status != API_DEFERRED)
        settle(call, status);
    call->is_running = false;
    if (call->is_finished)
        free(call);
    else
        call->message->holds++;
}

/* Returns 0, or the code with which the request is refused. */
static int start_call(struct api_message *message, size_t index, const struct jsonrpc_request *request,
                      struct error *error)
{
    struct api_session *session = message->session;
    if (message->answer_bytes > API_BATCH_BYTES_MAX)
        return error_set(error, JSONRPC_LIMIT, "not run: the batch's answers are past the limit of %d bytes",
                         API_BATCH_BYTES_MAX);
    if (session->waiting_calls >= API_WAITING_CALLS_MAX)
        return error_set(error, JSONRPC_LIMIT,
                         "not run: the limit of %d calls already wait for their answers",
                         API_WAITING_CALLS_MAX);
    void *context;
    const struct api_method *method = api_find_method(session->api, request->method, &context, error);
    if (!method)
        return JSONRPC_METHOD_NOT_FOUND;
    if (session->options.read_only && !method->read_only)
        return error_set(error, JSONRPC_DENIED, "%s makes a change, and this token is read-only",
                         method->name);
    if (cJSON_IsArray(request->params))
        return error_set(error, JSONRPC_INVALID_PARAMS,
                         "params: a list is not allowed; give them by name, {...}");

    struct call *call = calloc(1, sizeof *call + method->params_size);
    if (!call)
        return jsonrpc_code_of(error_no_memory(error));
    call->message = message;
    call->index = index;
    call->id = request->id;
    call->public = (struct api_call){.params = call->params,
                                     .json = request->params,
                                     .peer = session->peer,
                                     .session_id = session->id,
                                     .result = cJSON_CreateObject()};
    run(call, method, context);
    return 0;
}

static void take_request(struct api_message *message, size_t index, const cJSON *json)
{
    struct jsonrpc_request request;
    struct error error;
    bool is_valid = jsonrpc_read_request(&request, json, &error) == 0;
    int code = is_valid ? start_call(message, index, &request, &error) : JSONRPC_INVALID_REQUEST;
    if (code && (request.id || !is_valid))
        keep_answer(message, index, jsonrpc_print_error(request.id, code, error.message));
}

/* Returns 0, or the code with which the whole message is refused. */
static int parse(cJSON **json, size_t *count, const char *text, size_t size, struct error *error)
{
    if (size > LIMIT_JSON_BYTES)
        return error_set(error, JSONRPC_LIMIT, "the message of %zu bytes is past the limit of %d", size,
                         LIMIT_JSON_BYTES);
    if (json_parse(json, text, size, error) < 0)
        return JSONRPC_PARSE_ERROR;
    size_t length = cJSON_IsArray(*json) ? cJSON_GetArraySize(*json) : 1;
    if (length == 0 || length > API_BATCH_CALLS_MAX) {
        cJSON_Delete(*json);
        *json = NULL;
        return error_set(error, length ? JSONRPC_LIMIT : JSONRPC_INVALID_REQUEST,
                         "a batch of %zu calls is not allowed; give 1 to %d", length, API_BATCH_CALLS_MAX);
    }
    *count = length;
    return 0;
}

struct api_message *api_message_read(const char *text, size_t size)
{
    cJSON *json = NULL;
    size_t count = 1;
    struct error error;
    int code = parse(&json, &count, text, size, &error);
    struct api_message *message = calloc(1, sizeof *message + count * sizeof(char *));
    if (!message) {
        cJSON_Delete(json);
        return NULL;
    }
    *message =
        (struct api_message){.json = json, .is_batch = cJSON_IsArray(json), .count = count, .holds = 1};
    message->next = json && message->is_batch ? json->child : json;
    if (code)
        keep_answer(message, 0, jsonrpc_print_error(NULL, code, error.message));
    return message;
}

void api_message_use_pool(struct api_message *message, uv_loop_t *loop)
{
    if (message)
        message->disposal_loop = loop;
}

bool api_message_run(struct api_message *message, struct api_session *session, void *tag, int64_t slice_ns)
{
    if (!message) {
        send_answer(
            session, tag,
            "{\"jsonrpc\":\"2.0\",\"id\":null,\"error\":{\"code\":-32603,\"message\":\"out of memory\"}}");
        return true;
    }
    session->open_messages += !message->session;
    message->session = session;
    message->tag = tag;
    /* Not the steady clock: other processes must not decide whether a small batch shows in one frame. */
    int64_t start_ns = message->is_batch ? clock_thread_ns() : 0;
    while (message->next) {
        take_request(message, message->next_index++, message->next);
        message->next = message->next->next;
        if (message->next && clock_thread_ns() - start_ns >= slice_ns)
            return false;
    }
    release(message);
    return true;
}

void api_message_abandon(struct api_message *message)
{
    if (message && message->session)
        release(message);
    else if (message)
        destroy(message);
}

void api_session_receive(struct api_session *session, const char *text, size_t size, void *tag)
{
    struct api_message *message = api_message_read(text, size);
    while (!api_message_run(message, session, tag, TIME_NEVER))
        continue;
}
