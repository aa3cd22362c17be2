#include "net/routes.h"

#include <string.h>

#include "base/log.h"
#include "base/text.h"
#include "net/http.h"
#include "net/server_private.h"

enum { METHODS_READ = METHOD_GET | METHOD_HEAD };

/* The rows of one path stand together. */
static const struct route routes[] = {
    {"/rpc", METHOD_POST | METHOD_WEBSOCKET, RIGHT_WATCH, serve_rpc},
    {"/frames", METHOD_WEBSOCKET, RIGHT_CHANGE, serve_frames},
    {"/preview", METHOD_WEBSOCKET, RIGHT_WATCH, serve_preview},
    {"/images/*", METHODS_READ, RIGHT_WATCH, serve_images},
    {"/images/*", METHOD_PUT | METHOD_DELETE, RIGHT_CHANGE, serve_images},
    {"/metrics", METHODS_READ, RIGHT_WATCH, serve_metrics},
    {"/healthz", METHODS_READ, RIGHT_NONE, serve_health},
    {"*", METHODS_READ, RIGHT_NONE, serve_panel},
};

/* The row for the method, or else the path's first. `methods` gets all that the path takes. */
static const struct route *find_route(const struct request *request, unsigned *methods)
{
    const struct route *found = routes;
    for (;; found++) {
        size_t length = strcspn(found->path, "*");
        if (strncmp(found->path, request->path, length) == 0 &&
            (found->path[length] || !request->path[length]))
            break;
    }
    *methods = 0;
    for (const struct route *row = found;
         row < routes + ARRAY_SIZE(routes) && !strcmp(row->path, found->path); row++) {
        *methods |= row->methods;
        found = row->methods & request->method ? row : found;
    }
    return found;
}

static void refuse_method(struct connection *connection, unsigned methods)
{
    const struct request *request = &connection->request;
    char names[64];
    char headers[96];
    struct error error;
    request_name_methods(names, sizeof names, methods);
    snprintf(headers, sizeof headers, "Allow: %s\r\n", names);
    if (request->method == METHOD_WEBSOCKET) {
        error_format(&error, NULL, "%s is no WebSocket; open /rpc, /frames or /preview", request->path);
        http_refuse(connection, 404, error.message, NULL);
    } else if (methods == METHOD_WEBSOCKET) {
        error_format(&error, NULL, "%s is a WebSocket; a proxy must pass on the Upgrade header",
                     request->path);
        http_refuse(connection, 426, error.message, "Upgrade: websocket\r\n");
    } else {
        error_format(&error, NULL, "%s takes only %s%s", request->path, names,
                     methods & METHOD_WEBSOCKET ? " or a WebSocket" : "");
        /* libwebsockets resolves encoded slashes and dots too, so /images/..%2Fx comes here as /x. */
        if (request->method & (METHOD_PUT | METHOD_DELETE))
            text_append(error.message, sizeof error.message,
                        "; an image is at /images/NAME, and between slashes NAME may not be empty, . or ..");
        http_refuse(connection, 405, error.message, headers);
    }
}

/* A browser's question before a request from another site, which carries no token. */
static void answer_preflight(struct connection *connection, unsigned methods)
{
    char names[64];
    char headers[320];
    request_name_methods(names, sizeof names, methods);
    snprintf(headers, sizeof headers,
             "Allow: %s\r\nAccess-Control-Allow-Methods: %s\r\n"
             "Access-Control-Allow-Headers: Authorization, Content-Type\r\nAccess-Control-Max-Age: 600\r\n",
             names, names);
    http_respond(connection, &(struct response){.status = 204, .headers = headers});
}

static void refuse_token(struct connection *connection)
{
    struct server *server = connection->server;
    if (!connection->request.credentials.token.length) {
        http_refuse(connection, 401, "a token is needed; send it as \"Authorization: Bearer TOKEN\"",
                    "WWW-Authenticate: Bearer\r\n");
        return;
    }
    uint64_t count = ++server->counts.refusals[REFUSAL_TOKEN];
    /* At each power of two, so that guessing cannot fill the log. */
    if ((count & (count - 1)) == 0)
        log_warning("a wrong token from %s; %llu so far", connection->arrival.peer,
                    (unsigned long long)count);
    connection->hold_until_ms =
        throttle_fail(&server->throttle, connection->arrival.host, connection_now_ms(connection));
    http_refuse(connection, 401, "the token is wrong",
                "WWW-Authenticate: Bearer error=\"invalid_token\"\r\n");
}

/* Answers the request if it returns false. */
static bool authorise(struct connection *connection)
{
    struct server *server = connection->server;
    const struct credentials *credentials = &connection->request.credentials;
    if (connection->route->right == RIGHT_NONE)
        return true;
    if (credentials->token.length && credentials->entrance != ENTRANCE_UNIX &&
        throttle_is_full(&server->throttle, connection->arrival.host, connection_now_ms(connection))) {
        server->counts.refusals[REFUSAL_TOKEN]++;
        http_refuse(connection, 429,
                    "too many wrong tokens have come from this address; try again in a second",
                    "Retry-After: 1\r\n");
        return false;
    }
    connection->right = gate_right(server->options.access, credentials);
    if (connection->right == RIGHT_NONE)
        refuse_token(connection);
    else if (connection->right < connection->route->right)
        http_refuse(connection, 403, "this makes a change, and the token is read-only", NULL);
    return connection->right >= connection->route->right;
}

static bool has_room_for_websocket(struct connection *connection)
{
    size_t count = 0;
    FOR_EACH_CONNECTION(each, connection->server)
        count += each->phase == PHASE_WEBSOCKET;
    if (count < LIMIT_CONNECTIONS)
        return true;
    struct error error;
    error_format(&error, NULL, "the limit of %d connections is reached; close one", LIMIT_CONNECTIONS);
    connection->server->counts.refusals[REFUSAL_LIMIT]++;
    http_refuse(connection, 503, error.message, "Retry-After: 1\r\n");
    return false;
}

void routes_dispatch(struct connection *connection, bool wants_websocket)
{
    struct server *server = connection->server;
    struct request *request = &connection->request;
    struct error error;
    int status = request_read(request, connection->wsi, wants_websocket, &error);
    if (status < 0) {
        http_fail(connection, status, &error);
        return;
    }
    if (gate_check_site(server->options.access, server->machine, &request->credentials, &error) < 0) {
        server->counts.refusals[REFUSAL_SITE]++;
        http_refuse(connection, 403, error.message, NULL);
        return;
    }
    unsigned methods;
    connection->route = find_route(request, &methods);
    if (request->method == METHOD_OPTIONS) {
        answer_preflight(connection, methods);
        return;
    }
    if (!authorise(connection))
        return;
    if (!(methods & request->method))
        refuse_method(connection, methods);
    else if (request->method != METHOD_WEBSOCKET || has_room_for_websocket(connection))
        connection->route->serve(connection);
}
