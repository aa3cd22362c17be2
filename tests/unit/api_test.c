/* Expected answers follow the JSON-RPC 2.0 specification and its examples. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "api/session.h"
#include "base/text.h"
#include "tests/support/check.h"

struct fixture {
    struct api *api;
    struct api_session *session;
    /* The last answer, with ' for ". */
    char *answer;
    int answers, total;
    char events[256];
    size_t waiting_count;
    struct api_call *waiting[API_WAITING_CALLS_MAX];
    uint64_t ended_id;
};

struct add_params {
    int times, amount;
};

static const struct param add_params[] = {
    {PARAM(struct add_params, times, PARAM_INT), .min = 1, .max = 9, .fallback = "1"},
    {PARAM(struct add_params, amount, PARAM_INT), .max = 100, .required = true, .unit = "mA"},
    {0},
};

static int add(void *context, struct api_call *call)
{
    struct fixture *fixture = context;
    const struct add_params *params = call->params;
    json_add_int(call->result, "total", fixture->total += params->times * params->amount);
    return 0;
}

static int defer(void *context, struct api_call *call)
{
    struct fixture *fixture = context;
    fixture->waiting[fixture->waiting_count++] = call;
    return API_DEFERRED;
}

static int finish_at_once(void *context, struct api_call *call)
{
    (void)context;
    api_call_finish(call, error_set(&call->error, -ENOENT, "no such"));
    return API_DEFERRED;
}

static int give_a_megabyte(void *context, struct api_call *call)
{
    ((struct fixture *)context)->total++;
    char *text = NULL;
    assert_true(asprintf(&text, "%*s", 1024 * 1024, "") > 0);
    cJSON_AddStringToObject(call->result, "text", text);
    free(text);
    return 0;
}

static const struct api_method methods[] = {
    {.name = "add",
     .summary = "Adds",
     .params = add_params,
     .params_size = sizeof(struct add_params),
     .run = add},
    {.name = "defer", .summary = "Waits", .run = defer},
    {.name = "hasty", .summary = "Fails", .read_only = true, .run = finish_at_once},
    {.name = "large", .summary = "Talks", .run = give_a_megabyte},
    {0},
};

static char *with_quotes_swapped(const char *text)
{
    char *copy = strdup(text);
    for (char *at = copy; *at; at++)
        *at = *at == '"' ? '\'' : *at == '\'' ? '"' : *at;
    return copy;
}

static void on_answer(void *context, void *tag, const char *text, size_t size)
{
    struct fixture *fixture = context;
    assert_ptr_equal(tag, &fixture->answer);
    assert_int_equal(size, text ? strlen(text) : 0);
    free(fixture->answer);
    fixture->answer = with_quotes_swapped(text ? text : "none");
    fixture->answers++;
}

static void on_event(void *context, const char *event, const char *text, size_t size)
{
    struct fixture *fixture = context;
    assert_contains(text, event);
    text_append(fixture->events, sizeof fixture->events, "%.*s", (int)size, text);
}

static void on_end(void *context, uint64_t session_id)
{
    ((struct fixture *)context)->ended_id = session_id;
}

static void reopen(struct fixture *fixture, bool read_only)
{
    const struct api_session_options options = {"test", read_only, fixture, on_answer, on_event};
    struct error error;
    api_session_close(fixture->session);
    assert_ok(api_session_open(&fixture->session, fixture->api, &options, &error), &error);
}

static int set_up(void **state)
{
    struct fixture *fixture = *state = calloc(1, sizeof *fixture);
    struct error error;
    assert_ok(api_create(&fixture->api, &error), &error);
    api_add_methods(fixture->api, methods, fixture);
    api_on_session_end(fixture->api, on_end, fixture);
    reopen(fixture, false);
    return 0;
}

static int tear_down(void **state)
{
    struct fixture *fixture = *state;
    api_session_close(fixture->session);
    api_destroy(fixture->api);
    free(fixture->answer);
    free(fixture);
    return 0;
}

