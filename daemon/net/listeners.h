/*
 * The listening sockets, configured or inherited. They are ours and not libwebsockets', which in 4.1 can
 * listen on more addresses than it is given, crashes on a busy port, and takes no inherited socket.
 */
#pragma once

#include <uv.h>

#include "net/gate.h"

struct listeners;

/* An accepted socket. */
struct arrival {
    int fd;
    enum entrance entrance;
    /* All zero on the Unix socket. */
    struct in6_addr host;
    /* "127.0.0.1:40112", or "pid 731" on the Unix socket. */
    char peer[ADDRESS_TEXT_SIZE];
};

struct listeners_owner {
    void *context;
    /* Takes the socket. */
    void (*on_arrival)(void *context, const struct arrival *arrival);
    /* The process has no descriptor left. Returns whether one will soon be free. */
    bool (*on_exhaustion)(void *context);
};

/* Binds, and takes the inherited sockets. Makes no handle. */
int listeners_create(struct listeners **listeners, const struct access *access, const int *inherited_fds,
                     size_t inherited_count, struct error *error);

/* Listens, and logs each address. After a failure too, they must be stopped. */
int listeners_start(struct listeners *listeners, uv_loop_t *loop, const struct listeners_owner *owner,
                    struct error *error);
void listeners_stop(struct listeners *listeners);

/* After the loop has ended. */
void listeners_destroy(struct listeners *listeners);

/* Closes an accepted socket for which there is no room, with a 503 unless it expects TLS. */
void listeners_turn_away(const struct listeners *listeners, const struct arrival *arrival);
