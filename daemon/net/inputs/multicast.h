/*
 * Keeps this machine in a set of IPv4 multicast groups, on interfaces that may come and go. Linux hands a
 * joined group's packets to every socket that listens on all addresses, whichever socket has joined it.
 */
#pragma once

#include <stddef.h>
#include <stdint.h>

/* All zero has joined nothing. */
struct multicast {
    /* A socket holds only 20 memberships by default, so there may be several. */
    int *sockets;
    size_t socket_count;
    /* Sums up what was joined where, to notice a change. */
    uint64_t fingerprint;
};

/*
 * Joins exactly these groups, given in host byte order, on the interface of that name, or on all if it is
 * empty. Does little if neither they nor the interfaces have changed. A failure is logged.
 */
void multicast_join(struct multicast *multicast, const char *interface, const uint32_t *groups, size_t count);

void multicast_finish(struct multicast *multicast);
