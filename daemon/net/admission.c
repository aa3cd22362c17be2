/* Finds room for new connections. Those that are silent or slow give way to them. */
#include <stdlib.h>

#include "net/http.h"
#include "net/server_private.h"
#include "net/transport.h"

/* Time enough for a client to send its request. */
enum { HEAD_START_MS = 250 };

/* How readily a connection gives way; 0 for never. */
static int expendability(const struct connection *connection)
{
    if (connection->phase == PHASE_HEAD)
        return 3;
    if (!connection_is_http(connection) || connection->phase == PHASE_WORK)
        return 0;
    return connection->right == RIGHT_NONE ? 2 : 1;
}

/* The oldest of the most expendable. A host that floods pushes out its own connections first. */
static struct connection *find_victim(struct server *server, const struct in6_addr *newcomer)
{
    struct connection *victim = NULL;
    int highest = 0;
    FOR_EACH_CONNECTION(each, server) {
        uint64_t age_ms = connection_now_ms(each) - each->arrived_ms;
        int rank = 2 * expendability(each);
        if (rank)
            rank += IN6_ARE_ADDR_EQUAL(&each->arrival.host, newcomer) + (age_ms >= HEAD_START_MS ? 8 : 0);
        if (rank > highest) {
            highest = rank;
            victim = each;
        }
    }
    return victim;
}

static bool make_room(struct server *server, const struct arrival *arrival)
{
    size_t count = 0;
    FOR_EACH_CONNECTION(each, server)
        count += connection_is_http(each);
    if (count < LIMIT_CONNECTIONS)
        return true;
    server->counts.refusals[REFUSAL_LIMIT]++;
    struct connection *victim = find_victim(server, &arrival->host);
    if (victim)
        connection_drop(victim);
    return victim != NULL;
}

void server_admit(void *context, const struct arrival *arrival)
{
    struct server *server = context;
    struct connection *connection = make_room(server, arrival) ? calloc(1, sizeof *connection) : NULL;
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

bool server_free_descriptor(void *context)
{
    struct server *server = context;
    bool has_hope = false;
    FOR_EACH_CONNECTION(each, server) {
        has_hope |= each->phase != PHASE_WEBSOCKET;
        if (expendability(each) > 1 && connection_now_ms(each) - each->arrived_ms >= HEAD_START_MS)
            connection_drop(each);
    }
    return has_hope;
}
