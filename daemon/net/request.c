#include "net/request.h"

#include <libwebsockets.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "net/transport_limits.h"
#include "protocol/params.h"

static const struct {
    enum method method;
    enum lws_token_indexes token;
    const char *name;
} methods_known[] = {
    {METHOD_GET, WSI_TOKEN_GET_URI, "GET"},          {METHOD_HEAD, WSI_TOKEN_HEAD_URI, "HEAD"},
    {METHOD_POST, WSI_TOKEN_POST_URI, "POST"},       {METHOD_PUT, WSI_TOKEN_PUT_URI, "PUT"},
    {METHOD_DELETE, WSI_TOKEN_DELETE_URI, "DELETE"}, {METHOD_OPTIONS, WSI_TOKEN_OPTIONS_URI, "OPTIONS"},
    {METHOD_PATCH, WSI_TOKEN_PATCH_URI, "PATCH"},
};

void request_name_methods(char *out, size_t size, unsigned methods)
{
    out[0] = '\0';
    for (size_t i = 0; i < ARRAY_SIZE(methods_known); i++) {
        if (methods & methods_known[i].method)
            text_append(out, size, "%s%s", out[0] ? ", " : "", methods_known[i].name);
    }
}

/* Returns false, and leaves `out` empty, if the header does not fit. */
static bool copy_header(char *out, size_t size, struct lws *wsi, enum lws_token_indexes token)
{
    int length = lws_hdr_copy(wsi, out, (int)size, token);
    if (length <= 0)
        out[0] = '\0';
    return length >= 0;
}

static bool header_has(struct lws *wsi, enum lws_token_indexes token, const char *word)
{
    char value[256];
    copy_header(value, sizeof value, wsi, token);
    return strcasestr(value, word) != NULL;
}

static int read_credentials(struct credentials *credentials, struct lws *wsi, struct error *error)
{
    if (!copy_header(credentials->host, sizeof credentials->host, wsi, WSI_TOKEN_HOST) ||
        !copy_header(credentials->origin, sizeof credentials->origin, wsi, WSI_TOKEN_ORIGIN))
        return error_set(error, -EINVAL, "the Host or Origin header is too long");
    char authorization[2 * TOKEN_LENGTH_MAX];
    char subprotocols[4 * TOKEN_LENGTH_MAX];
    char cookies[HEADER_BYTES_MAX];
    copy_header(authorization, sizeof authorization, wsi, WSI_TOKEN_HTTP_AUTHORIZATION);
    copy_header(subprotocols, sizeof subprotocols, wsi, WSI_TOKEN_PROTOCOL);
    copy_header(cookies, sizeof cookies, wsi, WSI_TOKEN_HTTP_COOKIE);
    gate_find_token(&credentials->token, authorization, subprotocols, cookies);
    return 0;
}

static int read_framing(struct request *request, struct lws *wsi, struct error *error)
{
    char length[20];
    bool fits = copy_header(length, sizeof length, wsi, WSI_TOKEN_HTTP_CONTENT_LENGTH);
    if (!fits || length[strspn(length, "0123456789")])
        return error_set(error, -EINVAL, "Content-Length is not a number of bytes");
    char coding[sizeof "chunked, "];
    fits = copy_header(coding, sizeof coding, wsi, WSI_TOKEN_HTTP_TRANSFER_ENCODING);
    if (!fits || (coding[0] && (length[0] || strcasecmp(coding, "chunked") != 0)))
        return error_set(error, -EINVAL, "give either Content-Length or Transfer-Encoding: chunked");
    request->content_length = strtoull(length, NULL, 10);
    request->is_chunked = coding[0] && (request->method & (METHOD_POST | METHOD_PUT | METHOD_PATCH));
    request->expects_continue = header_has(wsi, WSI_TOKEN_HTTP_EXPECT, "100-continue");
    return 0;
}

/* Says in words what libwebsockets would answer by closing the connection. */
static int check_handshake(struct lws *wsi, struct error *error)
{
    if (!lws_hdr_total_length(wsi, WSI_TOKEN_KEY) || !lws_hdr_total_length(wsi, WSI_TOKEN_HOST) ||
        !header_has(wsi, WSI_TOKEN_CONNECTION, "upgrade"))
        return error_set(error, -EINVAL,
                         "a WebSocket needs the headers Host, Sec-WebSocket-Key and Connection: Upgrade");
    char offered[SUBPROTOCOLS_BYTES_MAX + 1];
    if (!copy_header(offered, sizeof offered, wsi, WSI_TOKEN_PROTOCOL))
        return error_set(error, -EINVAL,
                         "the subprotocols are past the limit of %d bytes; send a long token as a cookie",
                         SUBPROTOCOLS_BYTES_MAX);
    offered[strcspn(offered, ", ")] = '\0';
    if (offered[0] && strcmp(offered, WEBSOCKET_SUBPROTOCOL) != 0)
        return error_set(error, -EINVAL,
                         "offer no subprotocol, or \"" WEBSOCKET_SUBPROTOCOL "\" as the first");
    return 0;
}

