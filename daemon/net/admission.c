/* Finds room for new connections. Those that are silent or slow give way to them. */
#include <stdlib.h>

#include "net/http.h"
#include "net/server_private.h"
#include "net/transport.h"
#include "net/transport_limits.h"

/* Time enough for a client to send its request. */
enum { HEAD_START_MS = 250 };

static bool is_expendable(const struct connection *connection, bool spares_authorised)
{
    return connection_is_http(connection) && connection->phase != PHASE_WORK &&
           !(spares_authorised && connection->right != RIGHT_NONE);
}

/* The oldest of the host that has the most, so that a flood pushes out its own connections. */
static struct connection *find_victim(struct server *server, bool spares_authorised)
{
    struct connection *victim = NULL;
    size_t most = 0;
    FOR_EACH_CONNECTION(each, server) {
        if (!is_expendable(each, spares_authorised))
            continue;
        size_t count = 0;
        FOR_EACH_CONNECTION(other, server)
            count +=
                connection_is_http(other) && IN6_ARE_ADDR_EQUAL(&other->arrival.host, &each->arrival.host);
        if (count > most) {
            most = count;
            victim = each;
        }
    }
    return victim;
}

static bool make_room(struct server *server)
{
    size_t count = 0;
    size_t authorised = 0;
    FOR_EACH_CONNECTION(each, server) {
        count += connection_is_http(each);
        authorised += connection_is_http(each) && each->right != RIGHT_NONE;
    }
    if (count < LIMIT_CONNECTIONS)
        return true;
    server->counts.refusals[REFUSAL_LIMIT]++;
    /* An upload under way is safe from strangers, unless such requests are themselves the crowd. */
    struct connection *victim = find_victim(server, authorised <= LIMIT_CONNECTIONS / 2);
    if (victim)
        connection_drop(victim);
    return victim != NULL;
}

void server_admit(void *context, const struct arrival *arrival)
{
    struct server *server = context;
    struct connection *connection = make_room(server) ? calloc(1, sizeof *connection) : NULL;
    if (!connection) {
        listeners_turn_away(server->listeners, arrival);
        return;
    }
    connection->server = server;
    connection->arrival = *arrival;
    connection->request.credentials.entrance = arrival->entrance;
    if (!transport_adopt(server->transport, connection)) {
        free(connection);
        return;
    }
    server->counts.connections++;
    TAILQ_INSERT_TAIL(&server->connections, connection, link);
    connection->arrived_ms = connection_now_ms(connection);
    http_renew_patience(connection);
}

void server_shed_output(const struct connection *spared)
{
    struct server *server = spared->server;
    for (;;) {
        struct connection *victim = NULL;
        size_t total = 0;
        FOR_EACH_CONNECTION(each, server) {
            if (each->phase == PHASE_DROPPED)
                continue;
            total += each->output.size;
            if (each != spared && (!victim || each->output.size > victim->output.size))
                victim = each;
        }
        if (total <= UNREAD_BYTES_MAX || !victim)
            return;
        server->counts.refusals[REFUSAL_LIMIT]++;
        connection_drop(victim);
    }
}

bool server_free_descriptor(void *context)
{
    struct server *server = context;
    bool has_hope = false;
    FOR_EACH_CONNECTION(each, server) {
        has_hope |= each->phase != PHASE_WEBSOCKET;
        if (is_expendable(each, true) && connection_now_ms(each) - each->arrived_ms >= HEAD_START_MS)
            connection_drop(each);
    }
    return has_hope;
}
