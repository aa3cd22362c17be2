#include "ctl/client.h"

#include <stdlib.h>
#include <string.h>

#include "base/limits.h"
#include "base/text.h"
#include "ctl/print.h"
#include "protocol/jsonrpc.h"

int ctl_init(struct ctl *ctl)
{
    *ctl = (struct ctl){.kept = cJSON_CreateArray()};
    ctl->params = ctl_keep(ctl, cJSON_CreateObject());
    return ctl->params ? 0 : error_no_memory(&ctl->error);
}

void ctl_finish(struct ctl *ctl)
{
    cJSON_Delete(ctl->kept);
    ctl->kept = NULL;
}

cJSON *ctl_keep(struct ctl *ctl, cJSON *json)
{
    return json_add(ctl->kept, NULL, json);
}

static int refuse_stranger(struct ctl *ctl)
{
    return error_set(&ctl->error, FAILED_UNREACHABLE, "the answer from %s is not lp586xd's",
                     ctl->target.name);
}

int ctl_read_answer(struct ctl *ctl, const char *text, size_t size, cJSON **json)
{
    *json = NULL;
    if (json_parse(json, text, size, &ctl->error) < 0)
        return refuse_stranger(ctl);
    const cJSON *refusal = json_member(*json, "error");
    if (!refusal)
        return 0;
    if (!cJSON_IsNumber(json_member(refusal, "code")))
        return refuse_stranger(ctl);
    return error_set(&ctl->error,
                     number_at(refusal, "code") == JSONRPC_DENIED ? FAILED_DENIED : FAILED_REFUSED, "%s",
                     text_at(refusal, "message"));
}

static int explain_refusal(struct ctl *ctl, const struct link *link)
{
    size_t size;
    const char *body = link_body(link, &size);
    cJSON *json;
    int status = ctl_read_answer(ctl, body, size, &json), http_status = link_http_status(link);
    cJSON_Delete(json);
    if (http_status == 401 && ctl->target.token[0])
        return error_set(&ctl->error, FAILED_DENIED, "%s does not accept this token", ctl->target.name);
    if (http_status == 401)
        return error_set(&ctl->error, FAILED_DENIED,
                         "%s needs a token; give --token-file, or set LP586XD_TOKEN%s", ctl->target.name,
                         ctl->target.socket_errno == EACCES ? ", or join the group of the service's socket"
                                                            : "");
    if (status == 0 || status == FAILED_UNREACHABLE)
        return error_set(&ctl->error, FAILED_UNREACHABLE,
                         "%s answered with HTTP status %d, and not as lp586xd does", ctl->target.name,
                         http_status);
    return status;
}

int ctl_open(struct ctl *ctl, const struct link_request *request, struct link **link)
{
    int status = link_create(link, &ctl->target, request, &ctl->error);
    if (status != 0)
        return status;
    int http_status = link_http_status(*link);
    if (request->method ? http_status / 100 == 2 : http_status == 101)
        return 0;
    if (!request->method && http_status != 401) {
        link_destroy(*link);
        const struct link_request again = {.method = "GET", .path = request->path, .mimics_upgrade = true};
        status = link_create(link, &ctl->target, &again, &ctl->error);
    }
    return status < 0 ? status : explain_refusal(ctl, *link);
}

char *ctl_print_request(const char *method, const cJSON *params)
{
    cJSON *request = json_literal("{'jsonrpc':'2.0','id':1}");
    cJSON_AddStringToObject(request, "method", method);
    if (params)
        json_add(request, "params", cJSON_Duplicate(params, true));
    char *text = json_exact_text(request, false);
    cJSON_Delete(request);
    return text;
}

static int post(struct ctl *ctl, const char *text, cJSON **answer)
{
    size_t size = strlen(text);
    if (!utf8_is_valid(text, size))
        return error_set(&ctl->error, -EINVAL, "the command line is not UTF-8");
    if (size > LIMIT_JSON_BYTES)
        return error_set(&ctl->error, -EFBIG, "the request has %zu bytes, and the daemon takes %d", size,
                         LIMIT_JSON_BYTES);
    struct link *link;
    int status = ctl_open(
        ctl, &(struct link_request){.method = "POST", .path = "/rpc", .body = text, .size = size}, &link);
    if (status == 0) {
        const char *body = link_body(link, &size);
        status = ctl_read_answer(ctl, body, size, answer);
    }
    link_destroy(link);
    return status;
}

int ctl_call(struct ctl *ctl, const char *method, const cJSON *params)
{
    cJSON *answer = NULL;
    char *text = ctl_print_request(method, params);
    int status = text ? post(ctl, text, &answer) : error_no_memory(&ctl->error);
    free(text);
    ctl->result = cJSON_GetObjectItemCaseSensitive(ctl_keep(ctl, answer), "result");
    return status == 0 && !ctl->result ? refuse_stranger(ctl) : status;
}
