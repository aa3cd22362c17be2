/*
 * Slows the guessing of tokens. The refusals for one host stand in line, each later than the last. A client
 * that waits for its answers is never locked out; one that does not finds the line full.
 */
#pragma once

#include <netinet/in.h>
#include <stdbool.h>
#include <stdint.h>

enum { THROTTLE_HOSTS = 64 };

/* Starts all zero. */
struct throttle {
    struct throttle_host {
        struct in6_addr host;
        unsigned failures;
        uint64_t last_answer_ms;
    } hosts[THROTTLE_HOSTS];
};

/* Notes a wrong token, and returns the time at which to say so. */
uint64_t throttle_fail(struct throttle *throttle, struct in6_addr host, uint64_t now_ms);

/* Whether the host's line is so long that its tokens are not to be looked at. */
bool throttle_is_full(struct throttle *throttle, struct in6_addr host, uint64_t now_ms);
