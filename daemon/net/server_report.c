/* What the server tells of itself and of the daemon: /metrics, /healthz, and its part of status.get. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "net/http.h"
#include "net/routes.h"
#include "net/server_private.h"

static const char *const client_kinds[] = {"rpc", "frames", "preview", "http"};

static size_t count_clients(const struct server *server, const char *kind)
{
    size_t count = 0;
    FOR_EACH_CONNECTION(each, server) {
        if (each->phase <= PHASE_WEBSOCKET)
            count += strcmp(kind, connection_is_http(each) ? "http" : each->route->path + strlen("/")) == 0;
    }
    return count;
}

void server_add_status(const struct server *server, cJSON *status)
{
    cJSON *clients = cJSON_AddObjectToObject(status, "clients");
    for (size_t i = 0; i < ARRAY_SIZE(client_kinds); i++)
        json_add_int(clients, client_kinds[i], (int64_t)count_clients(server, client_kinds[i]));
}

static void describe(FILE *out, const char *name, const char *type, const char *help)
{
    fprintf(out, "# HELP lp586xd_%s %s\n# TYPE lp586xd_%s %s\n", name, help, name, type);
}

static void write_counter(FILE *out, const char *name, const char *help, uint64_t value)
{
    describe(out, name, "counter", help);
    fprintf(out, "lp586xd_%s %" PRIu64 "\n", name, value);
}

static void write_own_metrics(const struct server *server, FILE *out)
{
    static const char *const reasons[REFUSAL_KINDS] = {[REFUSAL_TOKEN] = "token",
                                                       [REFUSAL_SITE] = "site",
                                                       [REFUSAL_LIMIT] = "limit",
                                                       [REFUSAL_TIMEOUT] = "timeout"};
    describe(out, "clients", "gauge", "Open connections.");
    for (size_t i = 0; i < ARRAY_SIZE(client_kinds); i++)
        fprintf(out, "lp586xd_clients{kind=\"%s\"} %zu\n", client_kinds[i],
                count_clients(server, client_kinds[i]));
    write_counter(out, "connections_total", "Connections accepted.", server->counts.connections);
    describe(out, "clients_refused_total", "counter", "Clients refused or cut off.");
    for (size_t i = 0; i < REFUSAL_KINDS; i++)
        fprintf(out, "lp586xd_clients_refused_total{reason=\"%s\"} %" PRIu64 "\n", reasons[i],
                server->counts.refusals[i]);
    write_counter(out, "pushed_frames_total", "Frames taken on /frames.", server->counts.frames);
    write_counter(out, "pushed_frames_refused_total", "Messages refused on /frames.",
                  server->counts.bad_frames);
}

void serve_metrics(struct connection *connection)
{
    const struct server *server = connection->server;
    char *text = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&text, &size);
    if (out) {
        server->options.write_metrics(server->options.context, out);
        write_own_metrics(server, out);
    }
    if (out && fclose(out) == 0)
        http_respond(connection,
                     &(struct response){200, "text/plain; version=0.0.4; charset=utf-8", text, size, NULL});
    else
        connection_drop(connection);
    free(text);
}

void serve_health(struct connection *connection)
{
    const struct server_options *options = &connection->server->options;
    struct error error;
    bool is_healthy = options->is_healthy(options->context, &error);
    char text[sizeof error.message + 1];
    text_escape(text, sizeof text - 1, is_healthy ? "ok" : error.message);
    text_append(text, sizeof text, "\n");
    http_respond(connection, &(struct response){is_healthy ? 200 : 503, "text/plain; charset=utf-8", text,
                                                strlen(text), NULL});
}