static const char *ask(struct fixture *fixture, const char *message)
{
    char *text = with_quotes_swapped(message);
    api_session_receive(fixture->session, text, strlen(text), &fixture->answer);
    free(text);
    return fixture->answer;
}

static const char *ask_many(struct fixture *fixture, const char *request, size_t count)
{
    char batch[16384] = "";
    for (size_t i = 0; i < count; i++)
        text_append(batch, sizeof batch, "%c%s%s", i ? ',' : '[', request, i + 1 < count ? "" : "]");
    return ask(fixture, batch);
}

#define CALL(method, rest) "{'jsonrpc':'2.0','method':'" method "'" rest "}"

static void a_call_is_answered_with_its_id(void **state)
{
    assert_string_equal(ask(*state, CALL("add", ",'id':'a','params':{'amount':2,'times':3}")),
                        "{'jsonrpc':'2.0','id':'a','result':{'total':6}}");
    assert_string_equal(ask(*state, CALL("add", ",'params':{'amount':1}")), "none");
    assert_string_equal(ask(*state, CALL("add", ",'id':null,'params':{'amount':1}")),
                        "{'jsonrpc':'2.0','id':null,'result':{'total':8}}");
    assert_contains(ask(*state, CALL("session.get", ",'id':9007199254740991,'params':[]")),
                    "'id':9007199254740991,'result'");
    assert_string_equal(ask(*state, CALL("nothing", "")), "none");
}

static void a_bad_request_gets_its_code_and_changes_nothing(void **state)
{
    static const char *const cases[][3] = {
        {"{'jsonrpc':'2.0','method':'add", "'id':null,'error':{'code':-32700", "line 1"},
        {"{'jsonrpc':'2.0','method':1,'params':'bar'}", "'id':null,'error':{'code':-32600", "method: 1"},
        {"{'id':4,'method':'add'}", "'id':4,'error':{'code':-32600", "jsonrpc"},
        {CALL("add", ",'id':[]"), "'id':null,'error':{'code':-32600", "id: []"},
        {CALL("add", ",'id':1,'params':7"), "-32600", "params: 7"},
        {"[]", "{'jsonrpc':'2.0','id':null,'error':{'code':-32600", "batch of 0"},
        {"[1]", "[{'jsonrpc':'2.0','id':null,'error':{'code':-32600", "1 is not a request"},
        {CALL("ad", ",'id':1"), "-32601", "did you mean \\'add\\'"},
        {CALL("add", ",'id':1,'params':[1]"), "-32602", "by name"},
        {CALL("add", ",'id':1"), "-32602", "\\'amount\\' is missing"},
        {CALL("add", ",'id':1,'params':{'amount':101}"), "-32602", "amount: 101 is not allowed"},
        {CALL("hasty", ",'id':1"), "-32002", "no such"},
    };
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        const char *answer = ask(*state, cases[i][0]);
        assert_contains(answer, cases[i][1]);
        assert_contains(answer, cases[i][2]);
    }
    assert_int_equal(((struct fixture *)*state)->total, 0);
}

static void a_batch_waits_for_its_deferred_calls(void **state)
{
    struct fixture *fixture = *state;
    ask(fixture, "[" CALL("defer", ",'id':1") "," CALL("defer", "") "," CALL(
                     "add", ",'id':2,'params':{'amount':5}") "]");
    api_call_finish(fixture->waiting[1], 0);
    assert_int_equal(fixture->answers, 0);
    api_call_finish(fixture->waiting[0], 0);
    assert_string_equal(
        fixture->answer,
        "[{'jsonrpc':'2.0','id':1,'result':{}},{'jsonrpc':'2.0','id':2,'result':{'total':5}}]");
    assert_string_equal(ask_many(fixture, CALL("hasty", ""), 2), "none");
}

