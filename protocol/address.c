#include "protocol/address.h"

#include <arpa/inet.h>
#include <net/if.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int refuse(const char *text, const char *reason, struct error *error)
{
    return error_set(error, -EINVAL, "\"%.80s\" %s; give HOST:PORT, such as 127.0.0.1:5860 or [::1]:5860",
                     text, reason);
}

int address_split(const char *text, int default_port, char host[HOST_SIZE], int *port, struct error *error)
{
    bool has_brackets = text[0] == '[';
    const char *start = text + has_brackets;
    size_t length = strcspn(start, has_brackets ? "]" : ":");
    if (length >= HOST_SIZE || (has_brackets && !start[length]) || strpbrk(text, "/@ \t"))
        return refuse(text, "is not an address", error);
    const char *rest = start + length + has_brackets;
    if (rest[0] == ':' && strchr(rest + 1, ':'))
        return refuse(text, "needs brackets round its IPv6 address", error);
    snprintf(host, HOST_SIZE, "%.*s", (int)length, start);

    *port = default_port;
    if (!rest[0])
        return default_port < 0 ? refuse(text, "needs both a host and a port", error) : 0;
    size_t digits = strspn(rest + 1, "0123456789");
    *port = digits <= 5 ? (int)strtol(rest + 1, NULL, 10) : -1;
    if (rest[0] != ':' || digits == 0 || rest[1 + digits] || *port < 0 || *port > 65535)
        return refuse(text, "has no port from 0 to 65535", error);
    return 0;
}

/* Cuts "%eth0" off `host`. */
static bool parse_v6(struct sockaddr_in6 *address, char *host)
{
    char *interface = strchr(host, '%');
    if (interface) {
        *interface++ = '\0';
        address->sin6_scope_id = if_nametoindex(interface);
    }
    return inet_pton(AF_INET6, host, &address->sin6_addr) == 1 && (!interface || address->sin6_scope_id);
}

int address_parse(union address *address, const char *text, int default_port, struct error *error)
{
    char host[HOST_SIZE];
    int port;
    int status = address_split(text, default_port, host, &port, error);
    if (status < 0)
        return status;
    if (!text[0])
        return refuse(text, "is empty", error);
    const char *number = host;
    if (!host[0] || strcmp(host, "*") == 0)
        number = "0.0.0.0";
    else if (strcasecmp(host, "localhost") == 0)
        number = "127.0.0.1";

    memset(address, 0, sizeof *address);
    if (inet_pton(AF_INET, number, &address->v4.sin_addr) == 1) {
        address->v4.sin_family = AF_INET;
        address->v4.sin_port = htons(port);
        return 0;
    }
    address->v6.sin6_family = AF_INET6;
    address->v6.sin6_port = htons(port);
    return parse_v6(&address->v6, host) ? 0
                                        : refuse(text, "has no IP address or localhost for a host", error);
}

socklen_t address_size(const union address *address)
{
    return address->any.sa_family == AF_INET6 ? sizeof address->v6 : sizeof address->v4;
}

int address_port(const union address *address)
{
    return ntohs(address->any.sa_family == AF_INET6 ? address->v6.sin6_port : address->v4.sin_port);
}

enum { MAPPED_V4_OFFSET = 12 };

struct in6_addr address_host(const union address *address)
{
    if (address->any.sa_family == AF_INET6)
        return address->v6.sin6_addr;
    struct in6_addr host = {.s6_addr = {[10] = 0xFF, [11] = 0xFF}};
    memcpy(host.s6_addr + MAPPED_V4_OFFSET, &address->v4.sin_addr, sizeof address->v4.sin_addr);
    return host;
}

bool address_is_loopback(const union address *address)
{
    struct in6_addr host = address_host(address);
    return IN6_IS_ADDR_LOOPBACK(&host) ||
           (IN6_IS_ADDR_V4MAPPED(&host) && host.s6_addr[MAPPED_V4_OFFSET] == 127);
}

struct address_text address_format(const union address *address)
{
    struct in6_addr host = address_host(address);
    bool is_v4 = IN6_IS_ADDR_V4MAPPED(&host);
    char number[INET6_ADDRSTRLEN];
    inet_ntop(is_v4 ? AF_INET : AF_INET6, host.s6_addr + (is_v4 ? MAPPED_V4_OFFSET : 0), number,
              sizeof number);
    struct address_text out;
    snprintf(out.text, sizeof out.text, is_v4 ? "%s:%d" : "[%s]:%d", number, address_port(address));
    return out;
}