bool request_line_is_whole(struct lws *wsi)
{
    return lws_hdr_total_length(wsi, WSI_TOKEN_HTTP) > 0;
}

/* libwebsockets splits a path at & and ;, and joins the pieces with a comma. */
static int check_path(const struct request *request, struct lws *wsi, enum lws_token_indexes token,
                      struct error *error)
{
    char piece[sizeof request->path];
    if (!request->path[0])
        return error_set(error, -EINVAL, "the path is past the limit of %zu bytes", sizeof request->path - 1);
    if (lws_hdr_copy_fragment(wsi, piece, sizeof piece, token, 1) >= 0)
        return error_set(error, -EINVAL, "in a path, write & as %%26 and ; as %%3B");
    return 0;
}

int request_read(struct request *request, struct lws *wsi, bool wants_websocket, struct error *error)
{
    enum lws_token_indexes path_token = WSI_TOKEN_GET_URI;
    for (size_t i = 0; i < ARRAY_SIZE(methods_known) && !request->method; i++) {
        if (lws_hdr_total_length(wsi, methods_known[i].token) > 0) {
            request->method = methods_known[i].method;
            path_token = methods_known[i].token;
            copy_header(request->path, sizeof request->path, wsi, path_token);
        }
    }
    if (wants_websocket && request->method == METHOD_GET)
        request->method = METHOD_WEBSOCKET;
    request->accepts_gzip = header_has(wsi, WSI_TOKEN_HTTP_ACCEPT_ENCODING, "gzip");
    copy_header(request->if_none_match, sizeof request->if_none_match, wsi, WSI_TOKEN_HTTP_IF_NONE_MATCH);
    int status = read_framing(request, wsi, error);
    if (status == 0)
        status = read_credentials(&request->credentials, wsi, error);
    if (status == 0)
        status = check_path(request, wsi, path_token, error);
    if (status == 0 && !request_line_is_whole(wsi))
        status = error_set(error, -EINVAL, "a URL may hold no line break, not even as %%0A or %%0D");
    if (status == 0 && request->method == METHOD_WEBSOCKET)
        status = check_handshake(wsi, error);
    return status;
}

static bool takes_json(const struct param *table, const char *key)
{
    struct param flat[PARAMS_MAX];
    for (size_t i = params_flatten(table, flat); i-- > 0;) {
        if (strcmp(flat[i].name, key) == 0)
            return flat[i].type == PARAM_JSON;
    }
    return false;
}

/* `key` is "key=value", or a key alone, which turns a switch on. */
static int add_option(cJSON *query, const struct param *table, char *key, struct error *error)
{
    char *equals = strchr(key, '=');
    const char *value = equals ? equals + 1 : "true";
    if (equals)
        *equals = '\0';
    if (json_member(query, key))
        return error_set(error, -EINVAL, "\"%.64s\" is given twice", key);
    cJSON *json = NULL;
    if ((value[0] == '{' || value[0] == '[') && takes_json(table, key)) {
        int status = json_parse(&json, value, strlen(value), error);
        if (status < 0)
            return error_within(error, status, "%s", key);
    }
    return json_add(query, key, json ? json : cJSON_CreateString(value)) ? 0 : error_no_memory(error);
}

int request_read_query(struct lws *wsi, const struct param *table, void *values, cJSON **query,
                       struct error *error)
{
    *query = cJSON_CreateObject();
    char option[HEADER_BYTES_MAX];
    int status = 0;
    for (int i = 0; status == 0; i++) {
        int length = lws_hdr_copy_fragment(wsi, option, sizeof option, WSI_TOKEN_HTTP_URI_ARGS, i);
        if (length < 0)
            return params_read(table, *query, values, error);
        /* libwebsockets makes "/" of the nothing after a last ? or &. */
        if (length > 0 && option[0] && strcmp(option, "/") != 0)
            status = add_option(*query, table, option, error);
    }
    return status;
}