static void a_call_can_outlive_its_session(void **state)
{
    struct fixture *fixture = *state;
    ask(fixture, CALL("defer", ",'id':1"));
    reopen(fixture, false);
    assert_true(fixture->ended_id && fixture->ended_id == fixture->waiting[0]->session_id);
    assert_string_equal(fixture->waiting[0]->peer, "test");
    api_call_finish(fixture->waiting[0], 0);
    assert_int_equal(fixture->answers, 0);
}

static void batches_and_waiting_calls_are_bounded(void **state)
{
    struct fixture *fixture = *state;
    assert_contains(ask_many(fixture, CALL("large", ",'id':1"), 257), "a batch of 257 calls");
    assert_contains(ask_many(fixture, CALL("large", ",'id':1"), 256), "'code':-32003,'message':'not run");
    assert_int_equal(fixture->total, 1);
    ask_many(fixture, CALL("defer", ""), 256);
    assert_contains(ask(fixture, CALL("defer", ",'id':1")), "limit of 256 calls");
    while (fixture->waiting_count)
        api_call_finish(fixture->waiting[--fixture->waiting_count], 0);
    assert_contains(ask(fixture, CALL("session.get", ",'id':1")), "'result'");
}

static void a_read_only_session_changes_nothing(void **state)
{
    struct fixture *fixture = *state;
    reopen(fixture, true);
    assert_contains(ask(fixture, CALL("add", ",'id':1,'params':{'amount':1}")), "-32001");
    ask(fixture, CALL("add", ",'params':{'amount':1}"));
    assert_int_equal(fixture->total, 0);
    assert_contains(ask(fixture, CALL("session.get", ",'id':1")), "'read_only':true");
}

static void events_follow_the_subscription(void **state)
{
    struct fixture *fixture = *state;
    assert_false(api_wants(fixture->api, "a.b"));
    ask(fixture, CALL("events.subscribe", ",'params':{'events':['a.*','b']}"));
    assert_contains(ask(fixture, CALL("events.subscribe", ",'id':1,'params':{'events':['*x']}")), "-32602");
    api_emit(fixture->api, "a.b", test_json("{'n':1}"));
    api_emit(fixture->api, "b.c", test_json("{'n':2}"));
    api_emit(fixture->api, "b", NULL);
    assert_string_equal(fixture->events, "{\"jsonrpc\":\"2.0\",\"method\":\"a.b\",\"params\":{\"n\":1}}"
                                         "{\"jsonrpc\":\"2.0\",\"method\":\"b\",\"params\":{}}");
    ask(fixture, CALL("events.subscribe", ""));
    assert_true(api_wants(fixture->api, "b.c"));
    ask(fixture, CALL("events.subscribe", ",'params':{'events':[]}"));
    assert_false(api_wants(fixture->api, "b"));
}

static void discovery_puts_required_parameters_first(void **state)
{
    assert_contains(ask(*state, CALL("rpc.discover", ",'id':1")),
                    "{'name':'add','summary':'Adds','paramStructure':'by-name','params':["
                    "{'name':'amount','required':true,'schema':{'type':'integer','minimum':0,'maximum':100},"
                    "'x-unit':'mA'},{'name':'times','required':false,");
}

#define WITH_SESSION(test) cmocka_unit_test_setup_teardown(test, set_up, tear_down)

int main(void)
{
    const struct CMUnitTest tests[] = {
        WITH_SESSION(a_call_is_answered_with_its_id),
        WITH_SESSION(a_bad_request_gets_its_code_and_changes_nothing),
        WITH_SESSION(a_batch_waits_for_its_deferred_calls),
        WITH_SESSION(a_call_can_outlive_its_session),
        WITH_SESSION(batches_and_waiting_calls_are_bounded),
        WITH_SESSION(a_read_only_session_changes_nothing),
        WITH_SESSION(events_follow_the_subscription),
        WITH_SESSION(discovery_puts_required_parameters_first),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
