#include "net/inputs/multicast.h"

#include <errno.h>
#include <ifaddrs.h>
#include <net/if.h>
#include <netinet/in.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/error.h"
#include "base/log.h"

enum { INTERFACES_MAX = 16, SOCKETS_MAX = 256 };

static bool is_wanted(const struct ifaddrs *entry, const char *name)
{
    if (!entry->ifa_addr || entry->ifa_addr->sa_family != AF_INET)
        return false;
    return name[0] ? strcmp(entry->ifa_name, name) == 0 : entry->ifa_flags & (IFF_MULTICAST | IFF_LOOPBACK);
}

/* Lists the interfaces that have an IPv4 address. If they cannot be listed, 0 lets the routes choose. */
static size_t find_interfaces(const char *name, unsigned indexes[INTERFACES_MAX])
{
    struct ifaddrs *list;
    if (getifaddrs(&list) < 0) {
        indexes[0] = name[0] ? if_nametoindex(name) : 0;
        return !name[0] || indexes[0];
    }
    size_t count = 0;
    for (const struct ifaddrs *entry = list; entry && count < INTERFACES_MAX; entry = entry->ifa_next) {
        unsigned index = is_wanted(entry, name) ? if_nametoindex(entry->ifa_name) : 0;
        if (index && (!count || indexes[count - 1] != index))
            indexes[count++] = index;
    }
    freeifaddrs(list);
    return count;
}

static int join(struct multicast *multicast, unsigned interface_index, uint32_t group)
{
    struct ip_mreqn request = {.imr_multiaddr.s_addr = htonl(group), .imr_ifindex = (int)interface_index};
    if (multicast->socket_count) {
        int last = multicast->sockets[multicast->socket_count - 1];
        if (setsockopt(last, IPPROTO_IP, IP_ADD_MEMBERSHIP, &request, sizeof request) == 0)
            return 0;
        if (errno != ENOBUFS || multicast->socket_count == SOCKETS_MAX)
            return error_errno();
    }
    int fd = socket(AF_INET, SOCK_DGRAM | SOCK_CLOEXEC, 0);
    if (fd < 0)
        return error_errno();
    multicast->sockets[multicast->socket_count++] = fd;
    return setsockopt(fd, IPPROTO_IP, IP_ADD_MEMBERSHIP, &request, sizeof request) < 0 ? error_errno() : 0;
}

void multicast_join(struct multicast *multicast, const char *interface, const uint32_t *groups, size_t count)
{
    unsigned indexes[INTERFACES_MAX] = {0};
    size_t interface_count = find_interfaces(interface, indexes);
    struct multicast joined = {.fingerprint = 1};
    for (size_t i = 0; i < interface_count + count; i++)
        joined.fingerprint = joined.fingerprint * 1000003 + (i < count ? groups[i] : indexes[i - count]);
    if (joined.fingerprint == multicast->fingerprint)
        return;
    if (!interface_count && interface[0])
        log_warning("multicast: waiting for the interface %s to have an IPv4 address", interface);
    joined.sockets = calloc(SOCKETS_MAX, sizeof *joined.sockets);
    for (size_t i = 0; i < interface_count; i++) {
        int status = joined.sockets ? 0 : -ENOMEM;
        for (size_t group = 0; group < count && status == 0; group++)
            status = join(&joined, indexes[i], groups[group]);
        if (status < 0)
            log_warning("multicast: cannot join %zu groups on interface %u: %s", count, indexes[i],
                        strerror(-status));
    }
    /* Leaving comes last, so that a group that stays is never left. */
    multicast_finish(multicast);
    *multicast = joined;
}

void multicast_finish(struct multicast *multicast)
{
    for (size_t i = 0; i < multicast->socket_count; i++)
        close(multicast->sockets[i]);
    free(multicast->sockets);
    *multicast = (struct multicast){0};
}
