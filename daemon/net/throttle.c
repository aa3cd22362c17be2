#include "net/throttle.h"

#include <string.h>

#include "base/macros.h"

enum {
    FREE_FAILURES = 3,
    FIRST_DELAY_MS = 125,
    DOUBLINGS = 3,
    LONGEST_LINE_MS = 3000,
    FORGET_MS = 10 * 60 * 1000,
};

/* One machine can have a whole IPv6 network of 64 bits to itself. */
static struct in6_addr network_of(struct in6_addr host)
{
    if (!IN6_IS_ADDR_V4MAPPED(&host))
        memset(host.s6_addr + 8, 0, 8);
    return host;
}

static struct throttle_host *find(struct throttle *throttle, struct in6_addr network)
{
    for (struct throttle_host *entry = throttle->hosts; entry < throttle->hosts + THROTTLE_HOSTS; entry++) {
        if (entry->failures && IN6_ARE_ADDR_EQUAL(&entry->host, &network))
            return entry;
    }
    return NULL;
}

static struct throttle_host *oldest(struct throttle *throttle)
{
    struct throttle_host *found = throttle->hosts;
    for (struct throttle_host *entry = found; entry < throttle->hosts + THROTTLE_HOSTS; entry++) {
        if (entry->last_answer_ms < found->last_answer_ms)
            found = entry;
    }
    return found;
}

uint64_t throttle_fail(struct throttle *throttle, struct in6_addr host, uint64_t now_ms)
{
    struct in6_addr network = network_of(host);
    struct throttle_host *entry = find(throttle, network);
    if (!entry || now_ms > entry->last_answer_ms + FORGET_MS) {
        entry = entry ? entry : oldest(throttle);
        *entry = (struct throttle_host){.host = network};
    }
    unsigned delay_ms =
        entry->failures < FREE_FAILURES ? 0 : FIRST_DELAY_MS << (entry->failures - FREE_FAILURES);
    entry->failures = MIN(entry->failures + 1, FREE_FAILURES + DOUBLINGS);
    entry->last_answer_ms = MAX(entry->last_answer_ms, now_ms) + delay_ms;
    return entry->last_answer_ms;
}

bool throttle_is_full(struct throttle *throttle, struct in6_addr host, uint64_t now_ms)
{
    const struct throttle_host *entry = find(throttle, network_of(host));
    return entry && entry->last_answer_ms > now_ms + LONGEST_LINE_MS;
}
