/* What the files of the server share. */
#pragma once

#include "net/backlog.h"
#include "net/connection.h"
#include "net/server.h"
#include "net/throttle.h"

enum refusal { REFUSAL_TOKEN, REFUSAL_SITE, REFUSAL_LIMIT, REFUSAL_TIMEOUT, REFUSAL_KINDS };

struct server {
    struct server_options options;
    char machine[HOST_SIZE];
    struct listeners *listeners;
    struct transport *transport;
    struct previews *previews;
    struct throttle throttle;
    struct backlog backlog;
    /* What clients' messages have cost while the loop's clock has stood at `turn_ms`. */
    uint64_t turn_ms;
    int64_t turn_spent_ns;

    /* The oldest first. */
    struct connection_list connections;
    /* Runs only while there are connections, for the earliest of their deadlines. */
    uv_timer_t timer;
    uint64_t timer_due_ms;
    /* Runs only while an HTTP answer is partly sent. */
    uv_check_t answering;
    bool is_started, is_stopping;
    uint64_t stop_due_ms;

    struct {
        uint64_t connections, frames, bad_frames;
        uint64_t refusals[REFUSAL_KINDS];
    } counts;
};

#define FOR_EACH_CONNECTION(each, server)                                          \
    for (struct connection * (each) = TAILQ_FIRST(&(server)->connections); (each); \
         (each) = TAILQ_NEXT(each, link))

/* Makes the timer run no later than this. */
void server_wake_at(struct server *server, uint64_t due_ms);

/* Whether this turn of the loop has time for another message, and how much of it one has taken. */
bool server_has_time(const struct server *server);
void server_spend(struct server *server, int64_t since_ns);

/* Admission, in admission.c: the listeners' callbacks. */
void server_admit(void *context, const struct arrival *arrival);
bool server_free_descriptor(void *context);

/* If too much waits to be read in all, cuts off the clients with the most, other than this one. */
void server_shed_output(const struct connection *spared);
